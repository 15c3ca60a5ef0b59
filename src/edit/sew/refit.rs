//! Carrying a side's pcurve and polygon over to the parameter of the curve that the merged edge keeps.

use glam::{DVec2, DVec3};

use crate::edit::Result;
use crate::edit::free_edge::{FreeEdge, are_identical, fractions, nearest, steps, to_local};
use crate::geom::{
    BSplineCurve, CONFUSION, CONTROL_STEPS, Curve2d, GAP_MARGIN, Interval, PolygonOnTriangulation,
    Surface, largest_distance, merged_breaks,
};
use crate::topo::{EdgeCurve, Id, Model, Pcurve, PlacedRef};

/// The share of a range within which a parameter is at its end.
const AT_END: f64 = 1e-9;
/// The share of a range within which two knots are one.
const SAME_BREAK: f64 = 1e-6;

/// Geometry that the model holds already, or that it is yet to be given.
pub(super) enum Refitted<T> {
    Kept(Id<T>),
    New(Box<T>),
}

/// Leads from the parameter of the merged edge's curve to that of a side's own.
pub(super) struct Alignment<'m> {
    lead: EdgeCurve<'m>,
    source: EdgeCurve<'m>,
    opposite: bool,
    /// How far apart the curves are, whatever their parameters.
    gap: f64,
    /// The side's parameters at equal steps of the lead's; empty if the two are in proportion.
    table: Vec<f64>,
    /// From the lead's ends to the side's.
    shifts: [DVec3; 2],
}

impl<'m> Alignment<'m> {
    pub fn new(lead: EdgeCurve<'m>, source: EdgeCurve<'m>, opposite: bool, gap: f64) -> Self {
        let mut this =
            Self { lead, source, opposite, gap, table: Vec::new(), shifts: [DVec3::ZERO; 2] };
        if this.is_identity() {
            return this;
        }
        let miss = |at: f64| this.source.point(this.in_proportion(at)) - this.lead_point(at);
        let shifts = [miss(0.0), miss(1.0)];
        let gap = gap.max(shifts[0].length()).max(shifts[1].length());
        let are_straight = this.lead.stored_geometry().is_straight()
            && this.source.stored_geometry().is_straight();
        let in_proportion = are_straight
            || fractions(CONTROL_STEPS).all(|at| miss(at).length() <= 1.1 * gap + CONFUSION / 10.0);
        (this.shifts, this.gap) = (shifts, gap);
        if !in_proportion {
            let count = steps(&this.lead).max(steps(&this.source));
            let entry = |at: f64| match at {
                0.0 | 1.0 => this.in_proportion(at),
                _ => nearest(&this.source, this.target(at)).0,
            };
            this.table = fractions(count).map(entry).collect();
        }
        this
    }

    fn is_identity(&self) -> bool {
        !self.opposite && are_identical(&self.lead, &self.source)
    }

    fn lead_point(&self, fraction: f64) -> DVec3 {
        self.lead.point(self.lead.range().at(fraction))
    }

    fn in_proportion(&self, fraction: f64) -> f64 {
        self.source.range().at(if self.opposite { 1.0 - fraction } else { fraction })
    }

    /// The lead's point, shifted so that end meets end.
    fn target(&self, fraction: f64) -> DVec3 {
        self.lead_point(fraction) + self.shifts[0].lerp(self.shifts[1], fraction)
    }

    /// How far along its own range the side is where the lead is this far along its.
    fn own_fraction(&self, fraction: f64) -> f64 {
        let t = if self.table.is_empty() || fraction <= 0.0 || fraction >= 1.0 {
            self.in_proportion(fraction)
        } else {
            let position = fraction * (self.table.len() - 1) as f64;
            let step = (position as usize).min(self.table.len() - 2);
            let (from, to) = (self.table[step], self.table[step + 1]);
            let seed = Interval::new(from, to).at(position - step as f64);
            let target = to_local(&self.source, self.target(fraction));
            let bracket = Interval::new(from.min(to), from.max(to));
            self.source.stored_geometry().closest_from(target, seed, bracket).parameter
        };
        fraction_of(self.source.range(), t)
    }

    /// The lead's parameter where the side has `t`.
    pub fn lead_parameter(&self, t: f64) -> f64 {
        let fraction = fraction_of(self.source.range(), t);
        if self.table.is_empty() || fraction <= AT_END || fraction >= 1.0 - AT_END {
            return self.lead.range().at(if self.opposite { 1.0 - fraction } else { fraction });
        }
        nearest(&self.lead, self.source.point(t)).0
    }

