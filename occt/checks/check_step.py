"""STEP in and out, judged by OpenCASCADE. Arguments narrow the run to the samples whose names contain one of them.

What OpenCASCADE makes of the samples themselves is taken from answers/step.jsonl, which `--record` writes anew.
"""

import json
import math
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from hashlib import sha256
from pathlib import Path
from typing import Any

from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Builder
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepBuilderAPI import BRepBuilderAPI_Copy
from OCP.BRepGProp import BRepGProp
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.GProp import GProp_GProps
from OCP.TopoDS import TopoDS_Compound, TopoDS_Iterator, TopoDS_Shape

import judge
import rivals
from harness import ROOT, Tally, brepwright, each, published, samples

ANSWERS = ROOT / "occt" / "answers" / "step.jsonl"
IS_RECORDING = "--record" in sys.argv
WORDS = [word for word in sys.argv[1:] if word != "--record"]
RECORDED: dict[str, Any] = {} if IS_RECORDING else dict(map(json.loads, ANSWERS.read_text().splitlines()))
CLOSE = 1e-3
KNOWN_READ = {
    "step/LLNL+axom_data/boxed_sphere.step: bounds": "OpenCASCADE takes straight pcurves that are 0.04 off their edges",
    "step/stepcode+stepcode/HEAD_BACK.step: bounds": "OpenCASCADE takes the wrong side of a sphere for one face",
}
KNOWN_WRITTEN = {
    "step/stepcode+stepcode/HEAD_BACK.step, read by OpenCASCADE": "it takes the same wrong side as in the original",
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

    def difference(self, other: "Sizes", close: float = CLOSE) -> str | None:
        """`other` must face outward, even if this does not."""
        if not other.valid:
            return "invalid"
        if max(abs(a - b) for a, b in zip(self.bounds, other.bounds, strict=True)) > close * self.diagonal:
            return f"bounds {other.bounds} for {self.bounds}"
        for what, a, b in (("volume", abs(self.volume), other.volume), ("area", self.area, other.area)):
            if not math.isclose(a, b, rel_tol=close):
                return f"{what} {b:.6g} for {a:.6g}"
        return None


@dataclass(frozen=True)
class Facts:
    valid: bool
    tolerance: float
    solid_count: int
    # Each solid and then, if there is anything else, all that together.
    bodies: list[Sizes]

    @property
    def solids(self) -> list[Sizes]:
        return self.bodies[: self.solid_count]

    @property
    def whole(self) -> Sizes:
        box = [(min if at < 3 else max)(body.bounds[at] for body in self.bodies) for at in range(6)]
        volume, area = sum(abs(body.volume) for body in self.bodies), sum(body.area for body in self.bodies)
        return Sizes(self.valid, volume, area, box)


def load(path: Path) -> TopoDS_Shape:
    return rivals.read_step(path) if path.suffix == ".step" else judge.read(path)


def loose_shapes(shape: TopoDS_Shape) -> Iterator[TopoDS_Shape]:
    """What lies outside solids."""
    kind = judge.KINDS[shape.ShapeType().value]
    if kind == "compound":
        children = TopoDS_Iterator(shape)
        while children.More():
            yield from loose_shapes(children.Value())
            children.Next()
    elif kind not in ("compsolid", "solid"):
        yield shape


def bodies(shape: TopoDS_Shape) -> list[TopoDS_Shape]:
    builder, rest = BRep_Builder(), TopoDS_Compound()
    builder.MakeCompound(rest)
    for loose in loose_shapes(shape):
        builder.Add(rest, loose)
    return judge.subshapes(shape, "solid") + ([rest] if rest.NbChildren() else [])


def mass(integral: Any, shape: TopoDS_Shape, by_mesh: bool) -> float:
    properties = GProp_GProps()
    integral(shape, properties, UseTriangulation=by_mesh)
    return float(properties.Mass())


def bounds(shape: TopoDS_Shape, by_mesh: bool) -> list[float]:
    box = Bnd_Box()
    BRepBndLib.AddOptimal_s(shape, box, by_mesh, False)
    return [0.0] * 6 if box.IsVoid() else [*box.CornerMin().Coord(), *box.CornerMax().Coord()]


def sizes(body: TopoDS_Shape, by_mesh: bool) -> list[Any]:
    is_solid = judge.KINDS[body.ShapeType().value] == "solid"
    volume = mass(BRepGProp.VolumeProperties_s, body, by_mesh) if is_solid else 0.0
    return [volume, mass(BRepGProp.SurfaceProperties_s, body, by_mesh), bounds(body, by_mesh)]


def measured(path: Path) -> list[Any]:
    """The fields of `Facts`."""
    shape = load(path)
    is_valid = judge.BRepCheck_Analyzer(shape).IsValid()
    found = [[is_valid or judge.BRepCheck_Analyzer(body).IsValid(), *sizes(body, False)] for body in bodies(shape)]
    return [is_valid, rivals.largest_tolerance(shape), len(judge.subshapes(shape, "solid")), found]


def integrated(path: Path, *indices: int) -> list[Any]:
    """The sizes of some bodies by adaptive integration."""
    found, every = [], bodies(load(path))
    for body in (every[index] for index in indices):
        volume, area = GProp_GProps(), GProp_GProps()
        for solid in judge.subshapes(body, "solid"):
            BRepGProp.VolumeProperties_s(solid, volume, 1e-5)
        BRepGProp.SurfaceProperties_s(body, area, 1e-5)
        found.append([volume.Mass(), area.Mass(), bounds(body, False)])
    return found


def meshed(path: Path, *indices: int) -> list[Any]:
    """The sizes of fine meshes of some bodies."""
    found, every = [], bodies(load(path))
    for body in (BRepBuilderAPI_Copy(every[index]).Shape() for index in indices):
        box = bounds(body, False)
        BRepMesh_IncrementalMesh(body, CLOSE / 20 * math.dist(box[:3], box[3:]), False, 0.1)
        found.append(sizes(body, True))
    return found


class Unanswered(Exception):
    """OpenCASCADE fails on a file."""


class Trial:
    """One sample, read and written. OpenCASCADE is asked each question once."""

    def __init__(self, source: Path) -> None:
        self.source = source
        self.answers: dict[str, Any] = {}
        self.about_source: dict[str, Any] = {}

    def ask(self, question: Callable[..., list[Any]], path: Path, *indices: int) -> list[Any]:
        key = " ".join([sha256(path.read_bytes()).hexdigest()[:16], question.__name__, *map(str, indices)])
        if key not in self.answers:
            self.answers[key] = RECORDED.get(key) or judge.isolated(question, path, *indices, seconds=300)
        answer = self.answers[key]
        if path == self.source:
            self.about_source[key] = json.loads(
                json.dumps(answer), parse_float=lambda text: float(f"{float(text):.9g}")
            )
        if isinstance(answer, dict):
            raise Unanswered(f"OpenCASCADE fails: {answer['error']}")
        return list(answer)

    def facts(self, path: Path) -> Facts:
        valid, tolerance, solid_count, found = self.ask(measured, path)
        return Facts(valid, tolerance, solid_count, [Sizes(*body) for body in found])

    def refined(self, question: Callable[..., list[Any]], path: Path, facts: Facts, indices: list[int]) -> Facts:
        found = list(facts.bodies)
        for index, answer in zip(indices, self.ask(question, path, *indices) if indices else [], strict=True):
            found[index] = Sizes(found[index].valid, *answer)
        return replace(facts, bodies=found)

    def compare(self, difference: Callable[[Facts, Facts], str | None], first: Path, second: Path) -> str | None:
        """Bodies whose sizes differ are measured again, since OpenCASCADE's quick integrals and bounds can be off."""
        try:
            expected, found = self.facts(first), self.facts(second)
            for question in (integrated, meshed):
                problem = difference(expected, found)
                if not problem or not any(size in problem for size in ("volume", "area", "bounds")):
                    return problem
                lacking, extra = unmatched(expected.bodies, found.bodies, CLOSE / 2)
                expected = self.refined(question, first, expected, lacking)
                found = self.refined(question, second, found, extra)
            return difference(expected, found)
        except Unanswered as failure:
            return str(failure)


def unmatched(expected: list[Sizes], found: list[Sizes], close: float) -> tuple[list[int], list[int]]:
    """The indices, on each side, that are left once each body has taken one of its place and size."""
    lacking, extra = [], list(range(len(found)))
    for index, body in enumerate(expected):
        match = next((other for other in extra if not body.difference(found[other], close)), None)
        lacking.append(index) if match is None else extra.remove(match)
    return lacking, extra


def reading_difference(expected: Facts, found: Facts) -> str | None:
    if found.solid_count != expected.solid_count:
        return f"{found.solid_count} solids for {expected.solid_count}"
    if any(solid.volume < 0 for solid in found.solids):
        return "a solid is inside out"
    if found.tolerance > max(10 * expected.tolerance, 1e-4 * expected.whole.diagonal):
        return f"tolerance {found.tolerance:.3g} for {expected.tolerance:.3g}"
    return expected.whole.difference(found.whole)


def solids_difference(expected: Facts, found: Facts) -> str | None:
    """Each valid solid must have a valid one of its own in the same place and of the same size."""
    valid = [solid for solid in expected.solids if solid.valid]
    lacking, extra = unmatched(valid, found.solids, CLOSE)
    if len(extra) < len(lacking):
        return f"{found.solid_count} solids for {expected.solid_count}"
    if not lacking:
        return None
    first = valid[lacking[0]]
    nearest = min((found.solids[index] for index in extra), key=lambda solid: math.dist(solid.bounds, first.bounds))
    return f"{len(lacking)} of {expected.solid_count} solids differ, the first: {first.difference(nearest)}"


def converted(source: Path, target: Path, may_omit: bool) -> str | None:
    run = brepwright("convert", source, target)
    return None if run.returncode in (0, int(may_omit)) else f"exit {run.returncode}: {run.stderr.strip()[:300]}"


@dataclass(frozen=True)
class Outcome:
    # What went wrong, or None, for each reading and writing that was tried.
    reading: list[str | None]
    writing: list[str | None]
    valid_solids: int
    answers: dict[str, Any]


def tried(case: tuple[str, Path]) -> Outcome:
    (name, source), reading, writing = case, [], []
    trial = Trial(source)
    try:
        expected = trial.facts(source)
    except Unanswered as failure:
        return Outcome([f"{name}: {failure}"], [], 0, {})
    valid_solids = sum(solid.valid for solid in expected.solids)
    with tempfile.TemporaryDirectory() as folder:
        read, written, again = (Path(folder) / file for file in ("read.brep", "written.step", "again.brep"))
        if source.suffix == ".step" and expected.valid:
            problem = converted(source, read, may_omit=False) or trial.compare(reading_difference, source, read)
            reading.append(problem and f"{name}: {problem}")
        if valid_solids:
            # What is written is what brepwright read.
            shape = read if read.exists() else source
            problem = converted(source, written, may_omit=True) or trial.compare(solids_difference, shape, written)
            writing.append(problem and f"{name}, read by OpenCASCADE: {problem}")
            problem = converted(written, again, may_omit=True) or trial.compare(solids_difference, shape, again)
            writing.append(problem and f"{name}, read by brepwright: {problem}")
    return Outcome(reading, writing, valid_solids, trial.about_source)


def cases() -> list[tuple[str, Path]]:
    """The largest first, so that the processes end together."""
    found = [(sample.name, sample.path) for sample in samples() if sample.facts.get("counts", {}).get("solid")]
    if folder := published("step"):
        found += [(f"step/{path.relative_to(folder)}", path) for path in sorted(folder.glob("*/*.step"))]
    found.sort(key=lambda case: -case[1].stat().st_size)
    return [case for case in found if any(word in case[0] for word in WORDS or [""])]


def main() -> None:
    if IS_RECORDING and (WORDS or not published("step") or not published("corpus")):
        sys.exit("--record needs all the samples")
    tally, outcomes = Tally(narrowed=bool(WORDS)), each(tried, cases())
    if IS_RECORDING:
        answers = sorted({key: answer for outcome in outcomes for key, answer in outcome.answers.items()}.items())
        ANSWERS.write_text("".join(json.dumps(answer, separators=(",", ":")) + "\n" for answer in answers))
    if reading := [problem for outcome in outcomes for problem in outcome.reading]:
        tally.expect_all("STEP files give valid shapes of OpenCASCADE's sizes and tolerances", reading, KNOWN_READ)
    writing = [problem for outcome in outcomes for problem in outcome.writing]
    solids = sum(outcome.valid_solids for outcome in outcomes)
    tally.expect_all(f"{solids} valid solids are written as such; files, by two readers", writing, KNOWN_WRITTEN)
    tally.finish()


if __name__ == "__main__":
    main()
