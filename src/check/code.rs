//! The kinds of finding.

use std::fmt;
use std::str::FromStr;

use super::Error;

/// Whether a finding makes the shape invalid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// OpenCASCADE calls the shape invalid.
    Error,
    /// OpenCASCADE lets it through, but it hurts later.
    Warning,
}

/// `error` or `warning`.
impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident $($status:literal)*: $meaning:literal, $advice:literal;)*) => {
        /// What kind of thing is wrong. It displays as a stable kebab-case name, such as `open-shell`, and parses from
        /// that.
        #[doc(alias = "BRepCheck_Status")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Code {$(
            #[doc = concat!("`", $name, "`: ", $meaning, ".")]
            $(#[doc(alias = $status)])*
            $variant,
        )*}

        impl Code {
            /// Every code.
            pub const ALL: &'static [Code] = &[$(Self::$variant),*];

            /// The stable kebab-case name.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            pub(super) const fn usual_severity(self) -> Severity {
                match self { $(Self::$variant => Severity::$severity,)* }
            }

            pub(crate) const fn meaning(self) -> &'static str {
                match self { $(Self::$variant => $meaning,)* }
            }

            pub(super) const fn advice(self) -> &'static str {
                match self { $(Self::$variant => $advice,)* }
            }
        }
    };
}

