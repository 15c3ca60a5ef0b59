//! The fixes, in the order in which they are made, each with the codes that it answers.

use std::fmt;
use std::str::FromStr;

use super::job::{Job, Rebuilt};
use super::{
    Error, Result, children, continuity, crossings, curves, directions, faces, flags, gaps,
    locations, parameters, polygons, retraces, sewing, shells, small, solids, tighten, tolerances,
};
use crate::check::Code;

macro_rules! fixes {
    ($($variant:ident $name:literal $mend:path [$($code:ident)*] $($alias:literal)*: $meaning:literal;)*) => {
        /// One kind of repair. It displays as a stable kebab-case name, such as `pcurves`, and parses from that.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Fix {$(
            #[doc = concat!("`", $name, "`: ", $meaning, ".")]
            $(#[doc(alias = $alias)])*
            $variant,
        )*}

        impl Fix {
            /// Every fix, in the order in which they are made.
            pub const ALL: &'static [Fix] = &[$(Self::$variant),*];

            /// The stable kebab-case name.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// The findings that it answers.
            pub const fn codes(self) -> &'static [Code] {
                match self { $(Self::$variant => &[$(Code::$code),*],)* }
            }

            pub(super) fn mend(self, job: &mut Job<'_>) -> Result<Rebuilt> {
                match self { $(Self::$variant => $mend(job),)* }
            }
        }
    };
}

fixes! {
    Locations "locations" locations::apply [ScaledLocation MirroredLocation]:
        "applies scales and mirrors to the geometry";
    Children "children" children::tidy
        [RepeatedEdge RepeatedWire RepeatedFace EmptyWire EmptyShell MisorientedChild]:
        "drops repeated and empty children, and gives the others an orientation that their parent allows";
    Curves "curves" curves::supply [MissingCurve DegeneratedWithCurve] "BRepLib::BuildCurves3d":
        "makes missing 3D curves from pcurves, and corrects the degenerated flag";
    Parameters "parameters" parameters::align [InvalidRange RangeMismatch NotSameParameter]
        "BRepLib::SameParameter" "BRepLib::SameRange":
        "gives an edge's curve and pcurves one sound range and one parameter";
    Gaps "gaps" gaps::close [OpenWire DisconnectedWire WireWithoutVertices] "ShapeFix_Wire::FixConnected":
        "merges a wire's loose ends, and puts back a vertex or an edge that it lacks";
    Outlines "outlines" gaps::join_outlines [GappedOutline] "ShapeAnalysis_FreeBounds::ConnectEdgesToWires":
        "joins loose edges across small gaps into closed wires";
    Directions "directions" directions::align [FlippedEdge]:
        "reverses the edges that run against their wire, and puts them in order";
    Pcurves "pcurves" faces::add_pcurves [MissingPcurve] "ShapeFix_Edge::FixAddPCurve":
        "projects edges onto their faces, and adds the seams and degenerated edges that those faces then need";
    Seams "seams" faces::complete [MissingSeam UvGap PeriodGap SwappedSeam FlippedEdge DisconnectedWire]
        "ShapeFix_Face::FixMissingSeam":
        "closes wires in (u,v), by shifting pcurves and adding seams and degenerated edges";
    Winding "winding" faces::complete [WireWoundWrong] "ShapeFix_Face::FixOrientation":
        "reverses the wires that have the material on their right";
    Tolerances "tolerances" tolerances::cover
        [EdgeOffSurface VertexOffCurve VertexOffPcurve VertexOffSurface] "BRepLib::UpdateTolerances":
        "raises tolerances to the gaps that are measured, or puts a curve or vertex back where its neighbours agree";
    Holes "holes" faces::sort_holes [HoleOutside NestedHole CrossingWires]:
        "moves a hole by whole periods into its face, gives an island a face of its own, and drops a hole that takes nothing away";
    Pinches "pinches" directions::restart [PinchedWire]:
        "stores another edge first in a wire that passes twice through a vertex";
    Retraces "retraces" retraces::mend [RetracedPcurve SelfCrossingWire]:
        "puts a pcurve that doubles back exactly on its line, or projects its edge anew";
    Crossings "crossings" crossings::cover [SelfCrossingWire] "ShapeFix_Wire::FixSelfIntersection":
        "widens a vertex to hold a crossing beside it";
    Polygons "polygons" polygons::refit [PolygonOffCurve]:
        "raises a polygon's deflection to what is measured, or drops the polygon";
    Sewing "sewing" sewing::sew [OpenShell DisconnectedShell]:
        "sews a shell whose faces meet but share no edge";
    Pieces "pieces" shells::separate [DisconnectedShell BranchingShell DisconnectedWire] "ShapeFix_Shell":
        "makes a shell or a wire of each piece of one";
    Orientation "orientation" shells::orient [FlippedFace] "ShapeFix_Shell::FixFaceOrientation":
        "reverses the faces that point the other way than their shell";
    Solids "solids" solids::nest [InsideOutSolid SeveralOuterShells CavityOutside] "ShapeFix_Solid":
        "turns outer shells outward and cavities inward, and gives each outer shell a solid";
    Flags "flags" flags::correct [WrongClosedFlag]:
        "corrects closed flags";
    Prune "prune" flags::prune [UnusedPcurve]:
        "drops the pcurves on surfaces that no face uses";
    ToleranceOrder "tolerance-order" tighten::order [ToleranceOrder]:
        "makes a vertex's tolerance reach its edges', and an edge's its faces'";
    Small "small" small::remove [] "ShapeFix_FixSmallFace" "ShapeFix_Wireframe::FixSmallEdges":
        "on request, removes tiny edges and sliver faces";
    EdgeOrder "edge-order" directions::reorder [] "ShapeFix_Wire::FixReorder":
        "on request, stores the edges of each wire head to tail";
    Tighten "tighten" tighten::lower [] "ShapeFix_ShapeTolerance":
        "on request, lowers each tolerance to what the geometry needs";
    Continuities "continuities" continuity::record [] "BRepLib::EncodeRegularity":
        "on request, records where two faces meet smoothly";
}

impl Fix {
    /// Whether it is made on request, whatever the findings.
    pub(super) fn is_optional(self) -> bool {
        matches!(self, Self::Small | Self::EdgeOrder | Self::Tighten | Self::Continuities)
    }
}

impl fmt::Display for Fix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Fix {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL.iter().find(|fix| fix.name() == name);
        found.copied().ok_or_else(|| Error::UnknownFix { name: name.into() })
    }
}