    /// The side's pcurve with the lead's parameter, if it needs one, and the tolerance that the edge needs for it.
    pub fn pcurve(
        &self,
        model: &Model,
        side: &FreeEdge,
    ) -> Result<(Option<Refitted<Curve2d>>, f64)> {
        let Some((surface, old)) = side.on_surface(model) else {
            return Ok((None, side.tolerance));
        };
        if self.is_identity() && old.range() == self.lead.range() {
            return Ok((old.id().map(Refitted::Kept), side.tolerance));
        }
        // A plane needs no pcurve, but the face keeps its outline only if the projection runs where that did.
        let is_projection = old.id().is_none() || side.tolerance <= 2.0 * CONFUSION;
        let (new, miss) = match surface.stored_geometry().plane_frame() {
            Some(plane) if is_projection && self.gap <= CONFUSION => {
                let to_plane = surface.location().transform().inverse();
                let project =
                    |t: f64| plane.to_local(to_plane.point(self.lead.point(t))).truncate();
                (None, self.largest_miss(&surface, Vec::new(), project))
            }
            _ => {
                let new = self.reparametrised(&surface, &old, side.tolerance)?;
                let breaks = new.breaks(self.lead.range());
                let miss = self.largest_miss(&surface, breaks, |t| new.point(t));
                (Some(Refitted::New(Box::new(new))), miss)
            }
        };
        Ok((new, side.tolerance.max(GAP_MARGIN * miss)))
    }

    fn largest_miss(
        &self,
        surface: &PlacedRef<'_, Surface>,
        breaks: Vec<f64>,
        pcurve: impl Fn(f64) -> DVec2,
    ) -> f64 {
        let breaks = merged_breaks(self.lead.stored_geometry().breaks(self.lead.range()), breaks);
        largest_distance(|t| self.lead.point(t).distance(surface.point(pcurve(t))), &breaks)
    }

    fn reparametrised(
        &self,
        surface: &PlacedRef<'_, Surface>,
        old: &Pcurve<'_>,
        tolerance: f64,
    ) -> Result<Curve2d> {
        let range = self.lead.range();
        if self.table.is_empty()
            && let Some(exact) = stretched(old, range, self.opposite)
        {
            return Ok(exact);
        }
        let uv = |fraction: f64| old.point(old.range().at(fraction));
        let speeds =
            fractions(8).map(|at| surface.d1(uv(at))).map(|(_, du, dv)| du.length() + dv.length());
        let in_space = (CONFUSION / 2.0).max(self.gap.max(tolerance) / 100.0);
        let in_uv = in_space / speeds.fold(CONFUSION, f64::max);
        let follow = |t: f64| uv(self.own_fraction(fraction_of(range, t)));
        Ok(BSplineCurve::approximate(follow, &self.breaks(old), in_uv)?.0.into())
    }

    /// The lead's parameters at which it, the side's curve or the side's pcurve has a knot.
    fn breaks(&self, old: &Pcurve<'_>) -> Vec<f64> {
        let (range, source_range) = (self.lead.range(), self.source.range());
        let of_pcurve =
            old.breaks().into_iter().map(|t| source_range.at(fraction_of(old.range(), t)));
        let mut inner: Vec<_> =
            of_pcurve.chain(self.source.stored_geometry().breaks(source_range)).collect();
        inner.sort_by(f64::total_cmp);
        inner.dedup();
        inner.iter_mut().for_each(|t| *t = self.lead_parameter(*t));
        inner.extend(self.lead.stored_geometry().breaks(range));
        let least = SAME_BREAK * range.length();
        inner.retain(|&t| range.first + least < t && t < range.last - least);
        inner.sort_by(f64::total_cmp);
        inner.dedup_by(|next, kept| *next - *kept < least);
        [&[range.first], &inner[..], &[range.last]].concat()
    }

    /// The side's polygon on its face's mesh, with the lead's direction and parameters.
    pub fn polygon(
        &self,
        model: &Model,
        side: &FreeEdge,
    ) -> Result<Option<Refitted<PolygonOnTriangulation>>> {
        if model.triangulation(&side.face)?.is_none() {
            return Ok(None);
        }
        let Some(id) = model.polygon_on_triangulation(&side.oriented_edge(), &side.face)? else {
            return Ok(None);
        };
        if self.is_identity() {
            return Ok(Some(Refitted::Kept(id)));
        }
        let old = model.get(id)?;
        let mut nodes = old.nodes().to_vec();
        let mut parameters: Option<Vec<_>> = old
            .parameters()
            .map(|parameters| parameters.iter().map(|&t| self.lead_parameter(t)).collect());
        if self.opposite {
            nodes.reverse();
            parameters.iter_mut().for_each(|parameters| parameters.reverse());
        }
        let new = PolygonOnTriangulation::new(nodes, parameters, old.deflection() + self.gap)?;
        Ok(Some(Refitted::New(Box::new(new))))
    }
}

fn fraction_of(range: Interval, t: f64) -> f64 {
    (t - range.first) / range.length()
}

/// The pcurve run through over another range, where a curve can express that exactly.
fn stretched(old: &Pcurve<'_>, range: Interval, opposite: bool) -> Option<Curve2d> {
    if old.is_straight() {
        let [a, b] = [old.range().first, old.range().last].map(|t| old.point(t));
        return Curve2d::straight(range, if opposite { [b, a] } else { [a, b] }).ok();
    }
    old.stored_geometry()?.stretched(old.range(), range, opposite)
}