codes! {
    VertexOffCurve "vertex-off-curve" Error "BRepCheck_InvalidPointOnCurve":
        "the vertex is not where its edge's curve puts it",
        "move it onto the curve or raise its tolerance";
    VertexOffPcurve "vertex-off-pcurve" Error "BRepCheck_InvalidPointOnCurveOnSurface":
        "the vertex is not at the parameter that it stores for a pcurve",
        "correct the parameter or raise the vertex's tolerance";
    VertexOffSurface "vertex-off-surface" Error "BRepCheck_InvalidPointOnSurface":
        "the vertex is not at the (u,v) point that it stores for the face",
        "correct the (u,v) point or raise the vertex's tolerance";
    MissingCurve "missing-curve" Error "BRepCheck_No3DCurve":
        "the edge has no 3D curve",
        "give it one, or flag it as degenerated if it is a single point";
    DegeneratedWithCurve "degenerated-with-curve" Error "BRepCheck_InvalidDegeneratedFlag":
        "the edge is flagged as degenerated but has a 3D curve",
        "clear the flag or drop the curve";
    InvalidRange "invalid-range" Error "BRepCheck_InvalidRange":
        "the edge's range is empty or does not fit its curve",
        "give it an increasing range within the curve's domain and at most one period long";
    RangeMismatch "range-mismatch" Error "BRepCheck_InvalidSameRangeFlag":
        "the edge's pcurve and 3D curve do not have the same range",
        "parametrise the pcurve as the curve, and set the same-range flag";
    NotSameParameter "not-same-parameter" Error "BRepCheck_InvalidSameParameterFlag":
        "the edge bounds a face but its same-parameter flag is off",
        "parametrise its pcurves as its curve, and set the flag";
    MissingPcurve "missing-pcurve" Error "BRepCheck_NoCurveOnSurface":
        "the edge has no pcurve on the face",
        "give it one on the face's surface, at the face's location";
    EdgeOffSurface "edge-off-surface" Error "BRepCheck_InvalidCurveOnSurface" "BRepCheck_InvalidCurveOnClosedSurface":
        "the edge's 3D curve strays from where its pcurve runs on the face",
        "correct the curve or the pcurve, or raise the edge's tolerance";
    PolygonOffCurve "polygon-off-curve" Error "BRepCheck_InvalidPolygonOnTriangulation":
        "the edge's polygon on a mesh strays from its curve",
        "remove the mesh or mesh the shape again";
    EmptyWire "empty-wire" Error "BRepCheck_EmptyWire":
        "the wire has no edge",
        "remove it";
    DisconnectedWire "disconnected-wire" Error:
        "the wire falls into pieces that share no vertex",
        "make its edges share their vertices, or make a wire of each piece";
    RepeatedEdge "repeated-edge" Error "BRepCheck_RedundantEdge":
        "the wire runs along the edge twice in the same direction",
        "remove the extra use";
    WireWithoutVertices "wire-without-vertices" Error:
        "no edge of the face's wire has an end vertex",
        "add a forward and a reversed vertex to each edge";
    OpenWire "open-wire" Error:
        "the face's wire does not close",
        "add the missing edge, or make the loose ends one vertex";
    FlippedEdge "flipped-edge" Error:
        "the edge runs against the rest of its wire",
        "reverse it in the wire";
    UvGap "uv-gap" Error:
        "the wire closes in space but not in (u,v)",
        "make the pcurves meet, with a degenerated edge if this is a pole";
    PeriodGap "period-gap" Error:
        "the wire has a gap in (u,v) of a whole number of periods",
        "shift a pcurve by that much, or add the missing seam or degenerated edge";
    SwappedSeam "swapped-seam" Error:
        "the seam's two pcurves are swapped",
        "exchange them, so that the first belongs to the forward use";
    SelfCrossingWire "self-crossing-wire" Error "BRepCheck_SelfIntersectingWire":
        "the wire crosses itself",
        "reroute the edges, or split the face at the crossing";
    MissingSurface "missing-surface" Error "BRepCheck_NoSurface":
        "the face has no surface",
        "give it one, or use the shape only as a mesh";
    RepeatedWire "repeated-wire" Error "BRepCheck_RedundantWire":
        "the face holds the wire twice",
        "remove the extra use";
    CrossingWires "crossing-wires" Error "BRepCheck_IntersectingWires":
        "two wires of the face cross or touch",
        "move them apart or join them into one";
    HoleOutside "hole-outside" Error "BRepCheck_InvalidImbricationOfWires":
        "the wire lies outside the face's outer wire",
        "remove it or give it a face of its own";
    NestedHole "nested-hole" Error:
        "the wire lies inside a hole of the face",
        "remove it or give it a face of its own";
    WireWoundWrong "wire-wound-wrong" Error:
        "the wire runs the wrong way round",
        "reverse it, so that the material lies to its left";
    EmptyShell "empty-shell" Error "BRepCheck_EmptyShell":
        "the shell has no face",
        "remove it";
    DisconnectedShell "disconnected-shell" Error "BRepCheck_NotConnected":
        "the shell falls into pieces that share no edge",
        "sew the faces, or make a shell of each piece";
    RepeatedFace "repeated-face" Error "BRepCheck_RedundantFace" "BRepCheck_InvalidImbricationOfShells":
        "the face is used twice in one shell or solid",
        "remove the extra use";
    OpenShell "open-shell" Error "BRepCheck_NotClosed":
        "the solid's shell has an opening",
        "cap or sew it, or keep the shell without a solid";
    BranchingShell "branching-shell" Error "BRepCheck_InvalidMultiConnexity":
        "parts of the solid's shell meet only at edges with more than two faces",
        "make a solid of each part, or remove the extra faces";
    FlippedFace "flipped-face" Error "BRepCheck_BadOrientationOfSubshape":
        "the face points the other way than the rest of its shell",
        "reverse it in the shell";
    UnorientableShell "unorientable-shell" Error "BRepCheck_UnorientableShape":
        "no choice of face orientations gives the shell an inside and an outside",
        "rebuild the faces that join its two sides";
    MisorientedChild "misoriented-child" Error:
        "the shape has an orientation that its solid or face does not allow",
        "orient wires and shells forward or reversed, and put internal parts in ones of their own";
    SeveralOuterShells "several-outer-shells" Error "BRepCheck_EnclosedRegion":
        "the solid has a second outer shell",
        "reverse the shell if it is a cavity, or else give it a solid of its own";
    CavityOutside "cavity-outside" Error "BRepCheck_SubshapeNotInShape":
        "the cavity does not lie in the solid's material",
        "move it inside or remove it";
    ScaledLocation "scaled-location" Warning:
        "the shape's location scales it, but neither its tolerances nor its pcurves",
        "apply the scale to the geometry instead";
    MirroredLocation "mirrored-location" Warning:
        "the shape's location mirrors it, which turns solids inside out",
        "apply the mirror to the geometry instead";
    InsideOutSolid "inside-out-solid" Warning:
        "the solid's faces point inward, so its volume is negative",
        "reverse it";
    NonManifoldEdge "non-manifold-edge" Warning:
        "more than two faces of one shell meet at the edge",
        "split the shell there before meshing it or using it in a Boolean operation";
    UnusedPcurve "unused-pcurve" Warning:
        "the edge has a pcurve on a surface that no face uses",
        "prune the shape to make its file smaller";
    WrongClosedFlag "wrong-closed-flag" Warning:
        "the closed flag of the wire or shell does not say what it is",
        "correct the flag, which other programs trust";
    ToleranceOrder "tolerance-order" Warning:
        "a vertex's tolerance is below its edge's, or an edge's below its face's",
        "raise it to match";
    MissingSeam "missing-seam" Warning:
        "the face is a whole closed surface without a wire", "give it a wire with a seam, which Boolean operations need";
    SliverFace "sliver-face" Warning:
        "the face is a sliver", "remove it";
    TinyEdge "tiny-edge" Warning:
        "the edge is tiny beside its face", "contract it";
    InflatedTolerance "inflated-tolerance" Warning:
        "the tolerance is far above what the geometry needs", "lower it";
    PinchedWire "pinched-wire" Error "BRepCheck_NotClosed" "BRepCheck_BadOrientationOfSubshape":
        "the wire passes twice through a vertex, where OpenCASCADE loses its way", "store another of its edges first, or make a wire of each lobe";
    RetracedPcurve "retraced-pcurve" Warning:
        "the edge's pcurve doubles back along itself, which OpenCASCADE may take for a crossing", "project the edge onto the face anew";
    GappedOutline "gapped-outline" Warning:
        "the compound's loose edges would form closed outlines but for small gaps", "join them into wires";
}

impl Code {
    /// How to have the finding mended, to follow its advice.
    pub(super) const fn repair(self) -> &'static str {
        match self {
            Self::MissingSurface | Self::UnorientableShell | Self::NonManifoldEdge => "",
            Self::SliverFace | Self::TinyEdge => " (`repair --small` does)",
            Self::InflatedTolerance => " (`repair --tighten` does)",
            _ => " (try `repair`)",
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Code {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|code| code.name() == name);
        found.copied().ok_or_else(|| Error::UnknownCode { name: name.into() })
    }
}
