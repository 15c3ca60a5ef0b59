//! All that the completed faces ask of one old edge: pcurves, cuts and a tolerance.

use smallvec::SmallVec;

use crate::algo::{EdgeGeometry, cut_edge_with, raised_to, stored_deviation};
use crate::geom::{Curve2d, Interval, Surface};
use crate::topo::{Continuity, Edge, EdgeData, EdgeRep, Error, Id, Model, Placed, Result, Vertex};

/// Cuts that are within this share of the range from each other are one.
const SAME_CUT: f64 = 1e-5;

/// The pcurves of an edge's two uses are one unless they are this share of the domain apart.
const SAME_SIDE: f64 = 0.25;

#[derive(Default)]
pub(super) struct EdgeEdit {
    /// Each parameter with the gap that its vertex must cover.
    pub cuts: Vec<(f64, f64)>,
    pub sides: SmallVec<[CoedgePcurve; 2]>,
    pub deviation: f64,
}

/// The pcurve for one use of a part of the edge.
pub(super) struct CoedgePcurve {
    /// Relative to the edge.
    pub surface: Placed<Surface>,
    pub range: Interval,
    pub reversed: bool,
    pub pcurve: Id<Curve2d>,
}

/// An unplaced edge, cut up.
pub(super) struct Pieces {
    pub edges: Vec<Edge>,
    /// The largest of theirs.
    pub tolerance: f64,
    cuts: Vec<(f64, Vertex)>,
    range: Interval,
}

impl Pieces {
    /// The number of the nearest cut, where 0 is the start of the edge.
    fn stop(&self, t: f64) -> usize {
        let stops = [self.range.first].into_iter().chain(self.cuts.iter().map(|cut| cut.0));
        let distances = stops.chain([self.range.last]).map(|stop| (stop - t).abs());
        distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(stop, _)| stop)
    }

    pub fn over(&self, range: Interval) -> &[Edge] {
        &self.edges[self.stop(range.first)..self.stop(range.last)]
    }

    pub fn vertex_at(&self, t: f64) -> &Vertex {
        &self.cuts[self.stop(t).clamp(1, self.cuts.len()) - 1].1
    }
}

impl EdgeEdit {
    /// Gives the data of the edge, or of its piece over `range`, the pcurves and the tolerance.
    pub fn apply(&self, model: &Model, data: &mut EdgeData, range: Interval) {
        data.tolerance = raised_to(data.tolerance, self.deviation);
        let sides = self.sides.iter().filter(|side| side.range.contains(range.at(0.5)));
        for (index, CoedgePcurve { surface, .. }) in sides.clone().enumerate() {
            if sides.clone().take(index).any(|earlier| earlier.surface == *surface) {
                continue;
            }
            let pcurves = [false, true].map(|reversed| {
                let mut on_surface = sides.clone().filter(|side| side.surface == *surface);
                on_surface.find(|side| side.reversed == reversed).map(|side| side.pcurve)
            });
            let old = data.reps.iter().position(|rep| rep.pcurve_surface() == Some(surface));
            let serves = |rep: &EdgeRep| {
                let has = |reversed: bool| {
                    pcurves[usize::from(reversed)]
                        .is_none_or(|pcurve| rep.pcurve(reversed) == Some(pcurve))
                };
                has(false) && has(true)
            };
            match (old, pcurve_rep(model, surface, pcurves, range)) {
                (Some(old), Some(new)) if !serves(&data.reps[old]) => data.reps[old] = new,
                (None, Some(new)) => data.reps.push(new),
                _ => {}
            }
        }
    }

    pub fn cut(mut self, model: &mut Model, edge: &Edge) -> Result<Pieces> {
        let geometry =
            EdgeGeometry::of(model, edge)?.ok_or_else(|| Error::missing(edge, "curve"))?;
        let (range, least) =
            (model.range(edge)?, raised_to(model.tolerance(edge)?, self.deviation));
        self.cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
        let clusters = self.cuts.chunk_by(|a, b| b.0 - a.0 <= SAME_CUT * range.length());
        let merged = clusters.map(|same| {
            let point = geometry.point(same[0].0);
            let gaps = same.iter().map(|&(t, gap)| gap + geometry.point(t).distance(point));
            (same[0].0, point, gaps.fold(least, raised_to))
        });
        let mut cuts = Vec::new();
        for (t, point, tolerance) in merged.collect::<Vec<_>>() {
            cuts.push((t, model.builder().make_vertex(point, tolerance)?));
        }
        let mut tolerance = least;
        let edges = cut_edge_with(model, edge, &cuts, |model, data, range| {
            self.apply(model, data, range);
            // A piece is compared with its pcurves at other samples than the whole was.
            data.tolerance = raised_to(data.tolerance, stored_deviation(model, data));
            tolerance = tolerance.max(data.tolerance);
        })?;
        for (_, vertex) in &cuts {
            model.builder().update_tolerance(vertex, tolerance)?;
        }
        Ok(Pieces { edges, tolerance, cuts, range })
    }
}

/// The representation for the pcurves of the forward and the reversed use: a seam, if they are a period apart.
pub(super) fn pcurve_rep(
    model: &Model,
    surface: &Placed<Surface>,
    pcurves: [Option<Id<Curve2d>>; 2],
    range: Interval,
) -> Option<EdgeRep> {
    let (geometry, surface) = (model.stored(surface.id()), surface.clone());
    if let [Some(forward), Some(reversed)] = pcurves {
        let middle = |pcurve| model.stored::<Curve2d>(pcurve).point(range.at(0.5));
        let apart = (middle(forward) - middle(reversed)).abs();
        if apart.x > SAME_SIDE * geometry.u_domain().length()
            || apart.y > SAME_SIDE * geometry.v_domain().length()
        {
            let continuity =
                if geometry.frame().is_some() { Continuity::CN } else { Continuity::C0 };
            return Some(EdgeRep::Seam {
                forward,
                reversed,
                continuity,
                surface,
                range,
                uv_ends: None,
            });
        }
    }
    Some(EdgeRep::Pcurve { pcurve: pcurves[0].or(pcurves[1])?, surface, range, uv_ends: None })
}
