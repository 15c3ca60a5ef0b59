//! The finished boundary of one face: its pcurves in place, and the gaps that tolerances must cover.

use glam::DVec2;

use super::boundary::{Boundary, Loop, LoopEdge, Node, Segment};
use super::{Additions, Incomplete, Result};
use crate::geom::{Curve, Curve2d, Surface, largest_distance};
use crate::topo::{Face, Id, Orientation, Wire};

/// A pcurve may overrun the closure of a surface that is not periodic by this share of the domain.
const OVERRUN: f64 = 1e-6;

pub(super) struct Plan {
    /// Forward and unplaced.
    pub face: Face,
    /// What takes the place of its surface, if anything.
    pub surface: Option<Surface>,
    /// Each with the largest gap that was measured at it.
    pub nodes: Vec<(Node, f64)>,
    pub segments: Vec<PlannedSegment>,
    /// The wires of each face that it becomes.
    pub regions: Vec<Vec<PlannedWire>>,
    pub additions: Additions,
}

pub(super) struct PlannedSegment {
    pub segment: Segment,
    /// That of a new edge, unless it is degenerated.
    pub curve: Option<Curve>,
    /// Of the forward and the reversed use.
    pub pcurves: [Option<PlannedPcurve>; 2],
    pub deviation: f64,
    pub is_used: bool,
}

pub(super) enum PlannedPcurve {
    Stored(Id<Curve2d>),
    New(Curve2d),
}

pub(super) struct PlannedWire {
    /// The given wire, if it can stay.
    pub kept: Option<Wire>,
    /// Segments, in order.
    pub edges: Vec<(usize, Orientation)>,
}

