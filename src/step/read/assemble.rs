//! Translating the bodies under some nodes of the structure, and putting them together as compounds.

use std::mem::take;

use rustc_hash::FxHashMap;

use super::body::{self, Body, together};
use super::job::Job;
use super::structure::{Content, Node};
use super::tolerate;
use crate::brep::Extent;
use crate::geom::Transform;
use crate::step::error::{Cause, Result};
use crate::step::part21::Blame;
use crate::step::{Problem, ReadError};
use crate::topo::{Kind, Location, Model, Shape};
use crate::{edit, parallel};

/// The nodes under some roots, each after its children, by a depth-first search with a stack of its own.
pub(super) fn bottom_up(
    nodes: &[Node<'_>],
    roots: impl IntoIterator<Item = usize>,
) -> Result<Vec<usize>> {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        New,
        Open,
        Done,
    }
    let (mut states, mut order) = (vec![State::New; nodes.len()], Vec::new());
    let mut stack: Vec<(usize, usize)> = Vec::new();
    for root in roots {
        stack.extend((states[root] == State::New).then_some((root, 0)));
        while let Some((node, next)) = stack.pop() {
            states[node] = State::Open;
            let Some(child) = nodes[node].children.get(next) else {
                states[node] = State::Done;
                order.push(node);
                continue;
            };
            stack.push((node, next + 1));
            match states[child.node] {
                State::New => stack.push((child.node, 0)),
                State::Open => {
                    let link = child.placement.map_or(nodes[node].entity, |(_, link)| link);
                    return Err(link.error(Problem::Circular));
                }
                State::Done => {}
            }
        }
    }
    Ok(order)
}

