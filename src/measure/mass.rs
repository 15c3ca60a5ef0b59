//! Length, area and volume, with their centres and inertia.

use glam::{DMat3, DVec3};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::green::Precision;
use super::moments::{ALL, Dimension, Moments};
use super::{Bounds, Error, Result, element, if_bounded};
use crate::geom::is_infinite;
use crate::parallel;
use crate::topo::{Edge, Face, Handle, Kind, Model, Shape, ShapeKey, Solid, Vertex};

/// A length, area or volume with its centre and inertia, at a density of 1.
#[doc(alias = "GProp_GProps")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MassProperties {
    mass: f64,
    centre: DVec3,
    inertia: DMat3,
}

impl MassProperties {
    /// `None` if there is no mass to have a centre.
    fn new(moments: Moments) -> Option<Self> {
        let centre = moments.origin + moments.first / moments.mass;
        let second = moments.about(centre).second;
        let trace = second.x_axis.x + second.y_axis.y + second.z_axis.z;
        let inertia = DMat3::from_diagonal(DVec3::splat(trace)) - second;
        (centre.is_finite() && inertia.is_finite()).then_some(Self {
            mass: moments.mass,
            centre,
            inertia,
        })
    }

    /// The length, the area or the signed volume.
    pub fn mass(&self) -> f64 {
        self.mass
    }

    /// The centre of mass.
    #[doc(alias = "CentreOfMass", alias = "centroid")]
    pub fn centre(&self) -> DVec3 {
        self.centre
    }

    /// The inertia tensor about the centre, along the world's axes. It has the sign of the mass.
    #[doc(alias = "MatrixOfInertia")]
    pub fn inertia(&self) -> DMat3 {
        self.inertia
    }
}

/// The total length of the distinct edges; 0 if there are none.
///
/// # Errors
/// [`Error::Unbounded`]; a dead handle.
pub fn length(model: &Model, shape: &Shape) -> Result<f64> {
    Ok(total::<1>(model, shape, Dimension::Length)?.mass)
}

/// The total area of the faces; 0 if there are none. A face counts once for each use, so twice if two solids share it.
///
/// # Errors
/// [`Error::Unbounded`]; [`Error::MissingPcurve`]; a dead handle.
pub fn area(model: &Model, shape: &Shape) -> Result<f64> {
    Ok(total::<1>(model, shape, Dimension::Area)?.mass)
}

/// The total volume of the distinct solids; 0 if there are none. A solid that is inside out counts as negative, and a
/// shell outside a solid encloses nothing.
///
/// ```
/// use brepwright::{glam::dvec3, make, measure, topo::Model};
///
/// let mut model = Model::new();
/// let block = make::cuboid(&mut model, dvec3(1.0, 2.0, 3.0))?;
/// assert!((measure::volume(&model, &block)? - 6.0).abs() < 1e-12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::Unbounded`]; [`Error::MissingPcurve`]; a dead handle.
pub fn volume(model: &Model, shape: &Shape) -> Result<f64> {
    Ok(total::<1>(model, shape, Dimension::Volume)?.mass)
}

/// The [`length`] with its centre and inertia, or `None` if it is zero.
///
/// # Errors
/// As [`length`].
#[doc(alias = "BRepGProp::LinearProperties")]
pub fn length_properties(model: &Model, shape: &Shape) -> Result<Option<MassProperties>> {
    total::<ALL>(model, shape, Dimension::Length).map(MassProperties::new)
}

/// The [`area`] with its centre and inertia, or `None` if it is zero.
///
/// # Errors
/// As [`area`].
#[doc(alias = "BRepGProp::SurfaceProperties")]
pub fn area_properties(model: &Model, shape: &Shape) -> Result<Option<MassProperties>> {
    total::<ALL>(model, shape, Dimension::Area).map(MassProperties::new)
}

/// The [`volume`] with its centre and inertia, or `None` if it is zero.
///
/// # Errors
/// As [`volume`].
#[doc(alias = "BRepGProp::VolumeProperties")]
pub fn volume_properties(model: &Model, shape: &Shape) -> Result<Option<MassProperties>> {
    total::<ALL>(model, shape, Dimension::Volume).map(MassProperties::new)
}

/// The signed volume that the faces of a shell, or of any shape, enclose as they are placed and oriented; `None` if it
/// is unbounded.
pub(crate) fn enclosed_volume(model: &Model, shape: &Shape) -> Result<Option<f64>> {
    Ok(if_bounded(bounded::<1>(enclosed::<1>(model, shape)?, shape))?.map(|moments| moments.mass))
}

/// Whether the [`enclosed_volume`] is negative, which a rough one shows unless the faces' cones nearly cancel.
pub(crate) fn is_inside_out(model: &Model, shape: &Shape) -> Result<Option<bool>> {
    /// The share of the cones' sizes that their rough sum may be off by, with a wide margin.
    const DOUBT: f64 = 2e-2;
    let rough = cones::<1>(model, shape, Precision::Rough)?;
    let (sum, size) = rough
        .iter()
        .fold((0.0, 0.0), |(sum, size), cone| (sum + cone.mass, size + cone.mass.abs()));
    if sum.abs() > DOUBT * size && size.is_finite() && !is_infinite(size) {
        return Ok(Some(sum < 0.0));
    }
    Ok(enclosed_volume(model, shape)?.map(|volume| volume < 0.0))
}

