//! Which loops bound one region of the surface, and which way each must run.

use glam::DVec2;

use super::boundary::{Boundary, Loop};
use super::contact::{IsoLine, POLYGON_MARGIN, highest};
use super::{Incomplete, Result};
use crate::geom::PARAMETER_CONFUSION;
use crate::topo::DisjointSets;

/// The most periods in which a hole is looked for inside an outer loop.
const MOST_PERIODS: f64 = 1024.0;

/// The parameter that a ring goes round: once, if there is a choice.
pub(super) fn ring_axis(ring: &Loop) -> usize {
    let turns = ring.winding.abs();
    usize::from(turns.x == 0.0 || turns.x > 1.0 && turns.y == 1.0)
}

/// A ring's mean height.
fn level(ring: &Loop, axis: usize) -> f64 {
    let strips =
        ring.points.windows(2).map(|at| (at[1] - at[0])[axis] * at[0].midpoint(at[1])[1 - axis]);
    strips.sum::<f64>() / (ring.points[ring.points.len() - 1] - ring.points[0])[axis]
}

impl Boundary<'_> {
    /// The nearest pole above or below a height, on a surface that goes round `axis`, and its height.
    pub fn pole_beyond(&self, axis: usize, height: f64, above: bool) -> Option<(usize, f64)> {
        let (line, domain) =
            (IsoLine { axis, value: 0.0, width: 0.0 }, self.space.domains[1 - axis]);
        let poles = self.space.poles.iter().enumerate().filter(|(_, pole)| {
            let outside = (domain.clamp(pole.value) - pole.value).abs();
            pole.fixed != axis
                && (outside <= PARAMETER_CONFUSION || self.space.periods[1 - axis].is_some())
        });
        let steps = poles.filter_map(|(index, pole)| {
            let [from, to] = if above { [height, pole.value] } else { [pole.value, height] };
            Some((index, self.rise(line, from, to)?))
        });
        let (index, step) = steps.min_by(|a, b| a.1.total_cmp(&b.1))?;
        Some((index, if above { height + step } else { height - step }))
    }

    /// Whether the surface as it was given goes all the way round in this parameter.
    pub fn goes_round(&self, axis: usize) -> bool {
        let length = self.space.domains[axis].length();
        self.space.periods[axis].is_some_and(|period| length >= period - PARAMETER_CONFUSION)
    }

    /// The parameter that the surface goes round between two poles, with `uv` between them.
    pub fn axis_between_poles(&self, uv: DVec2) -> Option<usize> {
        let is_closed = |axis: usize, above| self.pole_beyond(axis, uv[1 - axis], above).is_some();
        (0..2)
            .find(|&axis| self.goes_round(axis) && is_closed(axis, true) && is_closed(axis, false))
    }

    /// Whether the surface around `uv` has no border, so that holes alone can bound a face.
    pub fn is_closed_around(&self, uv: DVec2) -> bool {
        self.goes_round(0) && self.goes_round(1) || self.axis_between_poles(uv).is_some()
    }

    /// The whole periods that take a point of this box into the loop, or at least into its box.
    pub fn shift_into(&self, outer: &Loop, point: DVec2) -> Option<DVec2> {
        let half = (outer.bounds[1] - outer.bounds[0]) * (0.5 + POLYGON_MARGIN);
        let nearest = self.space.whole_periods(outer.centre() - point);
        let [us, vs] = [0, 1].map(|axis| {
            let period = self.space.periods[axis];
            let most =
                period.map_or(0.0, |period| (half[axis] / period).ceil().min(MOST_PERIODS)) as i32;
            (-most..=most).map(move |turn| f64::from(turn) * period.unwrap_or(0.0))
        });
        let shifts = us.flat_map(|u| vs.clone().map(move |v| nearest + DVec2::new(u, v)));
        let shifts: Vec<_> =
            shifts.filter(|&by| (point + by - outer.centre()).abs().cmple(half).all()).collect();
        match shifts[..] {
            [] => None,
            [only] => Some(only),
            _ => Some(shifts.into_iter().find(|&by| outer.encloses(point + by)).unwrap_or(nearest)),
        }
    }

    /// A point of the loop that is no vertex.
    pub fn probe(&self, boundary_loop: &Loop) -> DVec2 {
        self.uv_at(&boundary_loop.edges[0], 0.5)
    }

    /// The loops of one region, with those reversed that cannot bound it as they run.
    pub fn wound_as_one_region(&mut self, mut loops: Vec<Loop>) -> Result<Vec<Loop>> {
        let rings: Vec<usize> = (0..loops.len()).filter(|&index| loops[index].is_ring()).collect();
        for index in self.wrong_rings(&loops, &rings)? {
            loops[index] = self.reversed(&loops[index])?;
        }
        let by_size = |a: &usize, b: &usize| loops[*a].area.abs().total_cmp(&loops[*b].area.abs());
        let largest = (0..loops.len()).max_by(by_size).filter(|_| !loops.iter().any(Loop::is_ring));
        let outer = largest.filter(|&index| {
            let boundary_loop = &loops[index];
            let holds = |(other, inner): (usize, &Loop)| {
                let probe = self.probe(inner);
                other != index
                    && self
                        .shift_into(boundary_loop, probe)
                        .is_some_and(|by| boundary_loop.encloses(probe + by))
            };
            boundary_loop.is_outer()
                || !self.is_closed_around(boundary_loop.centre())
                || loops.iter().enumerate().any(holds)
        });
        for (index, boundary_loop) in loops.iter_mut().enumerate() {
            if !boundary_loop.is_ring()
                && boundary_loop.area != 0.0
                && boundary_loop.is_outer() != (Some(index) == outer)
            {
                *boundary_loop = self.reversed(boundary_loop)?;
            }
        }
        Ok(loops)
    }

    fn wrong_rings(&self, loops: &[Loop], rings: &[usize]) -> Result<Vec<usize>> {
        let Some(&first) = rings.first() else { return Ok(Vec::new()) };
        let axis = ring_axis(&loops[first]);
        let is_lower = |ring: usize| loops[ring].is_lower(axis);
        match *rings {
            [only] => {
                let has_pole =
                    |above| self.pole_beyond(axis, level(&loops[only], axis), above).is_some();
                match (has_pole(is_lower(only)), has_pole(!is_lower(only))) {
                    (true, _) => Ok(Vec::new()),
                    (false, true) => Ok(vec![only]),
                    (false, false) => Err(Incomplete::Unbounded),
                }
            }
            [a, b] if self.space.periods[1 - axis].is_none() => {
                let a_is_lower = level(&loops[a], axis) < level(&loops[b], axis);
                let due = [(a, a_is_lower), (b, !a_is_lower)].into_iter();
                Ok(due
                    .filter(|&(ring, lower)| is_lower(ring) != lower)
                    .map(|(ring, _)| ring)
                    .collect())
            }
            [a, b] if is_lower(a) != is_lower(b) => Ok(Vec::new()),
            [_, _] => Err(Incomplete::Unbounded),
            _ => Err(Incomplete::SeveralRegions),
        }
    }

    /// The loops of each region. A ray that goes up from the top of a hole or of a lower ring runs through material, so
    /// the first loop that it meets bounds the same region.
    pub fn regions(&self, loops: Vec<Loop>) -> Vec<Vec<Loop>> {
        let axis = loops.iter().find(|boundary_loop| boundary_loop.is_ring()).map_or(0, ring_axis);
        // The last member is the region that no outer loop or ring bounds from above.
        let (mut sets, rest) = (DisjointSets::new(loops.len() + 1), loops.len());
        let is_top = |boundary_loop: &Loop| {
            boundary_loop.is_outer() || boundary_loop.is_ring() && !boundary_loop.is_lower(axis)
        };
        for (index, _) in
            loops.iter().enumerate().filter(|(_, boundary_loop)| !is_top(boundary_loop))
        {
            let above = self.loop_above(&loops, index, axis);
            above.iter().for_each(|&above| _ = sets.join(index, above));
        }
        let mut has_top = vec![false; rest + 1];
        (0..rest)
            .filter(|&index| is_top(&loops[index]))
            .for_each(|index| has_top[sets.find(index)] = true);
        let open: Vec<_> = (0..rest).filter(|&index| !has_top[sets.find(index)]).collect();
        open.into_iter().for_each(|index| _ = sets.join(index, rest));

        let mut regions = vec![Vec::new(); rest.max(1)];
        loops
            .into_iter()
            .enumerate()
            .for_each(|(index, boundary_loop)| regions[sets.find(index)].push(boundary_loop));
        regions.retain(|region| !region.is_empty() || rest == 0);
        regions
    }

    fn loop_above(&self, loops: &[Loop], index: usize, axis: usize) -> Option<usize> {
        /// Where on its highest chord a ray leaves a loop: at no simple fraction, so as to miss other loops' vertices.
        const ALONG_CHORD: f64 = 0.437_281;
        /// The share of a loop's width below which a chord may be only the gap between two of its edges.
        const NARROWEST_CHORD: f64 = 1e-6;
        let Loop { points, bounds: [low, high], .. } = &loops[index];
        let least = PARAMETER_CONFUSION.max(NARROWEST_CHORD * (high - low)[axis]);
        let across = points.windows(2).filter(|at| (at[1] - at[0])[axis].abs() > least);
        let starts = across.map(|at| at[0].lerp(at[1], ALONG_CHORD));
        let start = starts.max_by(|a, b| a[1 - axis].total_cmp(&b[1 - axis]))?;
        let line = IsoLine { axis, value: start[axis], width: 0.0 };
        let from = highest(&self.contacts(&loops[index], line))?.height;
        let others = loops.iter().enumerate().filter(|&(other, _)| other != index);
        let rises = others.flat_map(|(other, boundary_loop)| {
            let contacts = self.contacts(boundary_loop, line).into_iter();
            contacts
                .filter_map(move |contact| Some((self.rise(line, from, contact.height)?, other)))
        });
        rises.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, other)| other)
    }
}