/// The shape of each node that is under the roots and has one, and that of the roots together. The model is touched
/// only when nothing can fail any more, and not at all if there is no shape.
pub(super) fn assemble(
    model: &mut Model,
    job: &Job<'_>,
    nodes: &mut [Node<'_>],
    roots: &[usize],
    omitted: &mut Vec<ReadError>,
) -> Result<(Vec<Option<Shape>>, Option<Shape>)> {
    let order = bottom_up(nodes, roots.iter().copied())?;
    order.iter().for_each(|&node| omitted.append(&mut nodes[node].omitted));
    let nodes = &*nodes;
    let translated = parallel::map(&order, |&node| match nodes[node].content {
        Content::Body(item, context) => body::translate(job, item, context),
        _ => Ok((None, Vec::new())),
    });
    let mut bodies: Vec<Option<Body>> = nodes.iter().map(|_| None).collect();
    for (&node, translated) in order.iter().zip(translated) {
        let (body, mut lost) = translated?;
        bodies[node] = body;
        omitted.append(&mut lost);
    }
    admit(job, nodes, &order, roots, &bodies)?;
    job.report(1.0)?;

    let mut placements =
        order.iter().flat_map(|&node| &nodes[node].children).filter_map(|child| child.placement);
    if placements.all(|(transform, _)| transform.scale() == 1.0) {
        return build(model, nodes, &order, roots, bodies, omitted);
    }
    // Scaling may fail, and leave nothing to show for the bodies that were copied.
    let mut scratch = Model::new();
    let (shapes, Some(root)) = build(&mut scratch, nodes, &order, roots, bodies, omitted)? else {
        return Ok((Vec::new(), None));
    };
    let all = scratch.group(Kind::Compound, shapes.iter().flatten().chain([&root]).cloned());
    let copies =
        all.and_then(|all| model.deep_copy(Some(&scratch), &all)).map_err(Cause::into_error)?;
    let shapes = shapes.iter().map(|shape| shape.as_ref().map(|shape| copies.of(shape)));
    Ok((shapes.collect(), Some(copies.of(&root))))
}

fn build(
    model: &mut Model,
    nodes: &[Node<'_>],
    order: &[usize],
    roots: &[usize],
    mut bodies: Vec<Option<Body>>,
    omitted: &mut Vec<ReadError>,
) -> Result<(Vec<Option<Shape>>, Option<Shape>)> {
    let mut assembly =
        Assembly { model, shapes: vec![None; nodes.len()], resized: FxHashMap::default() };
    for &node in order {
        assembly.shapes[node] = match take(&mut bodies[node]) {
            Some(Body { model, shape, .. }) => Some(
                assembly
                    .model
                    .deep_copy(Some(&model), &shape)
                    .blame(nodes[node].entity)?
                    .of(&shape),
            ),
            None => assembly.parent(&nodes[node], omitted)?,
        };
    }
    let tops = roots.iter().filter_map(|&root| assembly.shapes[root].clone()).collect();
    let root = together(assembly.model, tops).map_err(Cause::into_error)?;
    Ok((assembly.shapes, root))
}

/// Holds the shape that the nodes would make to the limits.
fn admit(
    job: &Job<'_>,
    nodes: &[Node<'_>],
    order: &[usize],
    roots: &[usize],
    bodies: &[Option<Body>],
) -> Result<()> {
    let mut extents = vec![Extent::default(); nodes.len()];
    for &index in order {
        let node = &nodes[index];
        extents[index] = match (&bodies[index], &node.children[..]) {
            (Some(body), _) => body.below,
            (None, [only]) if only.placement.is_none() => extents[only.node],
            (None, children) => (children.iter())
                .map(|child| extents[child.node].under(child.placement.is_some().into()))
                .fold(Extent::default(), Extent::beside),
        };
        job.limits().admit(extents[index].under(0), job.input_bytes).blame(node.entity)?;
    }
    let all = roots
        .iter()
        .map(|&root| extents[root].under(0))
        .reduce(Extent::beside)
        .filter(|_| roots.len() > 1);
    all.map_or(Ok(()), |all| {
        job.limits().admit(all.under(0), job.input_bytes).blame(nodes[roots[0]].entity)
    })
}

struct Assembly<'m> {
    model: &'m mut Model,
    shapes: Vec<Option<Shape>>,
    /// A node's shape at each scale, negative for a mirror, that it is used at.
    resized: FxHashMap<(usize, u64), Shape>,
}

impl Assembly<'_> {
    fn parent(&mut self, node: &Node<'_>, omitted: &mut Vec<ReadError>) -> Result<Option<Shape>> {
        let (mut children, mut has_instances) = (Vec::new(), false);
        for child in &node.children {
            let Some(shape) = self.shapes[child.node].clone() else { continue };
            has_instances |= child.placement.is_some();
            children.extend(match child.placement {
                Some((transform, link)) => {
                    tolerate(self.place(child.node, shape, transform).blame(link), omitted)?
                }
                None => Some(shape),
            });
        }
        if has_instances && !children.is_empty() {
            return self.model.group(Kind::Compound, children).map(Some).blame(node.entity);
        }
        together(self.model, children).blame(node.entity)
    }

    /// A location that scales or mirrors is not valid, so that part of a transformation goes into the geometry.
    /// As in OpenCASCADE, each instance has a location of its own, even one that does not move it.
    fn place(&mut self, node: usize, mut shape: Shape, mut transform: Transform) -> Result<Shape> {
        let scale = transform.scale();
        if scale != 1.0 {
            let scaling =
                Transform::scaling(glam::DVec3::ZERO, scale).map_err(Cause::into_error)?;
            shape = match self.resized.get(&(node, scale.to_bits())) {
                Some(known) => known.clone(),
                None => edit::transform(self.model, &shape, &scaling)
                    .map_err(Cause::into_error)?
                    .shape()
                    .clone(),
            };
            self.resized.insert((node, scale.to_bits()), shape.clone());
            transform = transform * scaling.inverse();
        }
        let transform = Transform::from_rows(transform.rows()).map_err(Cause::into_error)?;
        Ok(shape.moved(&Location::new(transform)))
    }
}
