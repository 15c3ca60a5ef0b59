//! What can go wrong in constructing a shape.

use glam::DVec3;

use crate::topo::{self, Shape};
use crate::{algo, check, geom, measure};

/// Why a shape could not be made. A failed call leaves its input as it was, and freezes nothing.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is out of range.
    #[error("the {argument} must be {rule}, but is {value:?}")]
    #[non_exhaustive]
    InvalidArgument {
        /// Which argument.
        argument: &'static str,
        /// What it must be.
        rule: &'static str,
        /// What it was.
        value: f64,
    },
    /// A size vanishes in the shape's tolerance, which is 1e-7 or, far from the origin, what rounding calls for.
    #[error(
        "the {argument} is {value:?}, but must be over {least:.1e} to stand out from the shape's tolerance"
    )]
    #[non_exhaustive]
    TooSmall {
        /// Which argument.
        argument: &'static str,
        /// What it was.
        value: f64,
        /// What it must exceed.
        least: f64,
    },
    /// There is too little to build from.
    #[error("{what} needs at least {needs}, but was given {count}")]
    #[non_exhaustive]
    TooFew {
        /// What was to be made.
        what: &'static str,
        /// What that takes.
        needs: &'static str,
        /// How many there were.
        count: usize,
    },
    /// A shape cannot play the part that it was given.
    #[error("{shape} {problem}")]
    #[non_exhaustive]
    Unsuitable {
        /// The shape.
        shape: Shape,
        /// What is wrong with it, and the way out.
        problem: String,
    },
    /// The edges do not join into one wire.
    #[error(
        "the edges do not form one chain: a piece ends at {point}, {distance:.3e} from the next; \
         close the gap, allow it with `WireOptions::tolerance`, or use `make::wires`"
    )]
    #[non_exhaustive]
    Gap {
        /// Where.
        point: DVec3,
        /// How far it is from there to the nearest end of another piece.
        distance: f64,
    },
    /// Two corners of a polygon cannot both be rounded or chamfered.
    #[error(
        "the side from {point} is {length:?} long, but its corners take {needed:?} of it; make them smaller"
    )]
    #[non_exhaustive]
    SideTooShort {
        /// Where the side starts.
        point: DVec3,
        /// Its length.
        length: f64,
        /// How much of it they take.
        needed: f64,
    },
    /// Wires bound no face on the surface that was given.
    #[error("the wires make no face on this surface: {problem}")]
    #[non_exhaustive]
    NoFace {
        /// Why not.
        problem: String,
    },
    /// A sweep or a loft would fold over or pass through itself.
    #[error("near {point}, {problem}")]
    #[non_exhaustive]
    Folded {
        /// Where.
        point: DVec3,
        /// What is wrong there, and the way out.
        problem: &'static str,
    },
    /// More than two edges meet in a point.
    #[error(
        "more than two edges meet at {point}, but a wire cannot branch; make a wire of each branch"
    )]
    #[non_exhaustive]
    Branch {
        /// Where.
        point: DVec3,
    },
    /// A loop does not lie in one plane.
    #[error(
        "the loop is not planar: at {point} it is {distance:.3e} from the plane, but its tolerance is {tolerance:.1e}"
    )]
    #[non_exhaustive]
    NotPlanar {
        /// Where it strays furthest.
        point: DVec3,
        /// How far.
        distance: f64,
        /// How far it may.
        tolerance: f64,
    },
    /// Points that should span a plane lie on one line.
    #[error("the points from {point} on lie on one line, so they span no plane")]
    #[non_exhaustive]
    Collinear {
        /// The first of them.
        point: DVec3,
    },
    /// A loop meets itself or another.
    #[error(
        "the boundary crosses or touches itself at {point}; loops must be simple, and clear of each other"
    )]
    #[non_exhaustive]
    Crossing {
        /// Where.
        point: DVec3,
    },
    /// A hole is not directly inside the outer loop.
    #[error(
        "the hole {shape} lies {place}; give the outer loop first, and make an island a face of its own"
    )]
    #[non_exhaustive]
    MisplacedHole {
        /// The hole.
        shape: Shape,
        /// Where it is instead.
        place: String,
    },
    /// Faces do not make a shell, or a shell does not make a solid.
    #[error("{shape}, at {point}, {problem}")]
    #[non_exhaustive]
    BadJoint {
        /// The edge at fault.
        shape: Shape,
        /// A point of it.
        point: DVec3,
        /// What is wrong there, and the way out.
        problem: String,
    },
    /// What should be one shape would be several.
    #[error(
        "{what} would fall into {pieces} separate pieces; make one for each, and join them with `make::compound`"
    )]
    #[non_exhaustive]
    Disconnected {
        /// What was to be made.
        what: &'static str,
        /// How many pieces there are.
        pieces: usize,
    },
    /// The index loops of a polyhedron do not describe one.
    #[error("{problem}")]
    #[non_exhaustive]
    BadIndices {
        /// The loop at fault, or the first of them, counted from 0.
        index: usize,
        /// Which rule it breaks, and the way out.
        problem: String,
    },
    /// One of a polyhedron's loops makes no face.
    #[error("loop {index}: {cause}")]
    #[non_exhaustive]
    InLoop {
        /// Which loop, counted from 0.
        index: usize,
        /// Why.
        cause: Box<Error>,
    },
    /// The profile of a revolution passes through the axis.
    #[error(
        "{shape} crosses the axis near {point}; keep the profile on one side of the axis, which it may touch"
    )]
    #[non_exhaustive]
    CrossesAxis {
        /// The part of the profile.
        shape: Shape,
        /// Where.
        point: DVec3,
    },
    /// A profile moves within itself, or folds over.
    #[error(
        "{shape} moves along itself near {point}, so it sweeps out nothing or folds over; sweep across the profile"
    )]
    #[non_exhaustive]
    AlongProfile {
        /// The part of the profile.
        shape: Shape,
        /// Where.
        point: DVec3,
    },
    /// A loft's sections do not pair up.
    #[error(
        "section {index} is {found}, but section 0 is {expected}; sections must be all open or all closed"
    )]
    #[non_exhaustive]
    UnequalSections {
        /// The section.
        shape: Shape,
        /// Its place in the list, counted from 0.
        index: usize,
        /// Whether it is open or closed, in words.
        found: String,
        /// The same of the first section.
        expected: String,
    },
    /// A curve, surface or frame could not be made.
    #[error(transparent)]
    Geometry(#[from] geom::Error),
    /// A face could not be checked.
    #[error(transparent)]
    Check(#[from] check::Error),
    /// A shell or face could not be measured.
    #[error(transparent)]
    Measure(#[from] measure::Error),
    /// A handle is dead or of the wrong kind, or a shape lacks geometry.
    #[error(transparent)]
    Topology(#[from] topo::Error),
}

impl Error {
    #[cold]
    pub(super) fn unsuitable(shape: &Shape, problem: &str) -> Self {
        Self::Unsuitable { shape: shape.clone(), problem: problem.into() }
    }
}

impl From<algo::Error> for Error {
    fn from(error: algo::Error) -> Self {
        Self::Measure(error.into())
    }
}
