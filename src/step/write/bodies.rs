//! Bringing the bodies of a part into a form that STEP can hold, in a model of their own where that changes them.

use rustc_hash::FxHashMap;

use super::Result;
use super::outcome::Refusal;
use super::part::{Items, Part};
use crate::edit;
use crate::geom::CONFUSION;
use crate::step::part21::{Reference, Sink};
use crate::topo::{Data, EdgeRep, Kind, Location, Model, Shape, ShapeKey};

pub(super) struct Bodies {
    pub items: Items,
    /// The largest tolerance.
    pub uncertainty: f64,
    pub omitted: Vec<(Shape, String)>,
}

/// Exactly 1 for a rigid location, and negative for a mirror.
pub(super) fn scale_of(location: &Location) -> f64 {
    location.scale().unwrap_or(1.0) * if location.transform().is_mirror() { -1.0 } else { 1.0 }
}

pub(super) fn has_mesh(model: &Model, key: ShapeKey) -> bool {
    match &model.node(key).data {
        Data::Face(face) => face.triangulation.is_some() && face.surface.is_some(),
        Data::Edge(edge) => edge.reps.iter().any(EdgeRep::is_polygon) && edge.range().is_some(),
        _ => false,
    }
}

/// Writes the shapes, none of which is a compound. `flush` is told how many TShapes each had.
pub(super) fn write(
    model: &Model,
    shapes: &[Shape],
    sink: &mut Sink,
    parametric: Reference,
    flush: &mut dyn FnMut(&mut Sink, usize) -> Result<()>,
) -> Result<Bodies> {
    let mut bodies =
        Bodies { items: Items::default(), uncertainty: CONFUSION, omitted: Vec::new() };
    for shape in shapes {
        let keys = model.tshapes(shape)?;
        if is_scaled(model, shape, &keys) || keys.iter().any(|&key| is_whole_surface(model, key)) {
            match Adapted::new(model, shape) {
                Ok(Adapted { model, shape: new, origins }) => {
                    let start = bodies.omitted.len();
                    bodies.add(&model, &new, &model.tshapes(&new)?, sink, parametric);
                    for (lost, _) in &mut bodies.omitted[start..] {
                        *lost = origins.get(&lost.key()).unwrap_or(shape).clone();
                    }
                }
                Err(Refusal(reason)) => {
                    bodies.omitted.push((shape.clone(), format!("{reason}, so it is left out")))
                }
            }
        } else {
            bodies.add(model, shape, &keys, sink, parametric);
        }
        if !bodies.items.is_empty() {
            flush(sink, keys.len())?;
        }
    }
    Ok(bodies)
}

impl Bodies {
    fn add(
        &mut self,
        model: &Model,
        shape: &Shape,
        keys: &[ShapeKey],
        sink: &mut Sink,
        parametric: Reference,
    ) {
        let tolerances = keys.iter().filter_map(|&key| model.node(key).data.tolerance());
        self.uncertainty = tolerances.fold(self.uncertainty, f64::max);
        let mut part = Part::new(model, sink, parametric, &mut self.items);
        part.add(shape);
        self.omitted.append(&mut part.omitted);
    }
}

/// Whether any location in a shape scales or mirrors.
fn is_scaled(model: &Model, shape: &Shape, keys: &[ShapeKey]) -> bool {
    let scales = |location: &Location| scale_of(location) != 1.0;
    let in_data = |data: &Data| match data {
        Data::Face(face) => face.surface.iter().any(|surface| scales(surface.location())),
        Data::Edge(edge) => edge.reps.iter().any(|rep| match rep {
            EdgeRep::Curve { curve, .. } => scales(curve.location()),
            other => other.pcurve_surface().is_some_and(|surface| scales(surface.location())),
        }),
        _ => false,
    };
    let mut nodes = keys.iter().map(|&key| model.node(key));
    scales(shape.location())
        || nodes.any(|node| {
            in_data(&node.data) || node.children.iter().any(|child| scales(child.location()))
        })
}

/// Whether it is a face without wires on a bounded surface.
fn is_whole_surface(model: &Model, key: ShapeKey) -> bool {
    let node = model.node(key);
    let Data::Face(face) = &node.data else { return false };
    let surface = face.surface.as_ref().map(|surface| model.stored(surface.id()));
    surface
        .is_some_and(|surface| surface.u_domain().is_bounded() && surface.v_domain().is_bounded())
        && node.children.iter().all(|child| child.kind() != Kind::Wire)
}

/// A copy of a shape without locations, in which every bounded face has wires.
struct Adapted {
    model: Model,
    shape: Shape,
    /// The sub-shape that each of its TShapes came from.
    origins: FxHashMap<ShapeKey, Shape>,
}

impl Adapted {
    fn new(source: &Model, shape: &Shape) -> Result<Self, Refusal> {
        let mut model = Model::new();
        let copies = model.deep_copy(Some(source), shape)?;
        let flat = edit::flatten(&mut model, &copies.of(shape))?;
        let mut origins = FxHashMap::default();
        for old in source.subshapes::<Shape>(shape)? {
            origins.extend(
                flat.history().follow(&copies.of(&old)).iter().map(|new| (new.key(), old.clone())),
            );
        }
        let mut faces: Vec<crate::topo::Face> = model.subshapes(flat.shape())?;
        faces.retain(|face| is_whole_surface(&model, face.key()));
        let mut inventory = crate::topo::Inventory::of(&model, flat.shape())?;
        let completed = crate::algo::complete_faces(
            &mut model,
            &mut inventory,
            &faces,
            &crate::algo::Completion { max_tolerance: f64::INFINITY, several_regions: false },
        )?;
        Ok(Self { model, shape: completed.shape, origins })
    }
}
