"""Takes each valid single solid apart in several ways, and has OpenCASCADE judge what `sew` and `cap` make of it.

Arguments, if any, are names of trials, or parts of the names of files, to run alone.
"""

import itertools
import math
import random
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from OCP.BOPAlgo import BOPAlgo_Builder
from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_Copy,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakePolygon,
    BRepBuilderAPI_MakeVertex,
    BRepBuilderAPI_NurbsConvert,
    BRepBuilderAPI_Transform,
)
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepTools import BRepTools_ReShape
from OCP.GeomAbs import GeomAbs_SurfaceType
from OCP.gp import gp_Pnt, gp_Trsf, gp_Vec
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS, TopoDS_Compound, TopoDS_Shape

import harness
import judge

CAPS_PER_FILE = 3
# Converting and splitting faces one by one takes OpenCASCADE too long on the largest files.
MOST_FACES_TO_ALTER = 60
KNOWN = {
    "mixed": {
        "corpus/Open-Cascade-SAS+OCCT/data_occ_Pump_TopCover.brep: crashed": (
            "OpenCASCADE crashes as it converts a face to NURBS, before anything is sewn"
        ),
        "corpus/ukaea+parallel-preprocessor/data_test_geometry_test_bop_check.brep: invalid": (
            "the loose faces that OpenCASCADE saves are invalid already"
        ),
    }
}


@dataclass
class Subject:
    """One solid, with a folder to work in."""

    solid: TopoDS_Shape
    faces: list[TopoDS_Shape]
    folder: Path
    chance: random.Random
    volume: float
    area: float

    @property
    def path(self) -> Path:
        return self.folder / "solid.brep"

    @property
    def gap(self) -> float:
        """How far apart faces are moved: a millionth of the solid's size, and well above the default tolerance."""
        return max(1e-5, 1e-6 * math.sqrt(self.area))

    def problem(self, *command: object, slack: float = 0.0) -> str | None:
        """Runs the command. Its output must be one valid solid whose skin has moved by no more than the slack."""
        output = self.folder / "result.brep"
        run = harness.brepwright(*command, "-o", output)
        if run.returncode != 0:
            return f"exit status {run.returncode}: {run.stderr.strip()[-200:]}"
        result = judge.read(output)
        solids = judge.subshapes(result, "solid")
        if len(solids) != 1 or len(judge.subshapes(result, "face")) != len(judge.subshapes(solids[0], "face")):
            return f"not one solid: {judge.counts(result)}"
        if not BRepCheck_Analyzer(result).IsValid():
            return "invalid"
        allowed = 1e-6 * self.volume + slack * self.area
        if abs((found := judge.volume(result)) - self.volume) <= allowed:
            return None
        # OpenCASCADE's own integration depends on how the surfaces are parametrised.
        before, after = map(harness.settled, (self.solid, solids[0]))
        if before and after and abs(after["volume"] - abs(before["volume"])) <= allowed:
            return None
        return f"volume {found} instead of {self.volume}"


Change = Callable[[Subject, TopoDS_Shape], TopoDS_Shape]


def nurbs(subject: Subject, face: TopoDS_Shape) -> TopoDS_Shape:
    return BRepBuilderAPI_NurbsConvert(face, True).Shape() if subject.chance.random() < 0.5 else face


def shifted(subject: Subject, face: TopoDS_Shape) -> TopoDS_Shape:
    step = gp_Vec(*(subject.chance.gauss(0, 1) for _ in range(3))).Normalized()
    shift = gp_Trsf()
    shift.SetTranslation(step.Multiplied(0.45 * subject.gap))
    if subject.chance.random() < 0.5:
        return face.Moved(TopLoc_Location(shift))
    return BRepBuilderAPI_Transform(face, shift, True).Shape()


def with_cut_edges(subject: Subject, face: TopoDS_Shape) -> TopoDS_Shape:
    fuse = BOPAlgo_Builder()
    fuse.AddArgument(face)
    for edge in map(TopoDS.Edge, judge.subshapes(face, "edge")):
        if not BRep_Tool.Degenerated_s(edge) and subject.chance.random() < 0.5:
            curve = BRepAdaptor_Curve(edge)
            first, last = curve.FirstParameter(), curve.LastParameter()
            point = curve.Value(first + subject.chance.uniform(0.2, 0.8) * (last - first))
            fuse.AddArgument(BRepBuilderAPI_MakeVertex(point).Shape())
    fuse.SetNonDestructive(True)
    fuse.Perform()
    pieces = [] if fuse.HasErrors() else judge.subshapes(fuse.Shape(), "face")
    return pieces[0] if len(pieces) == 1 else face


