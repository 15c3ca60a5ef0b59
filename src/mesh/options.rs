//! How fine a mesh is to be.

use std::ops::ControlFlow;

use super::{Error, Result};
use crate::geom::CONFUSION;
use crate::measure::{self, Bounds};
use crate::progress::Progress;
use crate::topo::{Kind, Model, Shape};

/// The default deflection, as a part of the bounding diagonal.
const RELATIVE_DEFLECTION: f64 = 1e-3;
/// In radians. Two steps stay well under half a turn, so no triangle can cut through the middle of a tube.
const WIDEST_ANGLE: f64 = 1.1;

/// How [`tessellate_with`](super::tessellate_with) meshes.
#[doc(alias = "IMeshTools_Parameters")]
#[derive(Clone, Debug)]
pub struct TessellateOptions {
    deflection: Option<f64>,
    angle: f64,
    pub(super) normals: bool,
    pub(super) lenient: bool,
    pub(super) max_triangles: usize,
    pub(super) progress: Progress,
}

impl Default for TessellateOptions {
    fn default() -> Self {
        Self {
            deflection: None,
            angle: 0.5,
            normals: false,
            lenient: false,
            max_triangles: 60_000_000,
            progress: Progress::default(),
        }
    }
}

impl TessellateOptions {
    /// How far the mesh may be from the exact shape, as it is placed. By default, a thousandth of the diagonal of the
    /// shape's bounding box.
    #[must_use]
    pub fn deflection(mut self, distance: f64) -> Self {
        self.deflection = Some(distance);
        self
    }

    /// How far, in radians, an edge or a surface turns from one node to the next, which keeps small round features
    /// round. By default 0.5. More than 1.1 counts as 1.1.
    #[must_use]
    pub fn angle(mut self, radians: f64) -> Self {
        self.angle = radians;
        self
    }

    /// Whether each node gets the normal of the surface. Off by default.
    #[must_use]
    pub fn normals(mut self, on: bool) -> Self {
        self.normals = on;
        self
    }

    /// Whether to go on past the faces and edges that cannot be meshed, and list them in
    /// [`Report::failures`](super::Report::failures). They keep any mesh that they had. By default, the first is an
    /// error.
    #[must_use]
    pub fn lenient(mut self, on: bool) -> Self {
        self.lenient = on;
        self
    }

    /// Refuses a mesh that is estimated to have more triangles and edge segments than this, before any memory is spent
    /// on it. By default 60 million, of which one face or edge may have a sixth.
    #[must_use]
    pub fn max_triangles(mut self, count: usize) -> Self {
        self.max_triangles = count;
        self
    }

    /// Is called on the calling thread with the fraction that is done, from 0 to 1, and cancels by breaking.
    #[must_use]
    pub fn progress(
        mut self,
        callback: impl Fn(f64) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        self.progress = Progress::new(callback);
        self
    }

    pub(super) fn target(&self, model: &Model, shape: &Shape) -> Result<Accuracy> {
        let angle = positive("angle", self.angle)?.min(WIDEST_ANGLE);
        let deflection = match self.deflection {
            Some(deflection) => positive("deflection", deflection)?,
            None => (RELATIVE_DEFLECTION * diagonal(model, shape)?).max(CONFUSION),
        };
        Ok(Accuracy { deflection, angle })
    }
}

/// Of a shape that is unbounded or broken, the faces and edges that can be measured count.
fn diagonal(model: &Model, shape: &Shape) -> Result<f64> {
    let bounds = |shape: &Shape| measure::bounds(model, shape).ok().flatten();
    let all = match bounds(shape) {
        Some(all) => Some(all),
        None => {
            let parts = model.tshapes(shape)?.into_iter().map(|key| model.shape_of(key));
            let parts = parts.filter(|part| matches!(part.kind(), Kind::Face | Kind::Edge));
            parts.filter_map(|part| bounds(&part)).reduce(Bounds::union)
        }
    };
    Ok(all.map(|all| all.size().length()).filter(|size| size.is_finite()).unwrap_or(0.0))
}

fn positive(argument: &'static str, value: f64) -> Result<f64> {
    let valid = value > 0.0 && value.is_finite();
    if valid {
        Ok(value)
    } else {
        Err(Error::InvalidArgument { argument, rule: "a finite number above 0", value })
    }
}

/// The accuracy to reach, in one frame's units.
#[derive(Clone, Copy, Debug)]
pub(super) struct Accuracy {
    pub deflection: f64,
    pub angle: f64,
}

impl Accuracy {
    /// The same accuracy for something that is enlarged by `scale` when placed.
    pub fn before_scaling(self, scale: f64) -> Self {
        Self { deflection: self.deflection / scale.abs(), ..self }
    }

    /// The largest distance that a sample may show, given that the worst point can lie between samples.
    pub fn limit(self) -> f64 {
        0.92 * self.deflection
    }

    /// The distance that nodes are laid out for, so that rounding alone does not call for more.
    pub fn aim(self) -> f64 {
        0.91 * self.deflection
    }

    /// The true distance that a sampled one may stand for, and no less than the deflection.
    pub fn bound(self, sampled: f64) -> f64 {
        // Distances above the limit are those on edges, which are sampled more closely than triangles.
        self.deflection.max(sampled / 0.96)
    }
}
