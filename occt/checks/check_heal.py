"""Healing, defeaturing and moving faces, judged by OpenCASCADE.

usage: occt python check_heal.py [SEED]

Each generated case must give its known answer. Without a seed, the published solids are tried too: their small features
beside OpenCASCADE's recorded answers, `defeature`, and an offset of the largest face.
"""

import json
import math
import random
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from OCP.BRepCheck import BRepCheck_Analyzer

import cases
import harness
import judge
import machine_parts
import more_cases
from harness import ROOT, Tally, each, published
from heal_exceptions import INVALID_RESULTS, OTHER_REMOVALS, REFUSED_OFFSETS
from real_features import as_brep

ANSWERS = ROOT / "occt" / "answers"
# The share of a feature's volume by which two removals of it may differ, and the share of the part's.
SAME_CHANGE, SAME_VOLUME = 1e-2, 1e-7
# The first two only end a run that hangs; what takes longer than the third is listed.
SECONDS, DEFEATURE_SECONDS, SLOW = 20, 120, 3


def brepwright(*args: object, seconds: float) -> subprocess.CompletedProcess[str]:
    try:
        return harness.brepwright(*args, seconds=seconds)
    except subprocess.TimeoutExpired:
        return subprocess.CompletedProcess([], -1, "", f"no answer in {seconds} s")


def verdict(path: Path, measured: bool = True) -> dict[str, Any]:
    def facts() -> dict[str, Any]:
        shape = judge.read(path)
        counts = judge.counts(shape)
        valid = BRepCheck_Analyzer(shape).IsValid()
        volume = judge.volume(shape) if measured else None
        return {"valid": valid, "volume": volume, "faces": counts["face"], "solids": counts["solid"]}

    result: dict[str, Any] = judge.isolated(facts)
    return result


def solve(case: dict[str, Any]) -> str | None:
    """A case with a known answer."""
    path, job = Path(case["path"]), case["job"]
    out = path.with_suffix(".out")
    if job == "heal":
        command = ["remove-face", "--heal"]
    else:
        command = (
            ["offset-face", "--distance", case["distance"]] if job == "offset" else ["move-face", "--by", *case["by"]]
        )
    run = brepwright(*command, path, "--face", *case["faces"], "-o", out, seconds=SECONDS)
    if run.returncode or run.stderr:
        return f"{path.name}: {run.stderr.strip()}"
    got = verdict(out)
    faces_fit = got.get("faces") == case["face_count"] or (job == "heal" and got.get("faces", 0) < case["face_count"])
    if got.get("valid") and not math.isclose(got["volume"], case["volume"], rel_tol=1e-5):
        # OpenCASCADE's quick integration can be 1e-4 out on rational surfaces.
        got |= harness.settled(judge.read(out)) or {}
    if not (got.get("valid") and faces_fit and math.isclose(got["volume"], case["volume"], rel_tol=1e-5)):
        return f"{path.name}: {got} for {case['volume']} and {case['face_count']} faces"
    if "centre" in case and math.dist(cases.centre(judge.read(out)), case["centre"]) > 1e-5:
        return f"{path.name}: the centre is elsewhere"
    return None


@dataclass
class Part:
    """For each trial on one published solid, None or what went wrong."""

    name: str
    slowest: float = 0
    defeaturing: float = 0
    shared: list[str | None] = field(default_factory=list)
    beyond: list[str | None] = field(default_factory=list)
    defeatured: str | None = None
    offset: str | None = None
    only_ours: int = 0
    removed: int = 0
    kept: int = 0


def heal_features(part: Part, answers: dict[str, Any], path: Path, out: Path) -> None:
    for feature in answers["features"]:
        name, theirs = f"{answers['file']} Face{feature['faces'][0]}", feature["occt"]
        start = time.perf_counter()
        run = brepwright("remove-face", path, "--heal", "--face", *feature["faces"], "-o", out, seconds=SECONDS)
        part.slowest = max(part.slowest, time.perf_counter() - start)
        got = verdict(out, measured=bool(theirs)) if run.returncode == 0 else None
        problem = None
        if run.returncode not in (0, 2) or (got and not got.get("valid")):
            problem = f"{name}: invalid, or exit status {run.returncode}"
        elif theirs and not got:
            problem = f"{name}: refused: {run.stderr.strip()}"
        elif theirs and got:
            ours, change = got["volume"] - answers["volume"], theirs["volume"] - answers["volume"]
            if abs(ours - change) > SAME_CHANGE * abs(change) + SAME_VOLUME * abs(answers["volume"]):
                problem = f"{name}: differs: {ours:.6g} for {change:.6g}"
        (part.shared if theirs else part.beyond).append(problem)
        part.only_ours += bool(got and got.get("solids") and not theirs and not problem)


