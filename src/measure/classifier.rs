//! Whether a point is in a solid or on a face.

use glam::DVec3;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::prepared_face::{Hit, PreparedFace};
use super::{Bounds, Containment, Result, is_inside_out};
use crate::geom::{BoxTree, Ray, Transform};
use crate::parallel;
use crate::topo::{Face, Model, Orientation, Shape, ShapeKey, Solid};

/// How many rays may be tried for one point.
const MOST_RAYS: u32 = 32;

/// One use of a face.
#[derive(Debug)]
struct PlacedFace {
    prepared: usize,
    to_face: Transform,
    orientation: Orientation,
    bounds: Bounds,
}

/// The faces of one solid.
#[derive(Debug)]
struct PreparedSolid {
    faces: BoxTree<PlacedFace>,
    /// Whether the material reaches to infinity all round; `None` if a face does.
    is_inside_out: Option<bool>,
}

/// Tells which points lie in a shape. Build it once and ask it many times, from any thread.
///
/// A point is inside a shape if it is inside any of its solids. A shape without solids, such as a closed shell, is
/// taken as one solid. The material is behind the faces, so a solid that is inside out holds the points around it.
///
/// ```
/// use brepwright::measure::{Classifier, Containment};
/// use brepwright::{glam::DVec3, make, topo::Model};
///
/// let mut model = Model::new();
/// let ball = make::sphere(&mut model, 2.0)?;
/// let classifier = Classifier::new(&model, &ball)?;
/// assert_eq!(classifier.classify(DVec3::X, 1e-7), Containment::Inside);
/// assert_eq!(classifier.classify(2.0 * DVec3::Y, 1e-7), Containment::OnBoundary);
/// assert_eq!(classifier.classify(DVec3::splat(2.0), 1e-7), Containment::Outside);
/// # Ok::<(), brepwright::Error>(())
/// ```
#[doc(alias = "BRepClass3d_SolidClassifier")]
#[derive(Debug)]
pub struct Classifier<'m> {
    prepared_faces: Vec<Option<PreparedFace<'m>>>,
    solids: Vec<PreparedSolid>,
}

impl<'m> Classifier<'m> {
    /// Prepares the faces of `shape`.
    ///
    /// # Errors
    /// [`Error::MissingPcurve`](super::Error::MissingPcurve); a dead handle.
    pub fn new(model: &'m Model, shape: &Shape) -> Result<Self> {
        Self::prepare(model, shape).map_err(|error| error.within(model, shape))
    }

    fn prepare(model: &'m Model, shape: &Shape) -> Result<Self> {
        let mut solids: Vec<Shape> =
            model.subshapes::<Solid>(shape)?.into_iter().map(Shape::from).collect();
        if solids.is_empty() {
            solids.push(shape.clone());
        }
        let faces = solids.iter().map(|solid| model.subshapes::<Face>(solid));
        let faces = faces.collect::<Result<Vec<_>, _>>()?;
        let keys: IndexSet<ShapeKey, FxBuildHasher> =
            faces.iter().flatten().map(|face| face.key()).collect();
        let prepared_faces = parallel::map(&Vec::from_iter(&keys), |&&key| {
            PreparedFace::new(model, &model.shape_of(key).cast()?)
        });
        let prepared_faces = prepared_faces.into_iter().collect::<Result<Vec<_>>>()?;
        let placed = |face: &Face| {
            let (prepared, transform) =
                (keys.get_index_of(&face.key())?, face.location().transform());
            let bounds = prepared_faces[prepared].as_ref()?.bounds.placed(transform);
            Some(PlacedFace {
                prepared,
                to_face: transform.inverse(),
                orientation: face.orientation(),
                bounds,
            })
        };
        let prepare = |solid: &Shape| {
            let faces: Vec<PlacedFace> =
                model.explore(solid)?.filter_map(|face| placed(&face)).collect();
            let is_inside_out = is_inside_out(model, solid)?;
            Ok(PreparedSolid { faces: BoxTree::new(faces, |placed| placed.bounds), is_inside_out })
        };
        let solids = parallel::map(&solids, prepare).into_iter().collect::<Result<_>>()?;
        Ok(Self { prepared_faces, solids })
    }

    /// Where `point` is. It is on the boundary if it is within `tolerance` of a face.
    pub fn classify(&self, point: DVec3, tolerance: f64) -> Containment {
        self.classify_by(point, tolerance, |_, is_material| is_material)
    }

    /// As [`classify`](Self::classify), but inside is the bounded side, whichever way the faces point.
    pub(crate) fn classify_enclosed(&self, point: DVec3, tolerance: f64) -> Containment {
        self.classify_by(point, tolerance, |solid, is_material| {
            is_material != (solid.is_inside_out == Some(true))
        })
    }