impl Boundary<'_> {
    pub fn into_plan(
        mut self,
        face: &Face,
        regions: Vec<Vec<Loop>>,
        max_tolerance: f64,
    ) -> Result<Plan> {
        self.additions.regions = regions.len();
        self.additions.made_periodic =
            regions.iter().flatten().any(|boundary_loop| self.crosses_closure(boundary_loop));
        let planned = |segment: &Segment| PlannedSegment {
            segment: segment.clone(),
            curve: None,
            pcurves: [None, None],
            deviation: 0.0,
            is_used: false,
        };
        let mut segments: Vec<_> = self.segments.iter().map(planned).collect();
        let mut gaps = vec![0.0; self.nodes.len()];
        let (wires, uses) = self.planned_wires(&regions);
        for edge in uses {
            self.measure(&edge, &mut segments[edge.segment], &mut gaps)?;
        }
        let needs = segments.iter().map(|planned| (planned.deviation, planned.segment.tolerance));
        let needs =
            needs.chain(gaps.iter().zip(&self.nodes).map(|(&gap, node)| (gap, node.tolerance)));
        let worst =
            needs.filter(|(need, has)| need > has).fold(0.0, |worst, (need, _)| need.max(worst));
        if worst > max_tolerance {
            return Err(Incomplete::TooFar(worst));
        }
        let keeps_wires = self.additions.rewound == 0
            && matches!(&wires[..], [only] if only.len() == self.wires.len() && only.iter().all(|wire| wire.kept.is_some()));
        self.additions.rechained = !keeps_wires;
        self.additions.gap = (worst > 0.0).then_some(worst);
        Ok(Plan {
            face: face.clone(),
            surface: self.additions.made_periodic.then(|| self.space.surface().clone()),
            nodes: self.nodes.into_iter().zip(gaps).collect(),
            segments,
            regions: wires,
            additions: self.additions,
        })
    }

    /// Whether the loop needs a period that only the surface's periodic form has.
    fn crosses_closure(&self, boundary_loop: &Loop) -> bool {
        let given = self.surface.untrimmed();
        [(given.u_period(), given.u_domain()), (given.v_period(), given.v_domain())]
            .into_iter()
            .enumerate()
            .filter(|(axis, (period, _))| period.is_none() && self.space.periods[*axis].is_some())
            .any(|(axis, (_, domain))| {
                let overrun = (domain.first - boundary_loop.bounds[0][axis])
                    .max(boundary_loop.bounds[1][axis] - domain.last);
                overrun > OVERRUN * domain.length()
            })
    }

    /// The wires of each region, and all their edges. Internal edges stay with their wire, in the region around them.
    fn planned_wires(&self, regions: &[Vec<Loop>]) -> (Vec<Vec<PlannedWire>>, Vec<LoopEdge>) {
        let sense = |edge: &LoopEdge| {
            if edge.reversed { Orientation::Reversed } else { Orientation::Forward }
        };
        let planned = |boundary_loop: &Loop| {
            let LoopEdge { wire, is_flipped, .. } = boundary_loop.edges[0];
            let is_alike = |edge: &LoopEdge| {
                edge.is_intact && (edge.wire, edge.is_flipped) == (wire, is_flipped)
            };
            let given = wire.map(|wire| &self.wires[wire]);
            let given = given.filter(|given| {
                boundary_loop.edges.len() == given.count && boundary_loop.edges.iter().all(is_alike)
            });
            let kept = given
                .map(|given| if is_flipped { given.wire.reversed() } else { given.wire.clone() });
            PlannedWire {
                kept,
                edges: boundary_loop.edges.iter().map(|edge| (edge.segment, sense(edge))).collect(),
            }
        };
        let mut wires: Vec<Vec<_>> =
            regions.iter().map(|loops| loops.iter().map(planned).collect()).collect();
        let mut uses: Vec<_> = regions
            .iter()
            .flatten()
            .flat_map(|boundary_loop| &boundary_loop.edges)
            .copied()
            .collect();
        for (number, given) in
            self.wires.iter().enumerate().filter(|(_, wire)| !wire.inner.is_empty())
        {
            let mut around = 0;
            for (_, edge) in &given.inner {
                let point = self.uv_at(edge, 0.5);
                let fits = regions.iter().enumerate().filter_map(|(region, loops)| {
                    let by = self.shift_into(loops.first()?, point)?;
                    Some((!loops[0].encloses(point + by), region, by))
                });
                let (_, region, shift) =
                    fits.min_by_key(|fit| fit.0).unwrap_or((true, 0, DVec2::ZERO));
                around = region;
                uses.push(LoopEdge { shift, ..*edge });
            }
            let edges =
                given.inner.iter().map(|(edge, loop_edge)| (loop_edge.segment, edge.orientation()));
            let is_host = |boundary_loop: &Loop| {
                boundary_loop.edges.iter().any(|edge| edge.wire == Some(number))
            };
            let mut hosts = regions.iter().flatten().zip(wires.iter_mut().flatten());
            match hosts.find(|(boundary_loop, _)| is_host(boundary_loop)) {
                Some((_, host)) => host.edges.extend(edges),
                None => {
                    let kept = (given.count == 0).then(|| given.wire.clone());
                    wires[around].push(PlannedWire { kept, edges: edges.collect() });
                }
            }
        }
        (wires, uses)
    }

    /// Puts the pcurve of one use into its segment, with the gaps that come with it.
    fn measure(
        &mut self,
        edge: &LoopEdge,
        planned: &mut PlannedSegment,
        gaps: &mut [f64],
    ) -> Result<()> {
        let (draft, segment) = (&self.pcurves[edge.pcurve], &self.segments[edge.segment]);
        let (curve, range) = (segment.curve.map(|curve| &*self.curves[curve]), segment.range);
        let is_first_use = !std::mem::replace(&mut planned.is_used, true);
        let shift = self.space.whole_periods(edge.shift);
        let slot = &mut planned.pcurves[usize::from(edge.reversed)];
        if let Some(id) = draft.stored.filter(|_| shift == DVec2::ZERO) {
            *slot = Some(PlannedPcurve::Stored(id));
            if !self.additions.made_periodic {
                return Ok(());
            }
        }
        let surface =
            if self.additions.made_periodic { self.space.surface() } else { self.surface };
        let shifted = (shift != DVec2::ZERO).then(|| draft.curve.translated(shift)).transpose()?;
        let pcurve = shifted.as_ref().unwrap_or(&draft.curve);
        let image = |t: f64| surface.point(pcurve.point(t));
        let is_as_measured =
            self.space.periods == [surface.untrimmed().u_period(), surface.untrimmed().v_period()];
        let deviation = match (curve, draft.deviation.filter(|_| is_as_measured)) {
            (Some(_), _)
                if draft.stored.is_some() && is_as_measured && !self.additions.made_periodic =>
            {
                0.0
            }
            (Some(_), Some(deviation)) => deviation,
            (Some(curve), None) => surface.deviation(curve, pcurve, range),
            (None, _) if edge.is_on_pole => {
                let point = self.nodes[segment.ends[0]].point;
                largest_distance(|t| image(t).distance(point), &[range.first, range.last])
            }
            (None, _) => 0.0,
        };
        planned.deviation = planned.deviation.max(deviation);
        for (node, t) in segment.ends.into_iter().zip([range.first, range.last]) {
            let ends = curve.map(|curve| curve.point(t)).into_iter().chain([image(t)]);
            gaps[node] =
                ends.fold(gaps[node], |gap, end| gap.max(end.distance(self.nodes[node].point)));
        }
        // A plane needs no pcurve.
        let is_implied = draft.stored.is_none() && surface.plane_frame().is_some();
        if slot.is_none() && !is_implied {
            *slot = Some(PlannedPcurve::New(pcurve.clone()));
            match (&segment.edge, draft.stored) {
                (Some(_), Some(_)) => self.additions.shifted += 1,
                (Some(_), None) => self.additions.pcurves += usize::from(is_first_use),
                (None, _) => self.additions.degenerated += usize::from(edge.is_on_pole),
            }
        }
        if segment.edge.is_none() && is_first_use {
            planned.curve = curve.cloned();
        }
        Ok(())
    }
}
