//! The list of what there is to check: each TShape once, where it is first placed.

use std::iter;

use rustc_hash::FxHashSet;

use super::fault::Fault;
use super::placement::Distortion;
use crate::geom::Surface;
use crate::topo::{Data, Id, Kind, Model, Orientation, Result, Shape};

#[derive(Debug)]
pub(super) struct Node {
    pub shape: Shape,
    pub parent: Option<usize>,
    pub distortion: Distortion,
}

#[derive(Debug)]
pub(super) struct Worklist {
    /// The root first, and parents before their children. Vertices are checked with what holds them.
    pub nodes: Vec<Node>,
    /// The surfaces of all faces.
    pub surfaces: FxHashSet<Id<Surface>>,
}

impl Worklist {
    pub fn new(model: &Model, root: &Shape) -> Result<Self> {
        let mut worklist = Self { nodes: Vec::new(), surfaces: FxHashSet::default() };
        let distortion = Distortion::of(root.location());
        worklist.push(model, Node { shape: root.clone(), parent: None, distortion });
        let mut seen = FxHashSet::default();
        let mut stack = vec![(0, model.stored_children(root)?.iter())];
        while let Some((parent, children)) = stack.last_mut() {
            let (parent, holder) = (*parent, &worklist.nodes[*parent]);
            let Some(stored) = children.find(|child| child.kind() != Kind::Vertex) else {
                stack.pop();
                continue;
            };
            let shape = holder.shape.compose(stored);
            let distortion = if stored.location().is_identity() {
                holder.distortion
            } else {
                Distortion::of(shape.location())
            };
            if seen.insert((shape.key(), distortion, role(&shape, holder.shape.kind()))) {
                if shape.kind() != Kind::Edge {
                    stack.push((worklist.nodes.len(), model.node(shape.key()).children.iter()));
                }
                worklist.push(model, Node { shape, parent: Some(parent), distortion });
            }
        }
        Ok(worklist)
    }

    fn push(&mut self, model: &Model, node: Node) {
        if node.shape.kind() == Kind::Face
            && let Data::Face(face) = &model.node(node.shape.key()).data
        {
            self.surfaces.extend(face.surface.as_ref().map(|surface| surface.id()));
        }
        self.nodes.push(node);
    }

    /// The node and its ancestors, going up.
    pub fn lineage(&self, node: usize) -> impl Iterator<Item = usize> {
        iter::successors(Some(node), |&node| self.nodes[node].parent)
    }

    pub fn parent(&self, node: &Node) -> Option<&Node> {
        node.parent.map(|parent| &self.nodes[parent])
    }

    /// The shape that a fault blames.
    pub fn subject<'a>(&'a self, fault: &'a Fault) -> &'a Shape {
        fault.below.last().unwrap_or(&self.nodes[fault.node].shape)
    }
}

/// What, beside its TShape and its scale, decides the outcome for a shape.
fn role(shape: &Shape, parent: Kind) -> Option<Orientation> {
    let orientation_matters =
        shape.kind() <= Kind::Solid || (shape.kind() == Kind::Shell && parent == Kind::Solid);
    orientation_matters.then(|| shape.orientation())
}
