//! Where a loop meets an iso-line of the (u,v) plane, in any of its periods.

use glam::DVec2;

use super::boundary::{Boundary, Loop, LoopEdge};
use crate::geom::{Interval, root};

/// A loop's polygon is taken to hold it when it is widened by this share of its size.
pub(super) const POLYGON_MARGIN: f64 = 0.02;

/// The most periods of one chord whose crossings are found.
const MOST_PERIODS: usize = 1 << 12;

/// The line on which the parameter `axis` has this value. *Up* is along it, towards greater values of the other.
#[derive(Clone, Copy)]
pub(super) struct IsoLine {
    pub axis: usize,
    pub value: f64,
    /// A vertex this near is on the line.
    pub width: f64,
}

#[derive(Clone, Copy)]
pub(super) enum Place {
    Node(usize),
    Edge {
        pcurve: usize,
        t: f64,
    },
    /// In the surface's poles.
    Pole(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Contact {
    pub place: Place,
    /// How far beside the line it is.
    pub offset: f64,
    /// How far up.
    pub height: f64,
}

impl Boundary<'_> {
    /// How far `value` is from the nearest copy of the line.
    pub fn offset(&self, line: IsoLine, value: f64) -> f64 {
        let step = value - line.value;
        step - self.space.whole_periods(DVec2::splat(step))[line.axis]
    }

    /// Whether the line passes through the loop's box.
    pub fn may_meet(&self, boundary_loop: &Loop, line: IsoLine) -> bool {
        let width = (boundary_loop.bounds[1] - boundary_loop.bounds[0])[line.axis];
        self.offset(line, boundary_loop.centre()[line.axis]).abs()
            <= width * (0.5 + POLYGON_MARGIN) + line.width
    }

    pub fn contacts(&self, boundary_loop: &Loop, line: IsoLine) -> Vec<Contact> {
        let mut contacts = Vec::new();
        if self.may_meet(boundary_loop, line) {
            boundary_loop
                .edges
                .iter()
                .for_each(|edge| self.edge_contacts(edge, line, &mut contacts));
        }
        contacts
    }

    fn edge_contacts(&self, edge: &LoopEdge, line: IsoLine, contacts: &mut Vec<Contact>) {
        let (axis, start) = (line.axis, self.uv_at(edge, 0.0));
        let offset = self.offset(line, start[axis]);
        if offset.abs() < line.width {
            let place = Place::Node(self.node(edge, 0));
            contacts.push(Contact { place, offset, height: start[1 - axis] });
        }
        let (period, samples) = (self.space.periods[axis], self.samples(edge));
        let beyond = |t: f64| self.uv(edge, t)[axis] - line.value;
        // The samples that are on the line belong to a vertex there, or lie between two that tell a crossing.
        let is_end = |t: f64| t == samples[0] || t == samples[samples.len() - 1];
        let is_clear =
            |&(_, beyond): &(f64, f64)| self.offset(line, beyond + line.value).abs() >= line.width;
        let stops = samples.iter().map(|&t| (t, beyond(t)));
        let stops: Vec<_> = stops.filter(|stop| is_end(stop.0) || is_clear(stop)).collect();
        for pair in stops.windows(2) {
            let [(from, before), (to, after)] = [pair[0], pair[1]];
            let margin = |stop: &(f64, f64)| if is_clear(stop) { 0.0 } else { 2.0 * line.width };
            let [low, high] =
                if before < after { [&pair[0], &pair[1]] } else { [&pair[1], &pair[0]] };
            let (low, high) = (low.1 + margin(low), high.1 - margin(high));
            let first = period.map_or(0.0, |period| (low / period).ceil() * period);
            let levels = (0..period.map_or(1, |_| MOST_PERIODS))
                .map(|turn| first + turn as f64 * period.unwrap_or(0.0));
            for level in levels.take_while(|&level| low <= level && level < high) {
                let t = root(Interval::new(from, to), [before - level, after - level], |t| {
                    beyond(t) - level
                });
                let place = if edge.is_on_pole {
                    Place::Node(self.node(edge, 0))
                } else {
                    Place::Edge { pcurve: edge.pcurve, t }
                };
                contacts.push(Contact { place, offset: 0.0, height: self.uv(edge, t)[1 - axis] });
            }
        }
    }

    /// How far up the line it is from one height to the next copy of another; `None` if there is none above.
    pub fn rise(&self, line: IsoLine, from: f64, to: f64) -> Option<f64> {
        /// The share of a period under which two heights are one.
        const SAME_HEIGHT: f64 = 1e-7;
        match self.space.periods[1 - line.axis] {
            Some(period) => {
                let rise = (to - from).rem_euclid(period);
                Some(if rise < SAME_HEIGHT * period { rise + period } else { rise })
            }
            None => Some(to - from).filter(|&rise| rise > 0.0),
        }
    }
}

/// The highest of some contacts.
pub(super) fn highest(contacts: &[Contact]) -> Option<Contact> {
    contacts.iter().copied().max_by(|a, b| a.height.total_cmp(&b.height))
}
