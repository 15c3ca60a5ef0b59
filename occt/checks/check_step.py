"""STEP in and out, judged by OpenCASCADE. Arguments narrow the run to the samples whose names contain one of them."""

import math
import sys
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from OCP.Bnd import Bnd_Box
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepBuilderAPI import BRepBuilderAPI_Copy
from OCP.BRepGProp import BRepGProp
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.GProp import GProp_GProps
from OCP.TopoDS import TopoDS_Shape

import judge
import rivals
from harness import Tally, brepwright, each, published, samples

CLOSE = 1e-3
KNOWN_READ = {
    "step/LLNL+axom_data/boxed_sphere.step: volume": "OpenCASCADE takes straight pcurves that are 0.04 off their edges",
    "step/stepcode+stepcode/HEAD_BACK.step: bounds": "OpenCASCADE takes the wrong side of a sphere for one face",
}
KNOWN_WRITTEN = {
    "step/stepcode+stepcode/HEAD_BACK.step, read by OpenCASCADE": (
        "the bounds differ from OpenCASCADE's reading of the original, which has one face on the wrong side of a sphere"
    ),
    "corpus/ukaea+parallel-preprocessor/data_test_geometry_test_bop_check.brep, read by brepwright": (
        "five planar faces stay invalid after repair, with edges under 1e-6 off their planes, and are left out"
    ),
}


@dataclass(frozen=True)
class Sizes:
    valid: bool
    volume: float
    area: float
    bounds: list[float]

    @property
    def diagonal(self) -> float:
        return math.dist(self.bounds[:3], self.bounds[3:])

    def difference(self, other: "Sizes") -> str | None:
        """`other` must face outward, even if this does not."""
        if not other.valid:
            return "invalid"
        if max(abs(a - b) for a, b in zip(self.bounds, other.bounds, strict=True)) > CLOSE * self.diagonal:
            return f"bounds {other.bounds} for {self.bounds}"
        for what, a, b in (("volume", abs(self.volume), other.volume), ("area", self.area, other.area)):
            if not math.isclose(a, b, rel_tol=CLOSE):
                return f"{what} {b:.6g} for {a:.6g}"
        return None


@dataclass(frozen=True)
class Facts:
    whole: Sizes
    solids: list[Sizes]
    tolerance: float


def mass(integral: Any, shape: TopoDS_Shape, by_mesh: bool) -> float:
    properties = GProp_GProps()
    integral(shape, properties, UseTriangulation=True) if by_mesh else integral(shape, properties, 1e-5)
    return float(properties.Mass())


def bounds(shape: TopoDS_Shape, by_mesh: bool) -> list[float]:
    box = Bnd_Box()
    BRepBndLib.AddOptimal_s(shape, box, by_mesh, False)
    return [0.0] * 6 if box.IsVoid() else [*box.CornerMin().Coord(), *box.CornerMax().Coord()]


def sizes(shape: TopoDS_Shape, by_mesh: bool) -> Sizes:
    """Of a solid, or of a loose face, whose volume is 0."""
    valid = judge.BRepCheck_Analyzer(shape).IsValid()
    if by_mesh:
        shape = BRepBuilderAPI_Copy(shape).Shape()
        box = bounds(shape, False)
        BRepMesh_IncrementalMesh(shape, CLOSE / 20 * math.dist(box[:3], box[3:]), False, 0.1)
    volume = sum(mass(BRepGProp.VolumeProperties_s, solid, by_mesh) for solid in judge.subshapes(shape, "solid"))
    return Sizes(valid, volume, mass(BRepGProp.SurfaceProperties_s, shape, by_mesh), bounds(shape, by_mesh))


def measured(path: Path, by_mesh: bool) -> Facts:
    shape = rivals.read_step(path) if path.suffix == ".step" else judge.read(path)
    solids = [sizes(solid, by_mesh) for solid in judge.subshapes(shape, "solid")]
    in_solids = {hash(face) for solid in judge.subshapes(shape, "solid") for face in judge.subshapes(solid, "face")}
    loose = [sizes(face, by_mesh) for face in judge.subshapes(shape, "face") if hash(face) not in in_solids]
    if shape.ShapeType().name == "TopAbs_SOLID":
        return Facts(solids[0], solids, rivals.largest_tolerance(shape))
    volume, area = sum(abs(own.volume) for own in solids), sum(own.area for own in solids + loose)
    boxes = [own.bounds for own in solids + loose] if by_mesh else []
    box = [(min if at < 3 else max)(own[at] for own in boxes or [bounds(shape, False)]) for at in range(6)]
    whole = Sizes(judge.BRepCheck_Analyzer(shape).IsValid(), volume, area, box)
    return Facts(whole, solids, rivals.largest_tolerance(shape))


