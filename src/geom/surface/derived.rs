//! Surfaces defined by another surface: trims and offsets.

use std::array::from_fn;

use glam::{DVec2, DVec3};

use super::evaluate::{Partials, regular_normal};
use super::{Along, Surface};
use crate::geom::error::{finite, one_deeper};
use crate::geom::trim::Trim;
use crate::geom::{Error, Interval, jet};

/// The share of the domain by which to step away from a point without a normal.
const BESIDE: f64 = 1e-6;

/// A rectangle of another surface's parameters.
#[doc(alias = "Geom_RectangularTrimmedSurface")]
#[derive(Clone, Debug, PartialEq)]
pub struct TrimmedSurface {
    stored_basis: Surface,
    /// What is evaluated instead, if a trim runs backwards.
    reversed_basis: Option<Box<Surface>>,
    pub(super) trims: [Trim; 2],
    depth: usize,
}

impl TrimmedSurface {
    /// The surface that is evaluated: never a trimmed one, and reversed where a trim runs backwards.
    pub fn basis(&self) -> &Surface {
        self.reversed_basis.as_deref().unwrap_or_else(|| self.stored_basis.untrimmed())
    }

    /// The basis as it was given.
    pub fn stored_basis(&self) -> &Surface {
        &self.stored_basis
    }

    /// The bounds in u and in v as they were given. [`Surface::u_domain`] and [`Surface::v_domain`] have the evaluated
    /// ones.
    pub fn stored_ranges(&self) -> [Interval; 2] {
        self.trims.map(|trim| trim.stored)
    }
}

/// The surface `B + distance·normal(B)`.
///
/// A plane is moved along its frame's Z axis even if the frame is left-handed, as in OpenCASCADE 8; 7.6 moves such a
/// plane the other way.
#[doc(alias = "Geom_OffsetSurface")]
#[derive(Clone, Debug, PartialEq)]
pub struct OffsetSurface {
    stored_basis: Surface,
    stored_distance: f64,
    distance: f64,
    depth: usize,
}

impl OffsetSurface {
    /// The surface B under all trims and offsets.
    pub fn basis(&self) -> &Surface {
        match self.stored_basis.untrimmed() {
            Surface::Offset(inner) => inner.basis(),
            basis => basis,
        }
    }

    /// The basis as it was given.
    pub fn stored_basis(&self) -> &Surface {
        &self.stored_basis
    }

    getters! {
        /// The distance from [`OffsetSurface::basis`], with nested offsets added up.
        distance: f64,
        /// The distance as it was given.
        stored_distance: f64,
    }

    pub(super) fn partials<const N: usize>(&self, uv: DVec2) -> Partials<N> {
        let elementary =
            self.elementary_basis().and_then(|basis| basis.elementary_partials(uv, self.distance));
        elementary
            .or_else(|| self.regular_partials(uv))
            .unwrap_or_else(|| self.singular_partials(uv))
    }

    /// The basis, if the offset is an elementary surface of the same kind.
    pub(super) fn elementary_basis(&self) -> Option<&Surface> {
        match self.basis() {
            // The normal of a torus turns round where the tube crosses the axis.
            Surface::Torus(torus) if torus.minor_radius() > torus.radius() => None,
            basis => basis.frame().map(|_| basis),
        }
    }

    fn regular_partials<const N: usize>(&self, uv: DVec2) -> Option<Partials<N>> {
        // Each order needs the next one of the basis. Nothing asks an offset for more than the second.
        match N {
            1 => self.displace(&self.basis().partials::<2>(uv)),
            2 => self.displace(&self.basis().partials::<3>(uv)),
            _ => self.displace(&self.basis().partials::<4>(uv)),
        }
    }

    fn displace<const N: usize, const M: usize>(&self, basis: &Partials<M>) -> Option<Partials<N>> {
        regular_normal(basis[1][0], basis[0][1])?;
        let shifted = |du: usize, dv: usize| -> Partials<N> {
            from_fn(|i| {
                from_fn(|j| if i + j + du + dv < M { basis[i + du][j + dv] } else { DVec3::ZERO })
            })
        };
        let normal = jet::normalised(jet::product(&shifted(1, 0), &shifted(0, 1), DVec3::cross));
        let point = shifted(0, 0);
        Some(from_fn(|i| from_fn(|j| point[i][j] + normal[i][j] * self.distance)))
    }

    /// At a pole of the basis: the point along the limit of the normal, and the derivatives from just beside it.
    #[cold]
    fn singular_partials<const N: usize>(&self, uv: DVec2) -> Partials<N> {
        let (basis, inward) = (self.basis(), self.stored_basis.inward_step(uv));
        let mut partials =
            self.regular_partials(uv + inward * BESIDE).unwrap_or_else(|| basis.partials(uv));
        partials[0][0] =
            basis.point(uv) + basis.limit_normal(uv, inward).unwrap_or_default() * self.distance;
        partials
    }
}

impl Surface {
    /// The part of `basis` over these ranges, each of which is treated as by [`CurveIn::trimmed`].
    ///
    /// # Errors
    /// If a range is empty, not finite or outside the basis's domain, an offset surface is trimmed backwards, or the
    /// nesting is too deep.
    ///
    /// [`CurveIn::trimmed`]: crate::geom::CurveIn::trimmed
    pub fn trimmed(
        basis: Self,
        u_range: impl Into<Interval>,
        v_range: impl Into<Interval>,
    ) -> Result<Self, Error> {
        let (depth, whole) = (one_deeper(basis.depth())?, basis.untrimmed());
        let trim = |range, along| {
            Trim::new(range, whole.domain(along), whole.period(along), whole.reversal_pivot(along))
        };
        let trims = [trim(u_range.into(), Along::U)?, trim(v_range.into(), Along::V)?];
        let mut reversed_basis = None;
        for along in [Along::U, Along::V] {
            if trims[along as usize].reverses {
                reversed_basis =
                    Some(Box::new(reversed_basis.as_deref().unwrap_or(whole).reversed(along)?));
            }
        }
        Ok(Self::Trimmed(Box::new(TrimmedSurface {
            stored_basis: basis,
            reversed_basis,
            trims,
            depth,
        })))
    }

    /// The surface at `distance` from `basis`, along its normal.
    ///
    /// # Errors
    /// If the distance is not finite or the nesting is too deep.
    pub fn offset(basis: Self, distance: f64) -> Result<Self, Error> {
        let depth = one_deeper(basis.depth())?;
        let inner = if let Self::Offset(inner) = basis.untrimmed() { inner.distance } else { 0.0 };
        let total = finite("offset distance", distance + inner)?;
        Ok(Self::Offset(Box::new(OffsetSurface {
            stored_basis: basis,
            stored_distance: distance,
            distance: total,
            depth,
        })))
    }

    fn depth(&self) -> usize {
        match self {
            Self::Trimmed(trimmed) => trimmed.depth,
            Self::Offset(offset) => offset.depth,
            _ => 0,
        }
    }
}
