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

import harness
import judge

CALLS = 1000
BATCH = 500
LARGEST_SAMPLE = 60_000
# The share of each kind of call that must find something to work on.
LEAST_SHARE_DONE = 0.02
# How long the slow integration may take to settle a size.
SETTLING_SECONDS = 30

Call = dict[str, Any]


def size_problem(shape: Any, call: Call) -> str | None:
    def is_right(size: float) -> bool:
        if math.isclose(size, call["size"], rel_tol=call["precision"]):
            return True
        # The volumes of solids that are inside out cancel those of the others.
        whole = sum(abs(judge.volume(solid)) for solid in judge.subshapes(shape, "solid"))
        return math.isclose(size, call["size"], abs_tol=call["precision"] * whole)

    key, size = judge.size(shape)
    if key != "length" and not is_right(size):
        # OpenCASCADE's own quadrature is coarse on some swept and spline surfaces.
        size = (judge.isolated(harness.settled, shape, seconds=SETTLING_SECONDS) or {}).get(key, size)
    return None if is_right(size) else f"{key} {size}, not {call['size']}"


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
    tally, problems = harness.Tally(), list[str | None]()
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
    tally.expect_all(f"results of {args.calls} calls that are valid, by both checks, and have their size", problems)
    idle = [
        f"{name}: {done[name]} of {count}" if done[name] < LEAST_SHARE_DONE * count else None
        for name, count in tried.items()
    ]
    tally.expect_all("kinds of call that give results", idle)
    tally.finish()


if __name__ == "__main__":
    main()