def write_scattered(faces: list[TopoDS_Shape], chance: random.Random, path: Path) -> None:
    builder, loose = BRep_Builder(), TopoDS_Compound()
    builder.MakeCompound(loose)
    for face in chance.sample(faces, len(faces)):
        builder.Add(loose, face.Reversed() if chance.random() < 0.5 else face)
    judge.write(loose, path)


def sew_copies(subject: Subject, changes: tuple[Change, ...] = (), share_geometry: bool = False) -> list[str | None]:
    if changes and len(subject.faces) > MOST_FACES_TO_ALTER:
        return []
    faces = []
    for original in subject.faces:
        face = BRepBuilderAPI_Copy(original, not share_geometry, True).Shape()
        for change in changes:
            changed = change(subject, face)
            face = changed if BRepCheck_Analyzer(changed).IsValid() else face
        faces.append(face)
    write_scattered(faces, subject.chance, path := subject.folder / "loose.brep")
    if not changes:
        return [subject.problem("sew", path)]
    return [subject.problem("sew", path, "--tolerance", subject.gap, slack=subject.gap)]


def sew_own_copies(subject: Subject) -> list[str | None]:
    run = harness.driver("scatter", subject.path, path := subject.folder / "loose.brep", 1)
    return [subject.problem("sew", path) if run.returncode == 0 else f"scatter: {run.stderr}"]


def open_and_cap(subject: Subject) -> list[str | None]:
    kinds = [BRepAdaptor_Surface(TopoDS.Face(face)).GetType() for face in subject.faces]
    planar = [number for number, kind in enumerate(kinds, 1) if kind == GeomAbs_SurfaceType.GeomAbs_Plane]
    problems = []
    for number in subject.chance.sample(planar, min(CAPS_PER_FILE, len(planar))):
        reshape = BRepTools_ReShape()
        reshape.Remove(subject.faces[number - 1])
        judge.write(reshape.Apply(subject.solid), path := subject.folder / "open.brep")
        problem = subject.problem("cap", path)
        problems.append(problem and f"Face{number}: {problem}")
    return problems


TRIALS: dict[str, tuple[str, Callable[[Subject], list[str | None]]]] = {
    "copied": ("faces copied apart by OpenCASCADE are sewn", sew_copies),
    "shared": ("copies that share their geometry are sewn", partial(sew_copies, share_geometry=True)),
    "own": ("faces copied apart by brepwright are sewn", sew_own_copies),
    "nurbs": ("half converted to NURBS, they are sewn", partial(sew_copies, changes=(nurbs,))),
    "shifted": ("shifted within the tolerance, they are sewn", partial(sew_copies, changes=(shifted,))),
    "junctions": ("with T-junctions, they are sewn", partial(sew_copies, changes=(with_cut_edges,))),
    "mixed": ("with all three, they are sewn", partial(sew_copies, changes=(with_cut_edges, nurbs, shifted))),
    "cap": ("a planar face is removed and the opening capped", open_and_cap),
}
CHOSEN = [name for name in TRIALS if name in sys.argv] or list(TRIALS)


def run_trials(sample: harness.Sample) -> dict[str, list[str | None]]:
    solid = judge.subshapes(judge.read(sample.path), "solid")[0]
    faces, sizes = judge.subshapes(solid, "face"), (abs(judge.volume(solid)), judge.area(solid))
    found = {}
    with tempfile.TemporaryDirectory() as folder:
        judge.write(solid, Path(folder) / "solid.brep")
        for name in CHOSEN:
            subject = Subject(solid, faces, Path(folder), random.Random(f"{name} {sample.name}"), *sizes)
            problems = judge.isolated(TRIALS[name][1], subject, seconds=120)
            problems = [problems["error"]] if isinstance(problems, dict) else problems
            found[name] = [problem and f"{sample.name}: {problem}" for problem in problems]
    return found