fn total<const N: usize>(model: &Model, shape: &Shape, dimension: Dimension) -> Result<Moments> {
    let sum = match dimension {
        Dimension::Length => of_distinct::<Edge>(model, shape, dimension, |edge| {
            bounded::<N>(element::of_edge::<N>(model, &edge.cast()?)?, edge)
        }),
        Dimension::Area => of_faces::<N>(model, shape),
        Dimension::Volume => of_distinct::<Solid>(model, shape, dimension, |solid| {
            bounded::<N>(enclosed::<N>(model, solid)?, solid)
        }),
    };
    sum.and_then(|sum| bounded::<N>(sum, shape)).map_err(|error| error.within(model, shape))
}

/// The moments of `shape`, provided that the `N` which were integrated are numbers.
fn bounded<const N: usize>(moments: Moments, shape: &Shape) -> Result<Moments> {
    let has_mass = moments.mass.is_finite() && !is_infinite(moments.mass);
    if has_mass && (N == 1 || moments.second.is_finite()) {
        // Adding 0 turns -0 into 0.
        Ok(Moments { mass: moments.mass + 0.0, ..moments })
    } else {
        Err(Error::unbounded(shape.clone()))
    }
}

/// Sums over the distinct sub-shapes of one type, measuring each TShape once.
fn of_distinct<T: Handle>(
    model: &Model,
    shape: &Shape,
    dimension: Dimension,
    measure: impl Fn(&Shape) -> Result<Moments> + Sync,
) -> Result<Moments> {
    let mut keys = IndexSet::<ShapeKey, FxBuildHasher>::default();
    let uses: Vec<(usize, Shape)> = (model.subshapes::<T>(shape)?.into_iter().map(T::into))
        .map(|used: Shape| (keys.insert_full(used.key()).0, used))
        .collect();
    let measured = parallel::map(&Vec::from_iter(keys), |&key| measure(&model.shape_of(key)));
    let measured = measured.into_iter().collect::<Result<Vec<_>>>()?;
    let placed = uses.iter().map(|(index, used)| place(&measured[*index], used, dimension));
    Ok(placed.fold(Moments::ZERO, Moments::plus))
}

/// Sums over every use of a face. It goes by TShapes, since nested compounds can multiply uses without bound.
fn of_faces<const N: usize>(model: &Model, shape: &Shape) -> Result<Moments> {
    let (faces, holders) = faces_and_holders(model, shape)?;
    let measured = parallel::map(&faces, |&key| {
        let face = model.shape_of(key);
        bounded::<N>(element::of_face::<N>(model, &face.cast()?, None, Precision::Full)?, &face)
    });
    let mut known = FxHashMap::default();
    known.reserve(faces.len() + holders.len());
    for (key, moments) in faces.into_iter().zip(measured) {
        known.insert(key, moments?);
    }
    let of_use = |known: &FxHashMap<_, _>, used: &Shape| {
        known
            .get(&used.key())
            .map_or(Moments::ZERO, |moments| place(moments, used, Dimension::Area))
    };
    for key in holders {
        let children = model.node(key).children.iter().map(|child| of_use(&known, child));
        known.insert(key, children.fold(Moments::ZERO, Moments::plus));
    }
    Ok(of_use(&known, shape))
}

/// The TShapes of the faces, and those above them with children first.
fn faces_and_holders(model: &Model, shape: &Shape) -> Result<(Vec<ShapeKey>, Vec<ShapeKey>)> {
    let keys = model.tshapes(shape)?.into_iter().filter(|&key| model.node(key).kind <= Kind::Face);
    Ok(keys.partition(|&key| model.node(key).kind == Kind::Face))
}

/// The moments of a TShape as one use places and orients it.
fn place(moments: &Moments, used: &Shape, dimension: Dimension) -> Moments {
    let sign = if dimension == Dimension::Volume { used.orientation().sign() } else { 1.0 };
    let transform = used.location().transform();
    if used.location().is_identity() && sign == 1.0 {
        return *moments;
    }
    moments.placed(transform, sign * dimension.factor(transform))
}

fn enclosed<const N: usize>(model: &Model, shape: &Shape) -> Result<Moments> {
    Ok(cones::<N>(model, shape, Precision::Full)?.into_iter().fold(Moments::ZERO, Moments::plus))
}

/// The cone over each face from one point amid the shape.
fn cones<const N: usize>(
    model: &Model,
    shape: &Shape,
    precision: Precision,
) -> Result<Vec<Moments>> {
    let faces: Vec<Face> = model.explore(shape)?.collect();
    let apex = middle(model, shape, &faces)?;
    let cones =
        parallel::map(&faces, |face| element::of_face::<N>(model, face, Some(apex), precision));
    cones.into_iter().collect()
}

/// A point amid the shape. Cones from there cancel least, and so do their errors at the gaps between faces.
fn middle(model: &Model, shape: &Shape, faces: &[Face]) -> Result<DVec3> {
    let mut around = Bounds::EMPTY;
    for vertex in model.explore::<Vertex>(shape)? {
        around.add(model.point(&vertex)?);
    }
    if around.is_empty() {
        for face in faces {
            around.add(element::of_face::<1>(model, face, None, Precision::Full)?.origin);
        }
    }
    Ok(around.centre())
}
