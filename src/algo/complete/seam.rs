//! Cutting a region open along seams, until it lies flat in the (u,v) plane.
//!
//! A seam runs up an iso-line, from the lower ring or pole to the upper one. Where it meets a hole it stops, and goes
//! on from the hole's far side. Of the lines through the rings' vertices and between the holes, it takes the one that
//! cuts least.

use std::borrow::Cow;

use glam::DVec2;

use super::boundary::{Boundary, Loop, LoopEdge, Origin, Segment};
use super::contact::{Contact, IsoLine, Place, highest};
use super::region::ring_axis;
use super::{Incomplete, Result};
use crate::geom::{CONFUSION, Curve2d, Interval};

/// A seam leans by up to this share of a period to reach a vertex, rather than cut a tiny piece off an edge.
const LEAN: f64 = 1e-3;

/// The most lines that are tried through the vertices of one ring, and the most between holes.
const MOST_LINES: usize = 24;

/// What speaks against a line.
const COST_OF_CUT: f64 = 2.0;
const COST_OF_HOLE: f64 = 5.0;
const COST_OF_OVERHANG: f64 = 1.0;
const COST_OF_GRAZING: f64 = 20.0;
const COST_OF_LEANING: f64 = 0.5;
/// For each period that it is from the start of the domain.
const COST_OF_DISTANCE: f64 = 0.25;

/// Where a seam starts or ends.
#[derive(Clone, Copy)]
enum End {
    Loop(usize),
    /// Which pole, and its height.
    Pole(usize, f64),
}

struct Route {
    line: IsoLine,
    /// The lower and upper end of each seam edge.
    spans: Vec<[Contact; 2]>,
    /// The loops that it joins.
    loops: Vec<usize>,
    cost: f64,
}