Polygon = list[tuple[float, float, float]]


def cube(x: float, y: float, z: float, size: float = 1) -> list[Polygon]:
    """The walls, the bottom and the top."""
    ring = [(x, y), (x + size, y), (x + size, y + size), (x, y + size)]
    walls = [[(*a, z), (*b, z), (*b, z + size), (*a, z + size)] for a, b in itertools.pairwise([*ring, ring[0]])]
    return [*walls, *([(*a, height) for a in ring] for height in (z, z + size))]


def moebius() -> list[Polygon]:
    def point(step: int, side: int) -> tuple[float, float, float]:
        angle = math.tau * step / 12
        radius = 5 + side * math.cos(angle / 2)
        return radius * math.cos(angle), radius * math.sin(angle), side * math.sin(angle / 2)

    return [[point(n, -1), point(n + 1, 1), third] for n in range(12) for third in (point(n, 1), point(n + 1, -1))]


def awkward_cases() -> list[tuple[str, list[Polygon], bool, list[float]]]:
    """Each has a name, faces, whether they are capped after sewing, and the volumes of the solids."""
    cup, block = cube(0, 0, 0, 4)[:5], [cube(*at) for at in itertools.product(range(3), repeat=3)]
    clipped: Polygon = [(1e-4, 0, 4), (4, 0, 4), (4, 4, 4), (0, 4, 4), (0, 1e-4, 4)]
    return [
        ("a Moebius strip", moebius(), False, []),
        ("a fin", [*cube(0, 0, 0), [(0, 0, 0), (0, 0, 1), (1, -0.2, 0.5)]], False, [1]),
        ("cubes that share an edge", cube(0, 0, 0) + cube(1, 1, 0), False, [1, 1]),
        ("cubes with one wall between them", cube(0, 0, 0) + cube(0, 0, -1)[:5], False, [1]),
        ("a block of cubes", [face for cell in block for face in cell], False, [1] * 27),
        ("an island in a cavity", cube(0, 0, 0, 5) + cube(1, 1, 1, 3) + cube(2, 2, 2), False, [1, 98]),
        ("a short edge without a partner", [*cup, clipped], False, [64]),
        ("openings that touch", [*cup, cube(0, 0, 2, 2)[5], cube(2, 2, 2, 2)[5]], True, [64]),
        ("an opening that touches itself", [*cup, [(0, 0, 4), (2, 1, 4), (1, 2, 4)]], True, [64]),
        ("a separate pocket", cup + cube(1, 1, 3)[:5], True, [63]),
    ]


def awkward_problem(name: str, polygons: list[Polygon], is_capped: bool, volumes: list[float]) -> str | None:
    faces = []
    for corners in polygons:
        wire = BRepBuilderAPI_MakePolygon()
        for corner in corners:
            wire.Add(gp_Pnt(*corner))
        wire.Close()
        faces.append(BRepBuilderAPI_MakeFace(wire.Wire(), True).Face())
    with tempfile.TemporaryDirectory() as folder:
        write_scattered(faces, random.Random(name), path := Path(folder) / "case.brep")
        for command in [("sew", "--tolerance", "1e-3"), ("cap",)][: 1 + is_capped]:
            if (run := harness.brepwright(*command, path, "-o", path)).returncode != 0:
                return f"{name}: {run.stderr}"
        result = judge.read(path)
    found = sorted(round(judge.volume(solid), 3) for solid in judge.subshapes(result, "solid"))
    is_valid = BRepCheck_Analyzer(result).IsValid()
    return None if is_valid and found == volumes else f"{name}: valid {is_valid}, volumes {found}"


def main() -> None:
    parts = [argument for argument in sys.argv[1:] if argument not in TRIALS] or [""]
    solids = [sample for sample in harness.samples() if sample.is_single_valid_solid]
    results = harness.each(run_trials, [sample for sample in solids if any(part in sample.name for part in parts)])
    tally = harness.Tally(narrowed=len(sys.argv) > 1)
    for name in CHOSEN:
        tally.expect_all(TRIALS[name][0], [problem for found in results for problem in found[name]], KNOWN.get(name))
    tally.expect_all("awkward meetings give valid shapes", [awkward_problem(*case) for case in awkward_cases()])
    tally.finish()


if __name__ == "__main__":
    main()
