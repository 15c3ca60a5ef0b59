//! Edges: curves, pcurves, ranges, continuity and flags.

use glam::DVec2;

use super::{Builder, check_finite};
use crate::geom::{Curve, Curve2d, INFINITE, Interval, Surface, is_infinite};
use crate::topo::{
    Continuity, Edge, EdgeData, EdgeRep, Error, IntoId, IntoPlaced, Placed, Result, ToPlaced,
};

impl Builder<'_> {
    /// Gives the edge a 3D curve and raises its tolerance. A curve that replaces another keeps its range; a first one
    /// takes the range of the last representation if that is a pcurve, and otherwise its whole domain.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for an invalid tolerance; a dead handle.
    #[doc(alias = "BRep_Builder::UpdateEdge")]
    #[inline]
    pub fn set_curve(
        &mut self,
        edge: &Edge,
        curve: impl IntoPlaced<Curve>,
        tolerance: f64,
    ) -> Result<()> {
        let curve = curve.given(self)?;
        self.check_edit(edge, tolerance)?;
        let new = curve.store(self).relative_to(&edge.location);
        let domain = self.stored(new.id).domain();
        let data = self.edit_edge_within(edge, tolerance)?;
        if let Some(EdgeRep::Curve { curve, .. }) = data.reps.iter_mut().find(|rep| rep.is_curve())
        {
            *curve = new;
        } else {
            let inherited = data
                .vacant_range
                .take()
                .map(|range| *range)
                .or(data.reps.last().and_then(EdgeRep::range));
            data.push_rep(EdgeRep::Curve { curve: new, range: inherited.unwrap_or(domain) });
        }
        Ok(())
    }

    /// Gives the edge a pcurve on a surface, in place of any pcurve or seam there, and raises its tolerance.
    /// Its range is the pcurve's domain, with each end overridden by that of the 3D range where that is finite.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for an invalid tolerance; [`Error::Missing`] for a face without a surface; a dead
    /// handle.
    #[doc(alias = "BRep_Builder::UpdateEdge")]
    #[inline]
    pub fn set_pcurve(
        &mut self,
        edge: &Edge,
        surface: impl ToPlaced<Surface>,
        pcurve: impl IntoId<Curve2d>,
        tolerance: f64,
    ) -> Result<()> {
        let surface = surface.resolve(self)?.relative_to(&edge.location);
        let pcurve = pcurve.given(self)?;
        self.check_edit(edge, tolerance)?;
        let (range, pcurve) = (pcurve.get(self).domain(), pcurve.store(self).id);
        self.edit_edge_within(edge, tolerance)?.put_pcurve(EdgeRep::Pcurve {
            pcurve,
            surface,
            range,
            uv_ends: None,
        });
        Ok(())
    }

    /// As [`set_pcurve`](Self::set_pcurve), for a seam, with continuity C0. `forward` is for the forward use of the
    /// edge in the forward face, whatever the orientations passed here.
    ///
    /// # Errors
    /// As [`set_pcurve`](Self::set_pcurve).
    #[doc(alias = "BRep_Builder::UpdateEdge")]
    #[inline]
    pub fn set_seam(
        &mut self,
        edge: &Edge,
        surface: impl ToPlaced<Surface>,
        forward: impl IntoId<Curve2d>,
        reversed: impl IntoId<Curve2d>,
        tolerance: f64,
    ) -> Result<()> {
        let surface = surface.resolve(self)?.relative_to(&edge.location);
        let (forward, reversed) = (forward.given(self)?, reversed.given(self)?);
        self.check_edit(edge, tolerance)?;
        let range = forward.get(self).domain();
        let (forward, reversed) = (forward.store(self).id, reversed.store(self).id);
        let rep = EdgeRep::Seam {
            forward,
            reversed,
            continuity: Continuity::C0,
            surface,
            range,
            uv_ends: None,
        };
        self.edit_edge_within(edge, tolerance)?.put_pcurve(rep);
        Ok(())
    }

    /// Removes the edge's pcurve or seam on a surface.
    ///
    /// # Errors
    /// [`Error::Missing`] if there is none; a dead handle.
    pub fn remove_pcurve(&mut self, edge: &Edge, surface: impl ToPlaced<Surface>) -> Result<()> {
        let key = self.pcurve_key(edge, surface)?;
        self.model.edit_edge(edge)?.reps.retain(|rep| rep.pcurve_surface() != Some(&key));
        Ok(())
    }

    /// Sets the (u,v) end points that some file versions store beside a pcurve, in place of the computed ones.
    /// Changing the range forgets them.
    ///
    /// # Errors
    /// [`Error::Missing`] if the edge has no pcurve there; [`Error::InvalidArgument`] for non-finite points; a dead
    /// handle.
    #[doc(alias = "SetUVPoints")]
    pub fn set_uv_ends(
        &mut self,
        edge: &Edge,
        surface: impl ToPlaced<Surface>,
        ends: [DVec2; 2],
    ) -> Result<()> {
        check_finite("(u,v) point", [ends[0].x, ends[0].y, ends[1].x, ends[1].y])?;
        let key = self.pcurve_key(edge, surface)?;
        let rep = self
            .model
            .edit_edge(edge)?
            .reps
            .iter_mut()
            .find(|rep| rep.pcurve_surface() == Some(&key));
        if let Some(EdgeRep::Pcurve { uv_ends, .. } | EdgeRep::Seam { uv_ends, .. }) = rep {
            *uv_ends = Some(Box::new(ends));
        }
        Ok(())
    }

    /// Sets the range of the 3D curve and of every pcurve. An infinite end is stored as ±2e100.
    ///
    /// # Errors
    /// [`Error::Missing`] if the edge has no curve or pcurve yet and is not degenerated; [`Error::InvalidArgument`] for
    /// NaN; a dead handle.
    #[doc(alias = "BRep_Builder::Range")]
    pub fn set_range(&mut self, edge: &Edge, range: impl Into<Interval>) -> Result<()> {
        self.set_ranges_of(
            edge,
            range.into(),
            |rep| rep.range().is_some(),
            "curve or pcurve to give a range to",
        )
    }

    /// Sets the range of the 3D curve alone.
    ///
    /// # Errors
    /// As [`set_range`](Self::set_range), for an edge without a 3D curve.
    #[doc(alias = "BRep_Builder::Range")]
    pub fn set_curve_range(&mut self, edge: &Edge, range: impl Into<Interval>) -> Result<()> {
        self.set_ranges_of(edge, range.into(), EdgeRep::is_curve, "3D curve to give a range to")
    }

    /// Sets the range of the pcurve or seam on one surface alone.
    ///
    /// # Errors
    /// [`Error::Missing`] if there is none; [`Error::InvalidArgument`] for NaN; a dead handle.
    #[doc(alias = "BRep_Builder::Range")]
    pub fn set_pcurve_range(
        &mut self,
        edge: &Edge,
        surface: impl ToPlaced<Surface>,
        range: impl Into<Interval>,
    ) -> Result<()> {
        let (key, range) = (self.pcurve_key(edge, surface)?, storable(range.into())?);
        self.model.edit_edge(edge)?.change_ranges(
            |rep| rep.pcurve_surface() == Some(&key),
            false,
            |_| range,
        );
        Ok(())
    }

    /// Says how smoothly two surfaces meet along the edge, in either order. Naming a seam's surface twice sets the
    /// seam's.
    ///
    /// # Errors
    /// [`Error::Missing`] for a face without a surface; a dead handle.
    #[doc(alias = "BRep_Builder::Continuity")]
    pub fn set_continuity(
        &mut self,
        edge: &Edge,
        first: impl ToPlaced<Surface>,
        second: impl ToPlaced<Surface>,
        continuity: Continuity,
    ) -> Result<()> {
        let surfaces = [first.resolve(self)?, second.resolve(self)?]
            .map(|surface| surface.relative_to(&edge.location));
        self.model.edit_edge(edge)?.put_continuity(surfaces, continuity);
        Ok(())
    }

    /// Sets the flag which says that the curve and all pcurves agree at every parameter. Nothing is computed.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRep_Builder::SameParameter")]
    pub fn set_same_parameter(&mut self, edge: &Edge, on: bool) -> Result<()> {
        self.model.edit_edge(edge).map(|data| data.same_parameter = on)
    }

    /// Sets the flag which says that all the edge's ranges are equal. Nothing is computed.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRep_Builder::SameRange")]
    pub fn set_same_range(&mut self, edge: &Edge, on: bool) -> Result<()> {
        self.model.edit_edge(edge).map(|data| data.same_range = on)
    }

    /// Says whether the edge is a single point in space, as at a sphere's pole. Setting it discards the 3D curve, whose
    /// range later pcurves still inherit.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRep_Builder::Degenerated")]
    pub fn set_degenerated(&mut self, edge: &Edge, on: bool) -> Result<()> {
        let data = self.model.edit_edge(edge)?;
        data.degenerated = on;
        if on {
            let range = data.curve_range().or(data.reps.last().and_then(EdgeRep::range));
            data.vacant_range = Some(Box::new(range.unwrap_or(Interval::UNBOUNDED)));
            data.reps.retain(|rep| !rep.is_curve());
        }
        Ok(())
    }

    /// Copies every pcurve, seam and continuity of `from` to `to`, and raises its tolerance to that of `from`.
    /// Ranges follow the rule of [`set_pcurve`](Self::set_pcurve).
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "Transfert")]
    pub fn transfer_pcurves(&mut self, from: &Edge, to: &Edge) -> Result<()> {
        let EdgeData { reps, tolerance, .. } = self.edge_data(from)?.clone();
        self.edge_data(to)?;
        let placed = |surface: &Placed<Surface>| surface.moved(&from.location);
        for rep in reps {
            match rep {
                EdgeRep::Pcurve { pcurve, surface, .. } => {
                    self.set_pcurve(to, placed(&surface), pcurve, tolerance)?
                }
                EdgeRep::Seam { forward, reversed, continuity, surface, .. } => {
                    self.set_seam(to, placed(&surface), forward, reversed, tolerance)?;
                    self.set_continuity(to, placed(&surface), placed(&surface), continuity)?;
                }
                EdgeRep::Continuity { continuity, surfaces: [a, b] } => {
                    self.set_continuity(to, placed(&a), placed(&b), continuity)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The stored key of a pcurve that the edge must have.
    pub(super) fn pcurve_key(
        &self,
        edge: &Edge,
        surface: impl ToPlaced<Surface>,
    ) -> Result<Placed<Surface>> {
        let key = surface.resolve(self)?.relative_to(&edge.location);
        match self.edge_data(edge)?.pcurve_rep(&key) {
            Some(_) => Ok(key),
            None => Err(Error::missing(edge, "pcurve on that surface at that location")),
        }
    }

    #[inline]
    fn edit_edge_within(&mut self, edge: &Edge, tolerance: f64) -> Result<&mut EdgeData> {
        let data = self.model.edit_edge(edge)?;
        data.tolerance = data.tolerance.max(tolerance);
        Ok(data)
    }

    fn set_ranges_of(
        &mut self,
        edge: &Edge,
        range: Interval,
        which: fn(&EdgeRep) -> bool,
        what: &'static str,
    ) -> Result<()> {
        let (range, data) = (storable(range)?, self.edge_data(edge)?);
        if data.vacant_range.is_none() && !data.reps.iter().any(which) {
            return Err(Error::missing(edge, what));
        }
        self.model.edit_edge(edge)?.change_ranges(which, true, |_| range);
        Ok(())
    }
}

fn storable(range: Interval) -> Result<Interval> {
    let [first, last] = [range.first, range.last]
        .map(|end| if end.is_infinite() { INFINITE.copysign(end) } else { end });
    check_finite("range", [first, last])?;
    Ok(Interval::new(first, last))
}

impl EdgeData {
    fn curve_range(&self) -> Option<Interval> {
        self.curve_rep().and_then(EdgeRep::range).or(self.vacant_range.as_deref().copied())
    }

    /// Most edges hold a curve and two pcurves, so room is made for just those.
    #[inline]
    pub(super) fn push_rep(&mut self, rep: EdgeRep) {
        if self.reps.is_empty() {
            self.reps.reserve_exact(3);
        }
        self.reps.push(rep);
    }

    /// Appends a pcurve or seam, whose range is still its whole domain, in place of any on the same surface.
    fn put_pcurve(&mut self, mut rep: EdgeRep) {
        if let Some((domain, spatial)) = rep.range().zip(self.curve_range()) {
            let end = |domain, spatial| if is_infinite(spatial) { domain } else { spatial };
            rep.set_range(Interval::new(
                end(domain.first, spatial.first),
                end(domain.last, spatial.last),
            ));
        }
        self.reps.retain(|old| old.pcurve_surface() != rep.pcurve_surface());
        self.push_rep(rep);
    }

    pub(crate) fn put_continuity(&mut self, surfaces: [Placed<Surface>; 2], new: Continuity) {
        match self
            .reps
            .iter_mut()
            .find(|rep| rep.continuity_between(&surfaces[0], &surfaces[1]).is_some())
        {
            Some(EdgeRep::Seam { continuity, .. } | EdgeRep::Continuity { continuity, .. }) => {
                *continuity = new
            }
            _ => self.push_rep(EdgeRep::Continuity { continuity: new, surfaces }),
        }
    }

    pub(super) fn change_ranges(
        &mut self,
        which: impl Fn(&EdgeRep) -> bool,
        vacant_too: bool,
        change: impl Fn(Interval) -> Interval,
    ) {
        for rep in self.reps.iter_mut().filter(|rep| which(rep)) {
            if let Some(range) = rep.range() {
                rep.set_range(change(range));
            }
        }
        if let Some(range) = self.vacant_range.as_deref_mut().filter(|_| vacant_too) {
            *range = change(*range);
        }
    }
}
