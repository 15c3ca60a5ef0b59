//! Whether a wire that closes in space also closes in (u,v).

use glam::{DVec2, DVec3, dvec2};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::CheckedFace;
use crate::check::fault::{Fault, Faults};
use crate::check::wire::{Chain, Link};
use crate::check::{Code, Severity};
use crate::geom::{CONFUSION, FreeStarts};
use crate::topo::{DisjointSets, Edge, Pcurve, Result};

/// OpenCASCADE forgives a gap below this share of the surface's domain, whatever the tolerances.
const FORGIVEN_SHARE: f64 = 0.01;

/// How many loops at one vertex are compared, and how many repairs are tried. More would take quadratic time.
const MOST_TRIALS: usize = 32;

/// The step in (u,v) from the end of one edge to the start of the next.
#[derive(Clone, Copy, Debug)]
struct Gap {
    from: DVec2,
    to: DVec2,
    vertex: usize,
}

impl Gap {
    fn width(&self) -> f64 {
        self.from.distance(self.to)
    }
}

/// Where each link starts and ends.
type Ends = SmallVec<[[DVec2; 2]; 8]>;

/// Says whether the wire passed.
pub(super) fn check(
    checked: &CheckedFace<'_>,
    chain: &Chain,
    pcurves: &[Pcurve<'_>],
    faults: &mut Faults,
) -> Result<bool> {
    let ends_of = |(link, pcurve): (&Link, &Pcurve<'_>)| {
        let [first, last] = [pcurve.range().first, pcurve.range().last].map(|t| pcurve.point(t));
        if link.edge.is_reversed() { [last, first] } else { [first, last] }
    };
    let ends: Ends = chain.links.iter().zip(pcurves).map(ends_of).collect();
    let closure = Closure::new(checked, chain)?;
    let Err(gap) = closure.join(&ends) else { return Ok(true) };
    let is_overlooked = closure.is_overlooked(&ends);
    closure.explain(gap, &ends, faults)?.graded(if is_overlooked {
        Severity::Warning
    } else {
        Severity::Error
    });
    Ok(is_overlooked)
}

struct Closure<'a> {
    checked: &'a CheckedFace<'a>,
    chain: &'a Chain,
    tolerances: SmallVec<[f64; 8]>,
    forgiven: DVec2,
}

impl<'a> Closure<'a> {
    fn new(checked: &'a CheckedFace<'a>, chain: &'a Chain) -> Result<Self> {
        let surface = checked.surface.stored_geometry();
        let tolerances = chain.vertices.iter().map(|vertex| checked.model.tolerance(vertex));
        let forgiven =
            FORGIVEN_SHARE * dvec2(surface.u_domain().length(), surface.v_domain().length());
        Ok(Self { checked, chain, tolerances: tolerances.collect::<Result<_>>()?, forgiven })
    }

    /// The widest step in u or v that the vertex's tolerance covers.
    fn allowed(&self, gap: Gap) -> f64 {
        let (_, du, dv) = self.checked.surface.d1(gap.from.midpoint(gap.to));
        let speed =
            |derivative: DVec3| Some(derivative.length()).filter(|&speed| speed > CONFUSION);
        let slowest = speed(du).into_iter().chain(speed(dv)).reduce(f64::min).unwrap_or(1.0);
        2.0 * self.tolerances[gap.vertex] / slowest
    }

    fn is_small(&self, gap: Gap) -> bool {
        let step = (gap.to - gap.from).abs();
        step.cmplt(self.forgiven).all() || step.max_element() < self.allowed(gap)
    }

    /// Leads each edge on to the nearest that starts at its end vertex. Fails with a gap that keeps them from forming
    /// one loop.
    fn join(&self, ends: &Ends) -> Result<(), Gap> {
        let mut starts = FreeStarts::new(self.links_by_vertex(0));
        let gap =
            |vertex, from: usize, to: usize| Gap { from: ends[from][1], to: ends[to][0], vertex };
        let mut loops = DisjointSets::new(ends.len());
        let mut joints = SmallVec::<[_; 8]>::new();
        for (vertex, from) in self.links_by_vertex(1) {
            let mut take = || starts.take_nearest(vertex, |to| gap(vertex, from, to).width());
            let Some(to) = take() else { continue };
            if !self.is_small(gap(vertex, from, to)) {
                // An edge that is closed in space is nearest to its own start, which says nothing about the gap.
                return Err(gap(vertex, from, if to == from { take().unwrap_or(to) } else { to }));
            }
            loops.join(from, to);
            joints.push((vertex, from, to));
        }
        // Loops that touch in (u,v) are one; loops that share a vertex only in space are not.
        let mut apart = SmallVec::<[_; 4]>::new();
        for (index, &(vertex, from, _)) in joints.iter().enumerate() {
            let others = joints[index + 1..].iter().take_while(|joint| joint.0 == vertex);
            for &(.., to) in others.take(MOST_TRIALS) {
                if loops.find(from) == loops.find(to) {
                    continue;
                }
                if self.is_small(gap(vertex, from, to)) {
                    loops.join(from, to);
                } else {
                    apart.push((vertex, from, to));
                }
            }
        }
        let left = apart.into_iter().find(|&(_, from, to)| loops.find(from) != loops.find(to));
        left.map_or(Ok(()), |(vertex, from, to)| Err(gap(vertex, from, to)))
    }

