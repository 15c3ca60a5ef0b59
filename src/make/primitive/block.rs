//! Boxes.

use glam::{BVec3, DVec3};

use crate::geom::{Curve, Frame, Surface};
use crate::make::Result;
use crate::make::limits::tolerance_for_sizes;
use crate::make::parts::Parts;
use crate::topo::{Edge, Face, Model, Solid, Vertex};

/// Where a box or a wedge stands.
#[derive(Clone, Debug, Default)]
pub struct BlockOptions {
    pub(super) frame: Frame,
}

impl BlockOptions {
    /// The frame at whose origin the solid has a corner, and along whose axes it extends. It may be left-handed.
    /// By default, the world's.
    #[must_use]
    pub fn frame(mut self, frame: Frame) -> Self {
        self.frame = frame;
        self
    }
}

/// The box from the origin to the point `size`. Its faces are those at the least and greatest X, then Y, then Z.
///
/// ```
/// use brepwright::glam::dvec3;
/// use brepwright::make;
/// use brepwright::topo::{Edge, Model};
///
/// let mut model = Model::new();
/// let brick = make::cuboid(&mut model, dvec3(4.0, 2.0, 1.0))?;
/// assert_eq!(model.subshapes::<Edge>(&brick)?.len(), 12);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// If a size is not positive and finite, or vanishes in the tolerance.
#[doc(alias = "BRepPrimAPI_MakeBox", alias = "box")]
pub fn cuboid(model: &mut Model, size: DVec3) -> Result<Solid> {
    cuboid_with(model, size, &BlockOptions::default())
}

/// A [`cuboid`] in any frame.
///
/// # Errors
/// As [`cuboid`].
pub fn cuboid_with(model: &mut Model, size: DVec3, options: &BlockOptions) -> Result<Solid> {
    let mut frame = options.frame;
    let mut parts = Parts::new(model, block_tolerance(&frame, size)?);
    if !frame.is_right_handed() {
        let [x, y, z] = frame.axes();
        frame = Frame::from_axes(frame.origin() + y * size.y, x, -y, z)?;
    }
    let points = std::array::from_fn(|corner| {
        let far = BVec3::new(corner & 1 != 0, corner & 2 != 0, corner & 4 != 0);
        frame.to_world(DVec3::select(far, size, DVec3::ZERO))
    });
    let vertices = points.iter().map(|&point| parts.vertex(point)).collect::<Result<_>>()?;
    let mut block =
        Block { parts, axes: frame.axes(), size, points, vertices, edges: <_>::default() };
    let mut faces = Vec::with_capacity(6);
    for axis in 0..3 {
        faces.extend([block.face(axis, 0)?.reversed(), block.face(axis, 1 << axis)?]);
    }
    block.parts.solid(faces)
}

pub(super) fn block_tolerance(frame: &Frame, size: DVec3) -> Result<f64> {
    let sizes = [("size in X", size.x), ("size in Y", size.y), ("size in Z", size.z)];
    tolerance_for_sizes(frame.origin().abs().max_element(), &sizes)
}

/// A box in the making. A corner's number has one bit for each axis, which is set on the far side.
struct Block<'m> {
    parts: Parts<'m>,
    axes: [DVec3; 3],
    size: DVec3,
    points: [DVec3; 8],
    vertices: Vec<Vertex>,
    /// By the corner that they start at, and their axis.
    edges: [[Option<Edge>; 3]; 8],
}

impl Block<'_> {
    fn edge(&mut self, corner: usize, axis: usize) -> Result<Edge> {
        if let Some(edge) = &self.edges[corner][axis] {
            return Ok(edge.clone());
        }
        let line = Curve::line(self.points[corner], self.axes[axis])?;
        let ends = [self.vertices[corner | 1 << axis].reversed(), self.vertices[corner].clone()];
        let edge = self.parts.edge(Some(line), (0.0, self.size[axis]), ends)?;
        Ok(self.edges[corner][axis].insert(edge).clone())
    }

    /// The face through `corner` whose normal is along `axis`.
    fn face(&mut self, axis: usize, corner: usize) -> Result<Face> {
        let (normal, u) = (self.axes[axis], self.axes[if axis == 2 { 0 } else { 2 }]);
        let frame = Frame::from_z_and_x(self.points[corner], normal, u)?;
        let plane = self.parts.builder.insert(Surface::plane(frame));
        let in_plane = |local: DVec3| match axis {
            0 => (local.z, 0.0 - local.y).into(),
            1 => (local.z, local.x).into(),
            _ => local.truncate(),
        };
        let (p, q) = ((axis + 2) % 3, (axis + 1) % 3);
        let mut side = |along: usize, shifted: Option<usize>| -> Result<Edge> {
            let edge = self.edge(corner | shifted.map_or(0, |other| 1 << other), along)?;
            let start = shifted.map_or(DVec3::ZERO, |other| DVec3::AXES[other] * self.size);
            self.parts.pline(&edge, plane, in_plane(start), in_plane(DVec3::AXES[along]))?;
            Ok(edge)
        };
        let edges = [
            side(p, None)?.reversed(),
            side(q, Some(p))?.reversed(),
            side(p, Some(q))?,
            side(q, None)?,
        ];
        let wire = self.parts.closed_wire(edges)?;
        self.parts.face(plane, [wire])
    }
}
