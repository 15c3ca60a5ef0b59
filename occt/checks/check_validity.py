"""`check` against OpenCASCADE's verdict: on the sample files, and on copies of the valid ones with one thing changed.

Usage: check_validity.py [SEED [FOLDER]], where FOLDER keeps the changed copies.
"""

import json
import random
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.gp import gp_Pnt, gp_Trsf, gp_Vec, gp_Vec2d
from OCP.ShapeFix import ShapeFix_ShapeTolerance
from OCP.TopAbs import TopAbs_FORWARD
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS, TopoDS_Iterator

import harness
import judge

Shape = Any
Change = Callable[[Shape, random.Random], None]

# The one kind of error in each broken file of the zoo.
EXPECTED = {
    "broken-crossing-wire.brep": "self-crossing-wire",
    "broken-disconnected-wire.brep": "disconnected-wire",
    "broken-edge-off-surface.brep": "edge-off-surface",
    "broken-flipped-face.brep": "flipped-face",
    "broken-hole-outside.brep": "hole-outside",
    "broken-hole-wound-wrong.brep": "wire-wound-wrong",
    "broken-missing-pcurves.brep": "missing-pcurve",
    "broken-moved-vertex.brep": "vertex-off-curve",
    "broken-open-solid.brep": "open-shell",
    "broken-open-wire.brep": "open-wire",
    "broken-split-shell.brep": "disconnected-shell",
}
RETRACED_LINES = {
    "corpus/tx-code+AnalysisSitus/data_cad_anomalies_from_sat_converted_brep_from_sat_23.brep: invalid": (
        "a pcurve doubles back once, which OpenCASCADE passes or rejects by its last digits; `check` warns of it"
    )
}
KNOWN_MISSES = {
    "corpus/SalomePlatform+geom/test_data_test_twisted_face.brep after scale: invalid": (
        "under a location that halves it, OpenCASCADE rejects the face but not its wire; `check` warns of the scale"
    ),
    "corpus/SalomePlatform+smesh/test_data_HexahedronTest_NRTM1.81a15ec5.brep after shift-pcurve: invalid": (
        "OpenCASCADE finds a gap in (u,v) beside an edge of tolerance 0.4; `check` warns that its vertex has less"
    ),
}
LARGEST_CHANGED_FILE = 150_000
CHANGES_PER_FILE = 5
BUILDER = BRep_Builder()


def pick(shape: Shape, kind: str, rng: random.Random) -> Shape:
    return getattr(TopoDS, kind.title())(rng.choice(judge.subshapes(shape, kind)).Oriented(TopAbs_FORWARD))


def change_child(parent_kind: str, replacements: Callable[[Shape], list[Shape]]) -> Change:
    def change(shape: Shape, rng: random.Random) -> None:
        parent, children = pick(shape, parent_kind, rng), []
        walk = TopoDS_Iterator(parent)
        while walk.More():
            children.append(walk.Value().Oriented(walk.Value().Orientation()))
            walk.Next()
        chosen = rng.choice(children)
        parent.Free(True)
        for child in children:
            BUILDER.Remove(parent, child)
        for child in children:
            for new in replacements(child) if child is chosen else [child]:
                BUILDER.Add(parent, new)

    return change


def move_vertex(shape: Shape, rng: random.Random) -> None:
    vertex = pick(shape, "vertex", rng)
    step = gp_Vec(*(rng.gauss(0, 1) for _ in range(3))).Normalized()
    distance = BRep_Tool.Tolerance_s(vertex) * rng.choice([0.5, 0.9, 1.1, 2, 1000])
    BUILDER.UpdateVertex(vertex, BRep_Tool.Pnt_s(vertex).Translated(step * distance), 0.0)


def shrink_tolerances(shape: Shape, rng: random.Random) -> None:
    ShapeFix_ShapeTolerance().LimitTolerance(shape, 1e-8, rng.choice([1e-7, 1e-6, 1e-5]))


def drop_pcurve(shape: Shape, rng: random.Random) -> None:
    face = pick(shape, "face", rng)
    BUILDER.UpdateEdge(pick(face, "edge", rng), None, face, 0.0)


def swap_seam(shape: Shape, rng: random.Random) -> None:
    uses = [
        (TopoDS.Edge(edge.Oriented(TopAbs_FORWARD)), TopoDS.Face(face.Oriented(TopAbs_FORWARD)))
        for face in judge.subshapes(shape, "face")
        for edge in judge.subshapes(face, "edge")
    ]
    edge, face = rng.choice([use for use in uses if BRep_Tool.IsClosed_s(*use)])
    first, second = (BRep_Tool.CurveOnSurface_s(use, face, 0.0, 0.0) for use in (edge, TopoDS.Edge(edge.Reversed())))
    BUILDER.UpdateEdge(edge, second, first, face, 0.0)


