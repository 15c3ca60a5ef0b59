//! Curves in the plane and in space.

mod analytic;
mod approximate;
mod closest;
mod convert;
mod derived;
mod evaluate;
mod image;
mod recognise;
mod reparametrise;
mod reverse;
pub(super) mod sampling;
mod spline;

use std::fmt;

use glam::{DVec2, DVec3};

use super::Point;
pub use analytic::{Circle, Ellipse, Hyperbola, Line, Parabola};
pub use derived::{OffsetCurve, TrimmedCurve};
pub use spline::{BSplineCurve, BezierCurve};

/// A curve in space. Its variants and methods are those of [`CurveIn`].
#[doc(alias = "Geom_Curve")]
pub type Curve = CurveIn<DVec3>;

/// A curve in the plane, usually a surface's (u, v) plane. Its variants and methods are those of [`CurveIn`].
#[doc(alias = "Geom2d_Curve", alias = "pcurve")]
pub type Curve2d = CurveIn<DVec2>;

/// A parametric curve whose points are `P`: a [`Curve`] or a [`Curve2d`].
///
/// ```
/// use brepwright::geom::{Curve, Frame};
/// use brepwright::glam::DVec3;
///
/// let circle = Curve::circle(Frame::XYZ, 2.0)?;
/// assert_eq!(circle.d1(0.0), (2.0 * DVec3::X, 2.0 * DVec3::Y));
/// assert_eq!(circle.period(), Some(std::f64::consts::TAU));
/// # Ok::<(), brepwright::geom::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum CurveIn<P: Point> {
    /// An unbounded straight line.
    Line(Line<P>),
    /// A whole circle.
    Circle(Circle<P>),
    /// A whole ellipse.
    Ellipse(Box<Ellipse<P>>),
    /// An unbounded parabola.
    Parabola(Box<Parabola<P>>),
    /// One branch of a hyperbola.
    Hyperbola(Box<Hyperbola<P>>),
    /// One polynomial or rational piece.
    Bezier(Box<BezierCurve<P>>),
    /// Polynomial or rational pieces, joined at knots.
    BSpline(Box<BSplineCurve<P>>),
    /// A piece of another curve.
    Trimmed(Box<TrimmedCurve<P>>),
    /// A curve at a constant distance from another.
    Offset(Box<OffsetCurve<P>>),
}

// Models hold hundreds of thousands of these by value.
const _: () = assert!(size_of::<Curve2d>() <= 64 && size_of::<Curve>() <= 112);

/// Which variant a curve is.
#[doc(alias = "GeomAbs_CurveType")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum CurveKind {
    /// [`CurveIn::Line`].
    Line,
    /// [`CurveIn::Circle`].
    Circle,
    /// [`CurveIn::Ellipse`].
    Ellipse,
    /// [`CurveIn::Parabola`].
    Parabola,
    /// [`CurveIn::Hyperbola`].
    Hyperbola,
    /// [`CurveIn::Bezier`].
    Bezier,
    /// [`CurveIn::BSpline`].
    BSpline,
    /// [`CurveIn::Trimmed`].
    Trimmed,
    /// [`CurveIn::Offset`].
    Offset,
}

impl fmt::Display for CurveKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Line => "line",
            Self::Circle => "circle",
            Self::Ellipse => "ellipse",
            Self::Parabola => "parabola",
            Self::Hyperbola => "hyperbola",
            Self::Bezier => "Bezier curve",
            Self::BSpline => "B-spline curve",
            Self::Trimmed => "trimmed curve",
            Self::Offset => "offset curve",
        })
    }
}

impl<P: Point> CurveIn<P> {
    /// Which variant this is.
    pub fn kind(&self) -> CurveKind {
        match self {
            Self::Line(_) => CurveKind::Line,
            Self::Circle(_) => CurveKind::Circle,
            Self::Ellipse(_) => CurveKind::Ellipse,
            Self::Parabola(_) => CurveKind::Parabola,
            Self::Hyperbola(_) => CurveKind::Hyperbola,
            Self::Bezier(_) => CurveKind::Bezier,
            Self::BSpline(_) => CurveKind::BSpline,
            Self::Trimmed(_) => CurveKind::Trimmed,
            Self::Offset(_) => CurveKind::Offset,
        }
    }

    /// The curve under any trims, which has the same point at every parameter.
    #[inline]
    pub fn untrimmed(&self) -> &Self {
        if let Self::Trimmed(trimmed) = self { trimmed.basis() } else { self }
    }

    /// Whether this is a line, trimmed or not.
    pub(crate) fn is_straight(&self) -> bool {
        matches!(self.untrimmed(), Self::Line(_))
    }

    /// The poles and knots of a Bézier or B-spline curve, trimmed or not.
    pub fn spline(&self) -> Option<&BSplineCurve<P>> {
        match self.untrimmed() {
            Self::Bezier(bezier) => Some(bezier.spline()),
            Self::BSpline(spline) => Some(spline),
            _ => None,
        }
    }
}
