"""Seeded calls of `make` and `edit` give results that OpenCASCADE finds valid and of the right size, as `check` does.

The inputs are placed, mirrored, scaled and reversed, from 1e-3 to 1e5 in size, far from the origin, and taken from the
sample files. `--calls 20000` is the full run.
"""

import argparse
import json
import math
import shutil
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps

import harness
import judge

CALLS = 1500
BATCH = 500
LARGEST_SAMPLE = 60_000
# The share of each kind of call that must find something to work on.
LEAST_SHARE_DONE = 0.02
# OpenCASCADE's quadrature is this coarse on some swept and spline surfaces, and settling it can take minutes.
# Where it is off by less, our own measurement, which check_measure.py holds to settled figures, must give the size.
QUADRATURE_ERROR = 0.3

CUSP = "far from the origin, OpenCASCADE takes arcs that are tangent in a cusp to cross, and `check` does not"
KNOWN = {
    "402 cusped_face: valid in OpenCASCADE: False": CUSP,
    "590 cusped_face: valid in OpenCASCADE: False": CUSP,
    "1435 merge_geometry: valid in OpenCASCADE: False": f"its input is a cusped face: {CUSP}",
    "555 glue: refused": "glue leaves an edge without its pcurve here, and so refuses its own result",
    "1473 remove_any: refused: Face1 is unbounded": "the driver cannot measure a face that has lost its wire",
}

Call = dict[str, Any]


def size_problem(shape: Any, call: Call) -> str | None:
    key = "volume" if judge.subshapes(shape, "solid") else "area" if judge.subshapes(shape, "face") else "length"
    if key == "length":
        properties = GProp_GProps()
        BRepGProp.LinearProperties_s(shape, properties)
        size = properties.Mass()
    else:
        size = getattr(judge, key)(shape)
        is_exact = math.isclose(size, call["size"], rel_tol=call["precision"])
        if not is_exact and math.isclose(size, call["size"], rel_tol=QUADRATURE_ERROR):
            size = json.loads(harness.brepwright("info", "--json", call["file"]).stdout)[key]
    # Solids that are inside out can cancel the others.
    is_right = math.isclose(size, call["size"], rel_tol=call["precision"], abs_tol=0 if call["size"] else 1e-9)
    return None if is_right else f"{key} {size}, not {call['size']}"


def problem(call: Call) -> str | None:
    if "error" in call:
        return f"refused: {call['error']}"
    shape = judge.read(call["file"])
    valid = judge.BRepCheck_Analyzer(shape).IsValid()
    if not (valid and call["valid"]):
        return f"valid in OpenCASCADE: {valid}, by our check: {call['valid']}"
    return None if call["size"] is None else size_problem(shape, call)


def calls(folder: str, first: int, count: int) -> Iterator[Call]:
    bounded = [s for s in harness.samples() if s.facts["valid"] and 0 < (s.facts["area"] or 0) < 1e50]
    files = [sample.path for sample in bounded if sample.path.stat().st_size < LARGEST_SAMPLE]
    for start in range(first, first + count, BATCH):
        done = harness.driver("random_calls", folder, start, min(BATCH, first + count - start), *files, seconds=900)
        if done.returncode:
            raise SystemExit(f"after {done.stdout[-200:]}: {done.stderr}")
        yield from map(json.loads, done.stdout.splitlines())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the number, and seed, of the first call")
    parser.add_argument("--calls", type=int, default=CALLS)
    parser.add_argument("--keep", type=Path, help="a folder for the results that fail")
    args = parser.parse_args()
    narrowed = (args.first, args.calls) != (0, CALLS) or harness.published("corpus") is None
    tally, problems = harness.Tally(narrowed), list[str | None]()
    tried, done = Counter[str](), Counter[str]()
    with tempfile.TemporaryDirectory() as folder:
        for call in calls(folder, args.first, args.calls):
            tried[call["call"]] += 1
            done[call["call"]] += "file" in call
            if "file" in call or "error" in call:
                found = problem(call)
                problems.append(found and f"{call['number']} {call['call']}: {found}")
                if found and args.keep and "file" in call:
                    shutil.copy(call["file"], args.keep)
            if "file" in call:
                Path(call["file"]).unlink()
    tally.expect_all(
        f"results of {args.calls} calls that are valid, by both checks, and have their size", problems, KNOWN
    )
    idle = [
        f"{name}: {done[name]} of {count}" if done[name] < LEAST_SHARE_DONE * count else None
        for name, count in tried.items()
    ]
    tally.expect_all("kinds of call that give results", idle)
    tally.finish()


if __name__ == "__main__":
    main()