def shift_pcurve(shape: Shape, rng: random.Random) -> None:
    """By a period, or by a little with the tolerances raised to match, which makes gaps and crossings at corners."""
    face = pick(shape, "face", rng)
    edge, surface = pick(face, "edge", rng), BRep_Tool.Surface_s(face)
    size = 10 ** rng.uniform(-6, -1)
    step, tolerance = gp_Vec2d(rng.gauss(0, size), rng.gauss(0, size)), size * rng.choice([1, 10, 100])
    if surface.IsUPeriodic() and rng.random() < 0.4:
        step, tolerance = gp_Vec2d(surface.UPeriod(), 0), 0.0
    BUILDER.UpdateEdge(edge, BRep_Tool.CurveOnSurface_s(edge, face, 0.0, 0.0).Translated(step), face, tolerance)
    for vertex in judge.subshapes(edge, "vertex") if rng.random() < 0.5 else []:
        BUILDER.UpdateVertex(TopoDS.Vertex(vertex), tolerance)


def scale(shape: Shape, rng: random.Random) -> None:
    move = gp_Trsf()
    move.SetScale(gp_Pnt(), rng.choice([-1, 0.5, 1 + 1e-9, 1.001, 25.4]))
    shape.Move(TopLoc_Location(move), False)


CHANGES: dict[str, Change] = {
    "move-vertex": move_vertex,
    "shrink-tolerances": shrink_tolerances,
    "drop-pcurve": drop_pcurve,
    "swap-seam": swap_seam,
    "shift-pcurve": shift_pcurve,
    "scale": scale,
    **{
        f"{verb}-{child}": change_child(parent, replacements)
        for parent, child in [("solid", "shell"), ("shell", "face"), ("face", "wire"), ("wire", "edge")]
        for verb, replacements in [
            ("flip", lambda child: [child.Reversed()]),
            ("drop", lambda _: []),
            ("repeat", lambda child: [child, child]),
        ]
    },
}


def changed_copy(job: tuple[Path, str, str, Path]) -> bool | None:
    """Writes the copy and gives OpenCASCADE's verdict on it, or None if the change does not apply."""
    source, change, seed, target = job

    def run() -> bool:
        shape = judge.read(source)
        CHANGES[change](shape, random.Random(f"{seed} {target.name}"))
        judge.write(shape, target)
        return bool(judge.BRepCheck_Analyzer(judge.read(target)).IsValid())

    verdict = judge.isolated(run)
    return verdict if isinstance(verdict, bool) else None


def errors(paths: list[Path]) -> dict[Path, list[dict[str, Any]]]:
    """The errors in each file that could be read."""
    lines = map(json.loads, harness.brepwright("check", "--json", *paths).stdout.splitlines())
    return {
        Path(line["file"]): [finding for finding in line["findings"] if finding["severity"] == "error"]
        for line in lines
        if "error" not in line
    }


def disagreement(name: str, valid: bool, found: list[dict[str, Any]] | None) -> str | None:
    if found is None:
        return f"{name}: not checked"
    if found and valid:
        return f"{name}: valid in OpenCASCADE, but {found[0]['code']} at {found[0]['shape']}"
    return None if found or valid else f"{name}: invalid in OpenCASCADE, but passed"


def check_samples(tally: harness.Tally, samples: list[harness.Sample]) -> None:
    found = errors([sample.path for sample in samples])
    for valid, claim in [(True, "valid files pass"), (False, "invalid files are caught")]:
        alike = [sample for sample in samples if sample.facts["valid"] == valid]
        problems = [disagreement(sample.name, valid, found.get(sample.path)) for sample in alike]
        tally.expect_all(claim, problems, {} if valid else RETRACED_LINES)
    for path in (sample.path for sample in samples if sample.name.startswith("zoo/broken-")):
        codes = {finding["code"] for finding in found.get(path, [])}
        tally.expect(codes == {EXPECTED[path.name]}, f"{path.name} gives {', '.join(sorted(codes))}")


def check_changed_copies(tally: harness.Tally, samples: list[harness.Sample], seed: str, folder: Path) -> None:
    rng = random.Random(seed)
    jobs = [
        (sample.path, change, seed, folder / f"{change}-{number}-{sample.path.name[-40:]}")
        for number, sample in enumerate(samples)
        if sample.facts["valid"] and sample.path.stat().st_size <= LARGEST_CHANGED_FILE
        for change in rng.sample(list(CHANGES), CHANGES_PER_FILE)
    ]
    sources = {sample.path: sample.name for sample in samples}
    names = {target: f"{sources[source]} after {change}" for source, change, _, target in jobs}
    verdicts = {job[3]: verdict for job, verdict in zip(jobs, harness.each(changed_copy, jobs), strict=True)}
    found = errors([path for path, verdict in verdicts.items() if verdict is not None])
    for valid, claim in [(True, "changed copies that stay valid pass"), (False, "broken copies are caught")]:
        paths = [path for path, verdict in verdicts.items() if verdict is valid]
        problems = [disagreement(names[path], valid, found.get(path)) for path in paths]
        tally.expect_all(claim, problems, {} if valid else KNOWN_MISSES)


def main() -> None:
    tally, samples = harness.Tally(narrowed=len(sys.argv) > 1), harness.samples()
    check_samples(tally, samples)
    with tempfile.TemporaryDirectory() as scratch:
        seed, folder = [*sys.argv[1:], *["1", scratch][len(sys.argv) - 1 :]]
        check_changed_copies(tally, samples, seed, Path(folder))
    tally.finish()


if __name__ == "__main__":
    main()
