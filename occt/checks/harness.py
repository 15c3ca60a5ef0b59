"""What the checks share: the built programs, the sample files, and a tally that sets the exit status."""

import json
import math
import os
import subprocess
import sys
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import integrate
import judge

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = ROOT / "fixtures"
# Other people's files, which the project may not hold, are in these folders under PUBLISHED.
PUBLISHED = (ROOT / os.environ.get("BREPWRIGHT_SAMPLES", "../shared")).resolve()
PUBLISHED_FOLDERS = ("corpus", "step", "freecad")
BUILD = Path(os.environ.get("BREPWRIGHT_BUILD", ROOT / "target" / "debug"))

Item = TypeVar("Item")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Sample:
    """A reference file, and what OpenCASCADE says of it."""

    name: str
    path: Path
    facts: dict[str, Any]

    @property
    def is_single_valid_solid(self) -> bool:
        return bool(self.facts["valid"] and self.facts["counts"]["solid"] == 1)


@cache
def published(folder: str) -> Path | None:
    """One of PUBLISHED_FOLDERS; None, with a note, where it is absent."""
    if (PUBLISHED / folder).is_dir():
        return PUBLISHED / folder
    print(f"left out: the published files of {PUBLISHED / folder}, which is absent", flush=True)
    return None


def samples() -> list[Sample]:
    """The zoo, and the published .brep files where they are present."""
    folders = {"zoo": FIXTURES / "zoo", "corpus": published("corpus")}
    return [
        Sample(f"{name}/{facts['file']}", folder / facts["file"], facts)
        for name, folder in folders.items()
        if folder
        for facts in map(json.loads, (folder / "facts.jsonl").read_text().splitlines())
    ]


def execute(program: Path, *args: object, seconds: float = 120) -> subprocess.CompletedProcess[str]:
    command = [str(program), *map(str, args)]
    return subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=seconds, check=False)


def brepwright(*args: object, seconds: float = 120) -> subprocess.CompletedProcess[str]:
    return execute(BUILD / "brepwright", *args, seconds=seconds)


def driver(name: str, *args: object, seconds: float = 120) -> subprocess.CompletedProcess[str]:
    """Runs one of the crate's examples or test drivers."""
    return execute(BUILD / "examples" / name, *args, seconds=seconds)


def facts(path: Path) -> dict[str, Any]:
    """OpenCASCADE's facts, or {"error": why} if it fails on the file."""
    result: dict[str, Any] = judge.isolated(judge.facts, path)
    return result


def is_valid(path: Path) -> bool:
    """OpenCASCADE's verdict alone, which is much quicker than all the facts."""
    return judge.isolated(lambda: judge.BRepCheck_Analyzer(judge.read(path)).IsValid()) is True


def settled(shape: Any) -> dict[str, float] | None:
    """An area and a volume that are slow but can be trusted, where the integration converges."""
    box = judge.bounds(shape)
    return integrate.settled(shape, judge.subshapes(shape, "solid"), box) if box else None


def agree(first: Mapping[str, float], second: Mapping[str, float], share: float) -> bool:
    return all(math.isclose(first[key], second[key], rel_tol=share, abs_tol=1e-12) for key in first)


def each(job: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """Runs a top-level function on every item, on all cores."""
    with ProcessPoolExecutor() as pool:
        return list(pool.map(job, items))


class Tally:
    """Counts expectations, and ends the script with their verdict.

    `narrowed` is for a run on chosen cases or another seed, which need not meet the known exceptions.
    """

    def __init__(self, narrowed: bool = False) -> None:
        self.passed = self.failed = 0
        self.narrowed = narrowed

    def expect(self, holds: bool, claim: str) -> None:
        print(f"{'ok  ' if holds else 'FAIL'} {claim}", flush=True)
        self.passed += holds
        self.failed += not holds

    def expect_all(self, claim: str, problems: Iterable[str | None], known: Mapping[str, str] | None = None) -> None:
        """Requires every case, and at least one. Each gives None, or its name and what went wrong.

        `known` maps the start of a problem's text to the reason why it stands. Each entry excuses one case, and is
        itself a failure once that case passes. Start it with the sample's name, if there is one.
        """
        problems, unmet = list(problems), dict(known or {})
        failures = 0
        for problem in (problem for problem in problems if problem is not None):
            start = next((start for start in unmet if problem.startswith(start)), None)
            print(f"       {problem}" if start is None else f"       known: {start} ({unmet.pop(start)})")
            failures += start is None
        for start in filter(self.was_tried, unmet):
            print(f"       no longer fails, so take it off the known exceptions: {start}")
            failures += 1
        self.expect(bool(problems) and not failures, f"{claim}: {problems.count(None)} of {len(problems)}")

    def was_tried(self, case: str) -> bool:
        folder = case.split("/")[0]
        return not self.narrowed and (folder not in PUBLISHED_FOLDERS or published(folder) is not None)

    def finish(self) -> NoReturn:
        print(f"{self.passed} passed, {self.failed} failed")
        sys.exit(1 if self.failed or not self.passed else 0)