def try_part(answers: dict[str, Any]) -> Part:
    part, name = Part(answers["file"]), answers["file"]
    with tempfile.TemporaryDirectory() as scratch:
        path, out = as_brep(name, Path(scratch)), Path(scratch) / "out.brep"
        heal_features(part, answers, path, out)
        shape = judge.read(path)
        box, areas = judge.bounds(shape), [judge.area(face) for face in judge.subshapes(shape, "face")]
        assert box
        diagonal = math.dist(box[:3], box[3:])

        sizes = ("--holes", diagonal / 15, "--blends", diagonal / 15)
        start = time.perf_counter()
        run = brepwright("defeature", path, *sizes, "--json", "-o", out, seconds=DEFEATURE_SECONDS)
        part.defeaturing = time.perf_counter() - start
        if run.returncode in (0, 1):
            part.removed, part.kept = (len(json.loads(run.stdout)[key]) for key in ("removed", "kept"))
        if run.returncode not in (0, 1):
            part.defeatured = f"{name}: exit status {run.returncode}: {run.stderr.strip()}"
        elif part.removed and not verdict(out, measured=False).get("valid"):
            part.defeatured = f"{name}: invalid"

        largest, distance = areas.index(max(areas)) + 1, diagonal / 1000
        run = brepwright(
            "offset-face", path, "--face", largest, "--distance", distance, "--tangent", "-o", out, seconds=SECONDS
        )
        if run.returncode:
            part.offset = f"{name}: refused: {run.stderr.strip()}"
        else:
            got = verdict(out)
            has_grown = got.get("volume", -math.inf) - answers["volume"] > 0.8 * max(areas) * distance
            if not (got.get("valid") and has_grown and got["faces"] == len(areas)):
                part.offset = f"{name}: wrong: {got}"
    return part


def generated(tally: Tally, seed: int) -> None:
    dice = random.Random(seed)
    with tempfile.TemporaryDirectory() as scratch:
        recipes = (cases.features, more_cases.blends, more_cases.cuts, machine_parts.run_outs, machine_parts.machined)
        heals = [cases.heal_cases(group(dice), dice) for group in recipes]
        cases.write(Path(scratch), *heals, cases.offset_cases(dice), cases.move_cases(dice))
        known = json.loads((Path(scratch) / "cases.json").read_text())
        known = [case | {"path": f"{scratch}/{case['file']}"} for case in known]
        for job in ("heal", "offset", "move"):
            problems = each(solve, [case for case in known if case["job"] == job])
            tally.expect_all(f"{job} cases give their answer", problems)


def real(tally: Tally) -> None:
    lines = map(json.loads, (ANSWERS / "features.jsonl").read_text().splitlines())
    parts = each(try_part, [line for line in lines if published(line["file"].split("/")[0])])
    if not parts:
        return
    tally.expect_all(
        "features that OpenCASCADE removes go alike", [p for part in parts for p in part.shared], OTHER_REMOVALS
    )
    tally.expect_all("the others are refused or valid", [p for part in parts for p in part.beyond])
    tally.expect_all("defeatured parts are valid", [part.defeatured for part in parts], INVALID_RESULTS)
    tally.expect_all("the largest face is offset", [part.offset for part in parts], REFUSED_OFFSETS)
    print(f"removed beyond OpenCASCADE: {sum(part.only_ours for part in parts)}")
    print(f"defeature removed {sum(part.removed for part in parts)} and kept {sum(part.kept for part in parts)}")
    for part in parts:
        if max(part.slowest, part.defeaturing) > SLOW:
            print(f"{part.name}: slowest removal {part.slowest:.1f} s, defeature {part.defeaturing:.1f} s")


def main() -> None:
    tally = Tally(narrowed=len(sys.argv) > 1)
    generated(tally, int(sys.argv[1]) if tally.narrowed else 1)
    if not tally.narrowed:
        real(tally)
    tally.finish()


if __name__ == "__main__":
    main()