@cache
def facts(path: Path, by_mesh: bool = False) -> Facts | str:
    """`by_mesh` measures a fine mesh, for where OpenCASCADE's integrals and bounds of surfaces are too rough."""
    found = judge.isolated(measured, path, by_mesh, seconds=300)
    return found if isinstance(found, Facts) else f"OpenCASCADE fails: {found['error']}"


def reading_difference(expected: Facts, found: Facts) -> str | None:
    if len(found.solids) != len(expected.solids):
        return f"{len(found.solids)} solids for {len(expected.solids)}"
    if any(solid.volume < 0 for solid in found.solids):
        return "a solid is inside out"
    if found.tolerance > max(10 * expected.tolerance, 1e-4 * expected.whole.diagonal):
        return f"tolerance {found.tolerance:.3g} for {expected.tolerance:.3g}"
    return expected.whole.difference(found.whole)


def solids_difference(expected: Facts, found: Facts) -> str | None:
    """Each valid solid must have a valid one of its own in the same place and of the same size."""
    left, problems = list(found.solids), list[str]()
    for solid in (solid for solid in expected.solids if solid.valid):
        if not left:
            return f"{len(found.solids)} solids for {len(expected.solids)}"
        nearest = min(left, key=lambda own: (bool(solid.difference(own)), math.dist(own.bounds, solid.bounds)))
        left.remove(nearest)
        problems += filter(None, [solid.difference(nearest)])
    return f"{len(problems)} of {len(expected.solids)} solids differ, the first: {problems[0]}" if problems else None


def compared(difference: Any, source: Path, result: Path, retries: bool = True) -> str | None:
    for by_mesh in (False, True) if retries else (False,):
        expected, found = facts(source, by_mesh), facts(result, by_mesh)
        if isinstance(expected, str) or isinstance(found, str):
            return expected if isinstance(expected, str) else str(found)
        problem: str | None = difference(expected, found)
        if not problem or not any(size in problem for size in ("volume", "area", "bounds")):
            break
    return problem


def converted(source: Path, target: Path, may_omit: bool) -> str | None:
    run = brepwright("convert", source, target)
    return None if run.returncode in (0, int(may_omit)) else f"exit {run.returncode}: {run.stderr.strip()[:300]}"


def tried(case: tuple[str, Path]) -> tuple[list[str | None], list[str | None], int]:
    """What went wrong in reading and in writing, where each applies, and how many valid solids were written."""
    name, source = case
    expected, reading, writing = facts(source), [], []
    valid_solids = 0 if isinstance(expected, str) else sum(solid.valid for solid in expected.solids)
    with tempfile.TemporaryDirectory() as folder:
        read, written, again = (Path(folder) / file for file in ("read.brep", "written.step", "again.brep"))
        if source.suffix == ".step" and (isinstance(expected, str) or expected.whole.valid):
            retries = not any(known.startswith(name) for known in KNOWN_READ)
            problem = converted(source, read, may_omit=False) or compared(reading_difference, source, read, retries)
            reading.append(problem and f"{name}: {problem}")
        if valid_solids:
            # What is written is what brepwright read.
            shape = read if read.exists() else source
            problem = converted(source, written, may_omit=True) or compared(solids_difference, shape, written)
            writing.append(problem and f"{name}, read by OpenCASCADE: {problem}")
            problem = converted(written, again, may_omit=True) or compared(solids_difference, shape, again)
            writing.append(problem and f"{name}, read by brepwright: {problem}")
    return reading, writing, valid_solids


def cases() -> list[tuple[str, Path]]:
    found = [(sample.name, sample.path) for sample in samples() if sample.facts.get("counts", {}).get("solid")]
    if folder := published("step"):
        found += [(f"step/{path.relative_to(folder)}", path) for path in sorted(folder.glob("*/*.step"))]
    return [case for case in found if any(word in case[0] for word in sys.argv[1:] or [""])]


def main() -> None:
    tally, results = Tally(narrowed=len(sys.argv) > 1), each(tried, cases())
    if reading := [problem for result in results for problem in result[0]]:
        tally.expect_all("STEP files give valid shapes of OpenCASCADE's sizes and tolerances", reading, KNOWN_READ)
    writing = [problem for result in results for problem in result[1]]
    solids = sum(result[2] for result in results)
    tally.expect_all(f"{solids} valid solids are written as such; files, by two readers", writing, KNOWN_WRITTEN)
    tally.finish()


if __name__ == "__main__":
    main()
