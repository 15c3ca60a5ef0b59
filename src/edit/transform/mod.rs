//! Applying transformations and locations to the geometry.

mod bodies;
mod geometry;
mod placement;

use rustc_hash::{FxBuildHasher, FxHashMap};

pub(super) use self::bodies::flatten_around;
use self::geometry::GeometryCopier;
use self::placement::Placement;
use super::verify::keeping_validity;
use super::{Edited, Error, Result};
use crate::geom::{CONFUSION, Transform};
use crate::measure;
use crate::topo::{
    ChildList, Data, Flag, Images, Inventory, Kind, Model, Orientation, Shape, TShape,
};

/// A scale this near to 1 cannot make any part vanish in its tolerance.
const NEGLIGIBLE_SHRINKAGE: f64 = 1e-9;

/// The size under which a shape is lost in its tolerances.
const LEAST_SIZE: f64 = 10.0 * CONFUSION;

/// Moves, scales or mirrors a shape by changing its geometry, so that the result is valid and its solids face outwards,
/// which a scaled or mirrored [`Location`](crate::topo::Location) does not give. Tolerances and meshes are scaled too.
/// A part that is placed many times is still stored once.
///
/// ```
/// use brepwright::{edit, geom::Transform, glam::DVec3, make, measure, topo::Model};
///
/// let mut model = Model::new();
/// let cube = make::cuboid(&mut model, DVec3::ONE)?;
/// let larger = edit::transform(&mut model, &cube, &Transform::scaling(DVec3::ZERO, -2.0)?)?;
/// assert!((measure::volume(&model, larger.shape())? - 8.0).abs() < 1e-12);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// [`Error::Geometry`] if numbers overflow; [`Error::TooSmall`]
/// if the shape shrinks until it vanishes in the least tolerance, 1e-7, and [`Error::WouldBeInvalid`] if parts of it
/// do; a dead handle.
#[doc(alias = "BRepBuilderAPI_Transform")]
pub fn transform(model: &mut Model, shape: &Shape, transform: &Transform) -> Result<Edited> {
    let scale = transform.scale().abs();
    if scale < 1.0
        && let Some(bounds) = known_bounds(model, shape)?
        && bounds.size().length() > LEAST_SIZE
        && bounds.size().length() * scale <= LEAST_SIZE
    {
        return Err(Error::TooSmall { size: bounds.size().length() * scale });
    }
    let placement = Placement::transforming(*transform);
    let nodes = model
        .tshapes(shape)?
        .into_iter()
        .map(|key| placement.place(&model.shape_of(key)))
        .collect();
    let inventory = Inventory::of(model, shape)?;
    let edited = apply(model, inventory, nodes, placement)?;
    if scale < 1.0 - NEGLIGIBLE_SHRINKAGE {
        keeping_validity(model, shape, edited)
    } else {
        Ok(edited)
    }
}

/// `None` for a shape that is empty or unbounded, or lacks the pcurves to tell; the check of the result guards those.
fn known_bounds(model: &Model, shape: &Shape) -> Result<Option<measure::Bounds>> {
    match measure::bounds(model, shape) {
        Err(measure::Error::Unbounded { .. } | measure::Error::MissingPcurve { .. }) => Ok(None),
        other => Ok(other?),
    }
}

/// Applies every location to the geometry, so that none is left and each placed instance becomes a shape of its own.
/// A solid that a mirrored location had turned inside out faces outwards again.
///
/// # Errors
/// [`Error::Geometry`] if numbers overflow; a dead handle.
pub fn flatten(model: &mut Model, shape: &Shape) -> Result<Edited> {
    let rank: FxHashMap<_, _> = model.tshapes(shape)?.into_iter().zip(0_usize..).collect();
    let inventory = Inventory::of(model, shape)?;
    let mut nodes = inventory.shapes().to_vec();
    nodes.sort_by_cached_key(|node| rank[&node.key()]);
    let placement = Placement::flattening(model, &nodes)?;
    apply(model, inventory, nodes, placement)
}

/// Each node is a TShape located by what is to be applied to it, and comes after its children.
fn apply(
    model: &mut Model,
    inventory: Inventory,
    nodes: Vec<Shape>,
    placement: Placement,
) -> Result<Edited> {
    let mut copier = GeometryCopier::new(model, placement);
    let data = copier.data_of(&nodes)?;
    let shapes = FxHashMap::with_capacity_and_hasher(nodes.len(), FxBuildHasher);
    let mut built = Built { placement: copier.into_placement(), shapes };
    for (node, data) in nodes.iter().zip(data) {
        let new = built.assemble(model, node, data)?;
        built.shapes.insert(node.forward(), new);
    }
    let mut images = Images::default();
    for old in inventory.shapes().iter().map(Shape::forward) {
        let image = built.image(&old, &old)?;
        images.entry(&old).push(image);
    }
    let result = built.image(inventory.root(), inventory.root())?;
    Edited::new(model, inventory, (result, images))
}

struct Built {
    placement: Placement,
    shapes: FxHashMap<Shape, Shape>,
}

impl Built {
    /// What stands for a use of a shape, given both as it is placed and as it is stored.
    fn image(&mut self, placed: &Shape, stored: &Shape) -> Result<Shape> {
        let new = &self.shapes[&self.placement.place(placed)];
        // A mirrored surface keeps its (u,v) layout, which puts its normal on the other side.
        let flip = stored.kind() == Kind::Face && self.placement.mirrors_everything();
        let orientation = if flip { stored.orientation().reversed() } else { stored.orientation() };
        Ok(new.with(self.placement.remainder(stored.location())?, orientation))
    }

    fn assemble(&mut self, model: &mut Model, node: &Shape, data: Data) -> Result<Shape> {
        let old = model.tshape(node)?;
        let images =
            old.children.iter().map(|child| self.image(&child.moved(node.location()), child));
        let mut children = images.collect::<Result<ChildList>>()?;
        if self.is_turned_inside_out(model, node)? {
            children.iter_mut().for_each(|shell| *shell = shell.reversed());
        }
        if children == old.children && data == old.data {
            return Ok(node.bare());
        }
        let flags = old.flags.edited().with(Flag::Free, true);
        Ok(model.assemble(TShape::from_parts(node.kind(), flags, data, children))?)
    }

    fn is_turned_inside_out(&self, model: &Model, node: &Shape) -> Result<bool> {
        let is_mirrored_solid = node.kind() == Kind::Solid
            && node.orientation() != Orientation::Internal
            && node.location().transform().is_mirror()
            && !self.placement.mirrors_everything();
        Ok(is_mirrored_solid
            && measure::if_bounded(measure::volume(model, node))?
                .is_some_and(|volume| volume < 0.0))
    }
}
