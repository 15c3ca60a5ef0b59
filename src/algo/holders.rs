//! Which TShapes hold each TShape, and what ties an edge or a vertex to the shapes above it.

use glam::DVec3;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::deviation::Support;
use crate::geom::is_infinite;
use crate::topo::{
    Data, EdgeData, EdgeRep, Kind, Model, Orientation, Result, Shape, ShapeKey, VertexRep,
};

/// The parents of each TShape under a root, but for compounds and compsolids, each with the child's place in it.
pub(crate) struct Holders(FxHashMap<ShapeKey, SmallVec<[(ShapeKey, u32); 2]>>);

impl Holders {
    pub fn new(model: &Model, root: &Shape) -> Result<Self> {
        let mut holders = FxHashMap::<_, SmallVec<_>>::default();
        for key in
            model.tshapes(root)?.into_iter().filter(|&key| model.node(key).kind >= Kind::Solid)
        {
            for (place, child) in (0..).zip(&model.node(key).children) {
                holders.entry(child.key()).or_default().push((key, place));
            }
        }
        Ok(Self(holders))
    }

    /// Each use of a TShape under one of `kind`: that ancestor, forward and unplaced, and the use as seen from it.
    pub fn above(&self, model: &Model, key: ShapeKey, kind: Kind) -> Vec<(Shape, Shape)> {
        let holder = model.shape_of(key);
        let (mut found, mut due) = (Vec::new(), vec![(holder.clone(), holder)]);
        while let Some((holder, used)) = due.pop() {
            if holder.kind() == kind {
                found.push((holder, used));
            } else if holder.kind() > kind {
                for &(parent, place) in self.0.get(&holder.key()).into_iter().flatten().rev() {
                    let stored = &model.node(parent).children[place as usize];
                    due.push((model.shape_of(parent), stored.compose(&used)));
                }
            }
        }
        found
    }

    /// The surfaces of the faces that hold an edge, with its pcurves there if it had this data. One that lacks them is
    /// left out, unless it is a plane.
    pub fn supports<'m>(
        &self,
        model: &'m Model,
        key: ShapeKey,
        data: &EdgeData,
    ) -> Vec<Support<'m>> {
        let mut supports: Vec<Support<'m>> = Vec::new();
        for (face, used) in self.above(model, key, Kind::Face) {
            let Data::Face(face) = &model.node(face.key()).data else { continue };
            let Some(surface) =
                face.surface.as_ref().map(|surface| surface.relative_to(used.location()))
            else {
                continue;
            };
            if !supports.iter().any(|known| known.placed == surface) {
                supports.extend(Support::new(model, surface, data));
            }
        }
        supports
    }

    /// Where a vertex's edges end, on their curves and on their pcurves, in the vertex's frame.
    pub fn edge_ends(&self, model: &Model, key: ShapeKey) -> Vec<DVec3> {
        let mut ends = Vec::new();
        for (edge, used) in self.above(model, key, Kind::Edge) {
            let Data::Edge(data) = &model.node(edge.key()).data else { continue };
            let end = |range: crate::geom::Interval| match used.orientation() {
                Orientation::Forward => Some(range.first),
                Orientation::Reversed => Some(range.last),
                _ => None,
            };
            let end = |range| end(range).filter(|&t| !is_infinite(t));
            let first = ends.len();
            if let Some(EdgeRep::Curve { curve, range }) = data.curve_rep() {
                ends.extend(
                    end(*range).map(|t| curve.location().point(model.stored(curve.id()).point(t))),
                );
            }
            for support in self.supports(model, edge.key(), data) {
                let on_surface = |t| support.pcurves.iter().map(move |pcurve| pcurve.point(t));
                ends.extend(
                    end(support.range).into_iter().flat_map(on_surface).map(|uv| support.point(uv)),
                );
            }
            let to_vertex = used.location().inverse();
            ends[first..].iter_mut().for_each(|point| *point = to_vertex.point(*point));
        }
        ends
    }
}

/// Where a vertex's representation puts it, in the vertex's frame.
pub(crate) fn represented_point(model: &Model, rep: &VertexRep) -> DVec3 {
    let (surface, uv) = match rep {
        VertexRep::OnCurve { parameter, curve } => {
            return curve.location().point(model.stored(curve.id()).point(*parameter));
        }
        VertexRep::OnPcurve { parameter, pcurve, surface } => {
            (surface, model.stored(*pcurve).point(*parameter))
        }
        VertexRep::OnSurface { uv, surface } => (surface, *uv),
    };
    surface.location().point(model.stored(surface.id()).point(uv))
}
