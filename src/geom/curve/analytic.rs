//! Lines and conics.

use super::CurveIn;
use crate::geom::error::{finite_point, non_negative, require};
use crate::geom::point::Direction;
use crate::geom::{Error, Point};

/// The line `origin + t·direction`.
#[doc(alias = "Geom_Line", alias = "Geom2d_Line")]
#[derive(Clone, Debug, PartialEq)]
pub struct Line<P: Point> {
    origin: P,
    direction: Direction<P>,
}

impl<P: Point> Line<P> {
    getters! {
        /// The point at parameter 0.
        origin: P,
    }

    /// The unit direction.
    #[inline]
    pub fn direction(&self) -> P {
        self.direction.unit
    }

    /// The direction as it was given.
    pub fn stored_direction(&self) -> P {
        self.direction.stored
    }
}

/// Defines a conic: a frame and some lengths.
macro_rules! conic {
    ($(#[$doc:meta])* $name:ident { $($(#[$length_doc:meta])* $length:ident,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq)]
        pub struct $name<P: Point> {
            frame: P::Frame,
            $($length: f64,)+
        }

        impl<P: Point> $name<P> {
            /// The frame, whose origin and axes are the O, X and Y of the equation.
            #[inline]
            pub fn frame(&self) -> &P::Frame {
                &self.frame
            }

            getters! { $($(#[$length_doc])* $length: f64,)+ }
        }
    };
}

conic! {
    /// The circle `O + r·cos t·X + r·sin t·Y`.
    #[doc(alias = "Geom_Circle", alias = "Geom2d_Circle")]
    Circle {
        /// The radius r.
        radius,
    }
}

conic! {
    /// The ellipse `O + a·cos t·X + b·sin t·Y`.
    #[doc(alias = "Geom_Ellipse", alias = "Geom2d_Ellipse")]
    Ellipse {
        /// The radius a, along X.
        major_radius,
        /// The radius b, along Y.
        minor_radius,
    }
}

conic! {
    /// The parabola `O + t²/4f·X + t·Y`; or, if f is 0, the line `O + t·X`.
    #[doc(alias = "Geom_Parabola", alias = "Geom2d_Parabola")]
    Parabola {
        /// The distance f from the apex to the focus.
        focal_length,
    }
}

conic! {
    /// The branch `O + a·cosh t·X + b·sinh t·Y` of a hyperbola.
    #[doc(alias = "Geom_Hyperbola", alias = "Geom2d_Hyperbola")]
    Hyperbola {
        /// The radius a, along X.
        major_radius,
        /// The radius b, along Y, which may be the larger.
        minor_radius,
    }
}

/// In space a conic always turns counter-clockwise about its frame's Z axis, even if the frame is left-handed.
impl<P: Point> CurveIn<P> {
    /// The line through `origin`, whose parameter is the distance from there along `direction`.
    ///
    /// # Errors
    /// If the direction is zero or a number is not finite.
    #[inline]
    pub fn line(origin: P, direction: P) -> Result<Self, Error> {
        let origin = finite_point("origin", origin)?;
        Ok(Self::Line(Line { origin, direction: Direction::new("direction", direction)? }))
    }

    /// A [`Circle`].
    ///
    /// # Errors
    /// If the radius is negative or not finite.
    #[inline]
    pub fn circle(frame: P::Frame, radius: f64) -> Result<Self, Error> {
        Ok(Self::Circle(Circle {
            frame: P::conic_frame(frame),
            radius: non_negative("radius", radius)?,
        }))
    }

    /// An [`Ellipse`].
    ///
    /// # Errors
    /// If a radius is negative or not finite, or the minor one is the larger.
    pub fn ellipse(frame: P::Frame, major_radius: f64, minor_radius: f64) -> Result<Self, Error> {
        let ordered = non_negative("major radius", major_radius)?
            >= non_negative("minor radius", minor_radius)?;
        require(ordered, "minor radius", minor_radius, "at most the major radius")?;
        Ok(Self::Ellipse(Box::new(Ellipse {
            frame: P::conic_frame(frame),
            major_radius,
            minor_radius,
        })))
    }

    /// A [`Parabola`].
    ///
    /// # Errors
    /// If the focal length is negative or not finite.
    pub fn parabola(frame: P::Frame, focal_length: f64) -> Result<Self, Error> {
        non_negative("focal length", focal_length)?;
        Ok(Self::Parabola(Box::new(Parabola { frame: P::conic_frame(frame), focal_length })))
    }

    /// A [`Hyperbola`].
    ///
    /// # Errors
    /// If a radius is negative or not finite.
    pub fn hyperbola(frame: P::Frame, major_radius: f64, minor_radius: f64) -> Result<Self, Error> {
        non_negative("major radius", major_radius)?;
        non_negative("minor radius", minor_radius)?;
        Ok(Self::Hyperbola(Box::new(Hyperbola {
            frame: P::conic_frame(frame),
            major_radius,
            minor_radius,
        })))
    }
}