    /// The distances at which a ray crosses the faces of the first solid, in order; `None` unless they are beyond doubt.
    pub(crate) fn crossings(&self, ray: Ray) -> Option<Vec<f64>> {
        let mut hits = Vec::new();
        let is_sure = self.cast(self.solids.first()?, ray, &mut hits)
            && hits.windows(2).all(|pair| pair[0].along_normal != pair[1].along_normal);
        is_sure.then(|| hits.iter().map(|hit| hit.distance).collect())
    }

    /// A box around all the faces.
    pub(crate) fn bounds(&self) -> Bounds {
        self.solids.iter().map(|solid| solid.faces.bounds()).fold(Bounds::EMPTY, Bounds::union)
    }

    fn classify_by(
        &self,
        point: DVec3,
        tolerance: f64,
        is_inside: impl Fn(&PreparedSolid, bool) -> bool,
    ) -> Containment {
        let (tolerance, mut found) = (tolerance.max(0.0), Containment::Outside);
        for solid in self.solids.iter().filter(|_| point.is_finite()) {
            if self.touches(solid, point, tolerance) {
                found = Containment::OnBoundary;
            } else if is_inside(solid, self.is_material(solid, point)) {
                return Containment::Inside;
            }
        }
        found
    }

    fn touches(&self, solid: &PreparedSolid, point: DVec3, tolerance: f64) -> bool {
        solid.faces.near(point, tolerance).any(|placed| {
            let reach = tolerance * placed.to_face.scale().abs();
            let place = self
                .prepared(placed)
                .map(|prepared| prepared.locate(placed.to_face.point(point), reach));
            placed.orientation.is_boundary()
                && place.is_some_and(|place| place != Containment::Outside)
        })
    }

    /// Casts rays until two that are beyond doubt agree. Failing that, the majority decides.
    fn is_material(&self, solid: &PreparedSolid, point: DVec3) -> bool {
        if let Some(far) = solid.is_inside_out.filter(|_| !solid.faces.bounds().contains(point)) {
            return far;
        }
        let (mut sure, mut doubtful, mut hits) = (0i32, 0i32, Vec::new());
        for index in 0..MOST_RAYS {
            let is_sure =
                self.cast(solid, Ray { origin: point, direction: direction(index) }, &mut hits);
            let leaves = hits.first().map(|hit| hit.along_normal);
            let Some(is_material) = leaves.or(solid.is_inside_out) else { continue };
            let alternates =
                hits.windows(2).all(|pair| pair[0].along_normal != pair[1].along_normal);
            let ends_right = (hits.last().zip(solid.is_inside_out))
                .is_none_or(|(last, far)| last.along_normal != far);
            let votes = if is_sure && alternates && ends_right { &mut sure } else { &mut doubtful };
            *votes += if is_material { 1 } else { -1 };
            if sure.abs() == 2 {
                break;
            }
        }
        if sure == 0 { doubtful > 0 } else { sure > 0 }
    }

    /// Puts in `hits` the ray's crossings, nearest first, and returns whether they are beyond doubt.
    fn cast(&self, solid: &PreparedSolid, ray: Ray, hits: &mut Vec<Hit>) -> bool {
        hits.clear();
        let mut is_sure = true;
        for placed in solid.faces.along(ray).filter(|placed| placed.orientation.is_boundary()) {
            let (scale, first) = (placed.to_face.scale(), hits.len());
            let local = ray.transformed(&placed.to_face);
            is_sure &= self.prepared(placed).is_none_or(|prepared| prepared.cross(local, hits));
            for hit in &mut hits[first..] {
                hit.distance /= scale.abs();
                hit.along_normal ^= scale * placed.orientation.sign() < 0.0;
            }
        }
        hits.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        is_sure
    }

    fn prepared(&self, placed: &PlacedFace) -> Option<&PreparedFace<'m>> {
        self.prepared_faces[placed.prepared].as_ref()
    }
}

/// Directions that spread evenly over the sphere, and line up with nothing that people draw.
fn direction(index: u32) -> DVec3 {
    let index = f64::from(index);
    let height = 2.0 * (0.7137 + index * 0.754_877_666_2).fract() - 1.0;
    let (sin, cos) = libm::sincos(0.6173 + index * 3.580_412_3);
    let radius = (1.0 - height * height).sqrt();
    DVec3::new(radius * cos, radius * sin, height)
}

/// Where a point in space is relative to a face: inside if it is within `tolerance` of the surface there, and on the
/// boundary if it is that near an edge too. A face that has only a mesh has no boundary in this sense.
///
/// # Errors
/// [`Error::MissingPcurve`](super::Error::MissingPcurve); a dead handle.
#[doc(alias = "BRepClass_FaceClassifier")]
pub fn classify_on_face(
    model: &Model,
    face: &Face,
    point: DVec3,
    tolerance: f64,
) -> Result<Containment> {
    let prepared = PreparedFace::new(model, face)?.filter(|_| point.is_finite());
    Ok(prepared.map_or(Containment::Outside, |prepared| prepared.locate(point, tolerance.max(0.0))))
}
