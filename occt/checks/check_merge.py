"""`merge-faces` and `glue`: known answers, every valid sample, and solids that OpenCASCADE has cut in pieces.

Arguments, if any, are parts of the names of the samples to take, or further .brep files. `--all` adds the
published STEP files, as OpenCASCADE reads them.
"""

import math
import random
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

from OCP.BOPAlgo import BOPAlgo_Splitter
from OCP.BRepBuilderAPI import BRepBuilderAPI_Copy, BRepBuilderAPI_MakeFace, BRepBuilderAPI_NurbsConvert
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.gp import gp_Pln, gp_Pnt
from OCP.TopoDS import TopoDS_Shape

import cases
import harness
import judge
import rivals
from harness import Sample
from parts import fuse
from workloads import compound, direction

SEEDS = 2
# Cutting and measuring take OpenCASCADE too long on larger files.
LARGEST_FILE_TO_CUT = 8_000
# The command, and the faces, edges and vertices of the right result.
PROBLEMS = {
    "split-coplanar-faces.brep": ("merge-faces", [6, 12, 8]),
    "split-cylinder-wall.brep": ("merge-faces", [3, 3, 2]),
    "split-edges.brep": ("merge-faces", [7, 15, 10]),
    "touching-boxes.brep": ("glue", [11, 20, 12]),
}
# The slow integration takes minutes on this file.
NOT_SETTLED = "data_cad_anomalies_shading_wrongshape_002.brep"


class Wrong(Exception):
    """What is wrong with a result."""


def is_valid(shape: TopoDS_Shape) -> bool:
    return bool(BRepCheck_Analyzer(shape).IsValid())


def sizes(shape: TopoDS_Shape) -> dict[str, float]:
    solids = enumerate(judge.subshapes(shape, "solid"), 1)
    return {"area": judge.area(shape)} | {f"Solid{number}": judge.volume(solid) for number, solid in solids}


def same_size(before: TopoDS_Shape, after: TopoDS_Shape, may_settle: bool) -> bool:
    if harness.agree(sizes(before), sizes(after), 1e-5):
        return True
    # OpenCASCADE's own integration depends on where the edges are.
    old, new = (harness.settled(shape) if may_settle else None for shape in (before, after))
    return old is not None and new is not None and harness.agree(old, new, 1e-5)


def edited(command: str, given: TopoDS_Shape | Path) -> dict[str, int]:
    """The counts of the command's result, which must be valid, and have the solids and the size of its input."""
    with tempfile.TemporaryDirectory() as folder:
        source, target = given if isinstance(given, Path) else Path(folder) / "in.brep", Path(folder) / "out.brep"
        if source is not given:
            judge.write(given, source)
        run = harness.brepwright(command, source, "-o", target)
        if run.returncode:
            raise Wrong(run.stderr.strip()[-200:])
        before, after = judge.read(source), judge.read(target)
    old, new = judge.counts(before), judge.counts(after)
    if new != old and not is_valid(after):
        raise Wrong("invalid")
    if new != old and (new["solid"] != old["solid"] or not same_size(before, after, source.name != NOT_SETTLED)):
        raise Wrong(f"sizes {sizes(after)} for {sizes(before)}")
    return new


def with_counts(command: str, given: TopoDS_Shape | Path, expected: list[int]) -> None:
    counts = edited(command, given)
    if (found := [counts[kind] for kind in ("face", "edge", "vertex")][: len(expected)]) != expected:
        raise Wrong(f"{found} faces, edges and vertices, not {expected}")


def problem(name: str, trial: Any, *args: object) -> list[str | None]:
    """One case, or none if the trial returns False because OpenCASCADE could not set it up."""
    outcome = judge.isolated(trial, *args, seconds=300)
    return [] if outcome is False else [outcome and f"{name}: {outcome['error'].removeprefix('Wrong: ')}"]


def keeps_volume(before: TopoDS_Shape, after: TopoDS_Shape) -> bool:
    """Whether one of OpenCASCADE's own results is right."""
    return is_valid(after) and math.isclose(judge.volume(before), judge.volume(after), rel_tol=1e-3)


def fewer_by_rival(path: Path, ours: int) -> int | None:
    result = rivals.merge_faces(judge.read(path))
    count = len(judge.subshapes(result, "face"))
    return count if count < ours and keeps_volume(judge.read(path), result) else None