impl Boundary<'_> {
    /// The region's loops with the outer one first, where the holes lie inside it.
    pub fn cut_open(&mut self, mut loops: Vec<Loop>) -> Result<Vec<Loop>> {
        let is_flat = |boundary_loop: &Loop| !boundary_loop.is_ring() && boundary_loop.area >= 0.0;
        if !loops.iter().any(|boundary_loop| boundary_loop.is_ring() || is_flat(boundary_loop)) {
            let inside = loops.first().map_or(self.inside_domain(), Loop::centre);
            match self.axis_between_poles(inside) {
                Some(axis) => self.join(&mut loops, axis, [None; 2], inside[1 - axis])?,
                None if self.is_closed_around(inside) => self.cut_torus(&mut loops)?,
                // A face without wires is its whole surface.
                None if loops.is_empty() => return Ok(loops),
                None => return Err(Incomplete::Unbounded),
            }
        }
        if let Some(ring) = loops.iter().find(|boundary_loop| boundary_loop.is_ring()) {
            let (axis, mut rings) = (ring_axis(ring), [None; 2]);
            for (index, boundary_loop) in
                loops.iter().enumerate().filter(|(_, boundary_loop)| boundary_loop.is_ring())
            {
                if rings[usize::from(!boundary_loop.is_lower(axis))].replace(index).is_some() {
                    return Err(Incomplete::SeveralRegions);
                }
            }
            let height = ring.centre()[1 - axis];
            self.join(&mut loops, axis, rings, height)?;
        }
        let outer = (0..loops.len()).max_by(|&a, &b| loops[a].area.total_cmp(&loops[b].area));
        loops[..=outer.unwrap_or(0)].rotate_right(1);
        let [outer, holes @ ..] = &mut loops[..] else { return Err(Incomplete::Unbounded) };
        if !is_flat(outer) || holes.iter().any(|hole| hole.is_ring() || hole.is_outer()) {
            return Err(Incomplete::NoSeam);
        }
        outer.shift(self.placement(outer));
        for hole in holes {
            hole.shift(self.shift_into(outer, self.probe(hole)).ok_or(Incomplete::SeveralRegions)?);
        }
        Ok(loops.into_iter().flat_map(|whole| self.unpinched(whole)).collect())
    }

    /// A point that is on no pole. On a torus that crosses its axis, it is on the outer part.
    fn inside_domain(&self) -> DVec2 {
        let inside = |axis: usize| {
            self.space.domains[axis].at(if self.goes_round(axis) { 0.0 } else { 0.5 })
        };
        DVec2::new(inside(0), inside(1))
    }

    /// The shift that leaves most of the loop's stored pcurves as they are, or else brings it into the domain.
    fn placement(&self, outer: &Loop) -> DVec2 {
        let stored = outer.edges.iter().filter(|edge| self.pcurves[edge.pcurve].stored.is_some());
        let mut shifts: Vec<_> =
            stored.map(|edge| self.space.whole_periods(-edge.shift) + 0.0).collect();
        shifts.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        let centre = DVec2::from(self.space.domains.map(|domain| domain.at(0.5)));
        let centred = self.space.whole_periods(centre - outer.centre());
        let commonest =
            shifts.chunk_by(|a, b| a == b).max_by_key(|same| (same.len(), same[0] == centred));
        let is_free = self.space.periods == [self.surface.u_period(), self.surface.v_period()];
        commonest.filter(|_| is_free).map_or(centred, |same| same[0])
    }

    /// Lays the seam between a lower and an upper ring. Where one is missing, the pole beyond `height` stands in.
    fn join(
        &mut self,
        loops: &mut Vec<Loop>,
        axis: usize,
        rings: [Option<usize>; 2],
        height: f64,
    ) -> Result<()> {
        let end = |side: usize| {
            let pole =
                || self.pole_beyond(axis, height, side == 1).map(|(pole, at)| End::Pole(pole, at));
            rings[side].map(End::Loop).or_else(pole).ok_or(Incomplete::Unbounded)
        };
        let ends = [end(0)?, end(1)?];
        let vertices = rings.iter().flatten().flat_map(|&ring| {
            loops[ring].edges.iter().take(MOST_LINES).map(|edge| self.uv_at(edge, 0.0)[axis])
        });
        let values = self.clear_values(loops, axis).into_iter().chain(vertices);
        let routes = values.filter_map(|value| self.route(loops, self.line(axis, value), ends));
        let best = routes.min_by(|a, b| a.cost.total_cmp(&b.cost)).ok_or(Incomplete::NoSeam)?;
        self.lay(loops, &best)
    }

    fn line(&self, axis: usize, value: f64) -> IsoLine {
        IsoLine { axis, value, width: LEAN * self.extent(axis) }
    }

    /// The start of the domain, and the middles of the widest gaps between the holes' boxes.
    fn clear_values(&self, loops: &[Loop], axis: usize) -> Vec<f64> {
        let (period, holes) =
            (self.extent(axis), loops.iter().filter(|boundary_loop| !boundary_loop.is_ring()));
        let span = |hole: &Loop| {
            let first = hole.bounds[0][axis].rem_euclid(period);
            Interval::new(first, first + (hole.bounds[1] - hole.bounds[0])[axis])
        };
        let mut spans: Vec<_> = holes.map(span).collect();
        spans.sort_by(|a, b| a.first.total_cmp(&b.first));
        let mut reached =
            spans.iter().fold(f64::MIN, |reached, span| reached.max(span.last - period));
        let mut gaps = Vec::new();
        for span in spans {
            gaps.push(Interval::new(reached, span.first));
            reached = reached.max(span.last);
        }
        gaps.sort_by(|a, b| b.length().total_cmp(&a.length()));
        let middles = gaps.into_iter().take(MOST_LINES).map(|gap| gap.at(0.5));
        [self.space.domains[axis].first].into_iter().chain(middles).collect()
    }

    /// The first of the two seams of a surface that goes round both ways, which leaves two rings.
    fn cut_torus(&mut self, loops: &mut Vec<Loop>) -> Result<()> {
        let clear = |axis: usize| {
            let mut lines =
                self.clear_values(loops, axis).into_iter().map(|value| self.line(axis, value));
            lines.find(|&line| !loops.iter().any(|hole| self.may_meet(hole, line)))
        };
        let route = match clear(0) {
            Some(line) => {
                let height = clear(1).map_or(self.space.domains[1].first, |line| line.value);
                let point = self.space.surface().point(DVec2::new(line.value, height));
                let rise = self.extent(1);
                let place = Place::Node(self.add_node(Origin::New, point, CONFUSION));
                let span =
                    [height, height + rise].map(|height| Contact { place, offset: 0.0, height });
                Route { line, spans: vec![span], loops: Vec::new(), cost: 0.0 }
            }
            None => {
                let line = self.line(0, loops[0].centre().x);
                self.route(loops, line, [End::Loop(0); 2]).ok_or(Incomplete::NoSeam)?
            }
        };
        self.lay(loops, &route)
    }

    fn route(&self, loops: &[Loop], line: IsoLine, [lower, upper]: [End; 2]) -> Option<Route> {
        let contacts: Vec<_> =
            loops.iter().map(|boundary_loop| self.contacts(boundary_loop, line)).collect();
        let on_pole = |pole, height| Contact { place: Place::Pole(pole), offset: 0.0, height };
        let mut route = Route { line, spans: Vec::new(), loops: Vec::new(), cost: 0.0 };
        let mut from = match lower {
            End::Loop(ring) => highest(&contacts[ring]).inspect(|_| route.loops.push(ring))?,
            End::Pole(pole, height) => on_pole(pole, height),
        };
        let is_upper = |index: usize| matches!(upper, End::Loop(ring) if ring == index);
        loop {
            let ahead =
                (0..loops.len()).filter(|index| is_upper(*index) || !route.loops.contains(index));
            let ahead = ahead.flat_map(|index| {
                contacts[index].iter().map(move |&contact| (Some(index), contact))
            });
            let pole = if let End::Pole(pole, height) = upper {
                Some(on_pole(pole, height))
            } else {
                None
            };
            let (rise, met, to) = ahead
                .chain(pole.map(|pole| (None, pole)))
                .filter_map(|(index, to)| {
                    Some((self.rise(line, from.height, to.height)?, index, to))
                })
                .min_by(|a, b| a.0.total_cmp(&b.0))?;
            route.spans.push([from, Contact { height: from.height + rise, ..to }]);
            route.loops.extend(met.filter(|index| !route.loops.contains(index)));
            let Some(hole) = met.filter(|&index| !is_upper(index)) else { break };
            from = highest(&contacts[hole])?;
            route.cost += if contacts[hole].len() > 1 { COST_OF_HOLE } else { COST_OF_GRAZING };
        }
        let is_cut = |contact: &&Contact| matches!(contact.place, Place::Edge { .. });
        let cuts = route.spans.iter().flatten().filter(is_cut).count();
        let overhangs = contacts.iter().flatten().filter(is_cut).count().saturating_sub(cuts);
        let is_grazed =
            |index: &usize| !route.loops.contains(index) && self.may_meet(&loops[*index], line);
        let lean =
            route.spans.iter().map(|[from, to]| (to.offset - from.offset).abs()).sum::<f64>();
        let distance = self.offset(line, self.space.domains[line.axis].first).abs();
        route.cost += COST_OF_CUT * cuts as f64
            + COST_OF_OVERHANG * overhangs as f64
            + COST_OF_GRAZING * (0..loops.len()).filter(is_grazed).count() as f64
            + COST_OF_LEANING * lean / line.width
            + COST_OF_DISTANCE * distance / self.extent(line.axis);
        Some(route)
    }

    /// Replaces the loops that the route joins by those that they form with its seam edges.
    fn lay(&mut self, loops: &mut Vec<Loop>, route: &Route) -> Result<()> {
        let joined = route.loops.iter().flat_map(|&index| &loops[index].edges);
        let mut edges: Vec<_> = joined.filter(|edge| !edge.is_on_pole).copied().collect();
        for span in &route.spans {
            let ends = [self.node_at(&mut edges, span[0])?, self.node_at(&mut edges, span[1])?];
            let seam = self.seam_edge(route.line, *span, ends)?;
            edges.extend([seam, seam.flipped()]);
        }
        let mut kept = (0..).map(|index| !route.loops.contains(&index));
        loops.retain(|_| kept.next() == Some(true));
        loops.splice(0..0, self.chain(&edges)?);
        Ok(())
    }

    fn node_at(&mut self, edges: &mut Vec<LoopEdge>, contact: Contact) -> Result<usize> {
        match contact.place {
            Place::Node(node) => Ok(node),
            Place::Edge { pcurve, t } => self.node_on(edges, pcurve, t),
            Place::Pole(index) => {
                let pole = self.space.poles[index];
                let uv = DVec2::splat(pole.value);
                let is_on_it = |node: &usize| {
                    self.pole_at(*node, uv).is_some_and(|found| found.point == pole.point)
                };
                let known = (0..self.nodes.len()).find(is_on_it);
                Ok(known.unwrap_or_else(|| self.add_node(Origin::New, pole.point, CONFUSION)))
            }
        }
    }

    fn seam_edge(
        &mut self,
        line: IsoLine,
        span: [Contact; 2],
        ends: [usize; 2],
    ) -> Result<LoopEdge> {
        let (axis, surface) = (line.axis, self.space.surface());
        let heights = if self.space.periods[1 - axis].is_some() {
            Interval::UNBOUNDED
        } else {
            [surface.u_domain(), surface.v_domain()][1 - axis]
        };
        let range = Interval::new(heights.clamp(span[0].height), heights.clamp(span[1].height));
        let uv = |offset: f64, height: f64| {
            let uv = DVec2::new(line.value + offset, height);
            if axis == 0 { uv } else { DVec2::new(uv.y, uv.x) }
        };
        // It leans only where the upright line would miss a vertex.
        let is_held = |offset: f64| {
            (0..2).all(|end| {
                let [slanted, upright] =
                    [span[end].offset, offset].map(|by| surface.point(uv(by, span[end].height)));
                slanted.distance(upright) <= self.nodes[ends[end]].tolerance
            })
        };
        let pcurve = match [0.0, span[0].offset, span[1].offset].into_iter().find(|&by| is_held(by))
        {
            Some(offset) => Curve2d::line(uv(offset, 0.0), DVec2::AXES[1 - axis])?,
            None => Curve2d::straight(
                range,
                [uv(span[0].offset, range.first), uv(span[1].offset, range.last)],
            )?,
        };
        let (curve, _) = surface.lift(&pcurve, range, self.fit(CONFUSION))?;
        self.curves.push(Cow::Owned(curve));
        let curve = Some(self.curves.len() - 1);
        let segment =
            self.add_segment(Segment { edge: None, curve, range, ends, tolerance: CONFUSION });
        self.additions.seams += 1;
        Ok(LoopEdge::new(segment, self.add_pcurve(pcurve, None)))
    }
}