    /// OpenCASCADE follows the wire from its first edge for as many steps as it has distinct edges, and then looks only
    /// at the joint that closes it. So it misses a late gap in a wire with a seam, such as a cone's missing degenerated
    /// edge.
    fn is_overlooked(&self, ends: &Ends) -> bool {
        let links = &self.chain.links;
        let distinct: FxHashSet<Edge> =
            self.chain.boundary().map(|link| link.edge.forward()).collect();
        let leaving = self.links_by_vertex(0);
        let Some(&(vertex, start)) = leaving.iter().min_by_key(|way| way.1) else { return false };
        let (count, mut current, mut starts) = (leaving.len(), start, FreeStarts::new(leaving));
        starts.take(vertex, start);
        for step in 1..=count {
            let Some(vertex) = links[current].ends[1] else { return false };
            let gap = |to: usize| Gap { from: ends[current][1], to: ends[to][0], vertex };
            if step == count {
                return count > distinct.len() && self.is_small(gap(start));
            }
            match starts.take_nearest(vertex, |to| gap(to).width()) {
                Some(next) if step >= distinct.len() || self.is_small(gap(next)) => current = next,
                _ => return false,
            }
        }
        false
    }

    /// The boundary's links after the vertex at their start (0) or end (1), in order.
    fn links_by_vertex(&self, side: usize) -> SmallVec<[(usize, usize); 8]> {
        let boundary = self.chain.links.iter().enumerate().filter(|(_, link)| link.is_boundary());
        let mut list: SmallVec<[_; 8]> =
            boundary.filter_map(|(number, link)| Some((link.ends[side]?, number))).collect();
        list.sort_unstable();
        list
    }

    fn explain<'f>(&self, gap: Gap, ends: &Ends, faults: &'f mut Faults) -> Result<&'f mut Fault> {
        let Chain { wire, links, vertices, .. } = self.chain;
        if let Some((code, link)) = self.repair(gap, ends) {
            return Ok(faults.add(code).on(&links[link].edge));
        }
        let (surface, vertex) =
            (self.checked.surface.stored_geometry().untrimmed(), &vertices[gap.vertex]);
        let step = gap.to - gap.from;
        let periods = dvec2(surface.u_period().unwrap_or(0.0), surface.v_period().unwrap_or(0.0));
        let turns =
            DVec2::select(periods.cmpgt(DVec2::ZERO), (step / periods).round(), DVec2::ZERO);
        let is_periodic =
            turns != DVec2::ZERO && self.is_small(Gap { to: gap.to - turns * periods, ..gap });
        let axis =
            usize::from(if is_periodic { turns.x == 0.0 } else { step.x.abs() < self.forgiven.x });
        let (name, count) = (["u", "v"][axis], turns[axis].abs());
        let (code, text) = if is_periodic {
            let unit = if count == 1.0 { "whole period" } else { "whole periods" };
            (Code::PeriodGap, format!("the wire jumps by {count} {unit} in {name} at {{0}}"))
        } else {
            (Code::UvGap, format!("the wire closes in space but jumps in {name} at {{0}}"))
        };
        Ok(faults
            .add(code)
            .on(wire)
            .at(self.checked.model.point(vertex)?)
            .measuring(step[axis].abs(), self.allowed(gap).max(self.forgiven[axis]))
            .saying(text, &[vertex]))
    }

    /// A seam whose swapping, or a closed edge whose reversal, would close the wire.
    fn repair(&self, gap: Gap, ends: &Ends) -> Option<(Code, usize)> {
        let links = &self.chain.links;
        let suspects =
            (0..links.len()).filter(|&link| links[link].ends.contains(&Some(gap.vertex)));
        let backwards = |link: usize| [ends[link][1], ends[link][0]];
        let repairs = suspects.take(MOST_TRIALS).filter_map(|link| {
            let (opposite, mut changed) = (links[link].edge.reversed(), ends.clone());
            let code = if let Some(twin) = links.iter().position(|other| other.edge == opposite) {
                (changed[link], changed[twin]) = (backwards(twin), backwards(link));
                Code::SwappedSeam
            } else if links[link].ends[0] == links[link].ends[1] {
                changed[link] = backwards(link);
                Code::FlippedEdge
            } else {
                return None;
            };
            self.join(&changed).is_ok().then_some((code, link))
        });
        repairs.min()
    }
}