def merge_whole(sample: Sample) -> None:
    ours = edited("merge-faces", sample.path)["face"]
    theirs = sample.facts["counts"]["solid"] > 0 and judge.isolated(fewer_by_rival, sample.path, ours)
    if theirs and isinstance(theirs, int):
        raise Wrong(f"{ours} faces, against OpenCASCADE's {theirs}")


def in_pieces(sample: Sample, planes: int) -> TopoDS_Shape | None:
    """The solid, cut by slanted planes near its middle into solids that share their faces."""
    rng, box, splitter = random.Random(sample.name), sample.facts["bounds"], BOPAlgo_Splitter()
    splitter.AddArgument(solid := judge.subshapes(judge.read(sample.path), "solid")[0])
    size = 2 * math.dist(box[:3], box[3:])
    for _ in range(planes):
        middle = gp_Pnt(*(box[axis] + rng.uniform(0.4, 0.6) * (box[axis + 3] - box[axis]) for axis in range(3)))
        splitter.AddTool(BRepBuilderAPI_MakeFace(gp_Pln(middle, direction(rng)), -size, size, -size, size).Face())
    splitter.SetNonDestructive(True)
    splitter.Perform()
    pieces = None if splitter.HasErrors() else splitter.Shape()
    return pieces if pieces and judge.counts(pieces)["solid"] > 1 and keeps_volume(solid, pieces) else None


def glue_pieces(sample: Sample) -> bool | None:
    if not (pieces := in_pieces(sample, 2)):
        return False
    apart = compound([BRepBuilderAPI_Copy(solid).Shape() for solid in judge.subshapes(pieces, "solid")])
    with_counts("glue", apart, [judge.counts(pieces)[kind] for kind in ("face", "edge", "vertex")])
    return None


def merge_pieces(sample: Sample) -> bool | None:
    if not (pieces := in_pieces(sample, 1)) or judge.counts(pieces)["solid"] != 2:
        return False
    if not is_valid(whole := fuse(*judge.subshapes(pieces, "solid"))):
        return False
    if (faces := edited("merge-faces", BRepBuilderAPI_Copy(whole).Shape())["face"]) > sample.facts["counts"]["face"]:
        raise Wrong(f"{faces} faces, for {sample.facts['counts']['face']} before it was cut")
    return None


TRIALS = {
    "valid files keep their size, with no more faces than OpenCASCADE leaves": merge_whole,
    "solids that were cut apart are glued": glue_pieces,
    "solids that were cut and fused are merged": merge_pieces,
}


def run_trials(sample: Sample) -> list[list[str | None]]:
    is_small = sample.is_single_valid_solid and sample.path.stat().st_size <= LARGEST_FILE_TO_CUT
    return [
        problem(sample.name, trial, sample) if is_small or trial is merge_whole else [] for trial in TRIALS.values()
    ]


def known_answers() -> list[str | None]:
    problems = []
    for name, (command, counts) in PROBLEMS.items():
        problems += problem(name, with_counts, command, harness.FIXTURES / "problems" / name, counts)
    for seed in range(SEEDS):
        for name, shape, answer in cases.merge_cases(random.Random(seed)):
            for form, copy in (("", shape), (" as NURBS", BRepBuilderAPI_NurbsConvert(shape, True).Shape())):
                if is_valid(copy):
                    problems += problem(
                        f"{name} {seed}{form}", with_counts, "merge-faces", copy, [answer["face_count"]]
                    )
    return problems


def converted(folder: Path, source: Path) -> Sample:
    name = f"step/{source.parent.name}/{source.name}"
    target = folder / f"{source.parent.name}-{source.stem}.brep"
    judge.isolated(lambda: judge.write(rivals.read_step(source), target))
    return Sample(name, target, harness.facts(target))


def main() -> None:
    wanted, tally = [word for word in sys.argv[1:] if word != "--all"] or [""], harness.Tally()
    samples = [sample for sample in harness.samples() if any(part in sample.name for part in wanted)]
    samples += [Sample(name, Path(name), harness.facts(Path(name))) for name in wanted if Path(name).is_file()]
    tally.expect_all("cases with known answers", known_answers())
    with tempfile.TemporaryDirectory() as folder:
        if "--all" in sys.argv and (step := harness.published("step")):
            samples += harness.each(partial(converted, Path(folder)), sorted(step.glob("*/*.step")))
        results = harness.each(run_trials, [sample for sample in samples if sample.facts.get("valid")])
    for index, claim in enumerate(TRIALS):
        tally.expect_all(claim, [case for result in results for case in result[index]])
    tally.finish()


if __name__ == "__main__":
    main()
