"""What the checks share: the built programs, the sample files, and a tally that sets the exit status."""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import judge

ROOT = Path(__file__).resolve().parents[2]
SHARED = Path(judge.__file__).resolve().parents[1]
BUILD = Path(os.environ.get("BREPWRIGHT_BUILD", ROOT / "target" / "debug"))

Item = TypeVar("Item")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Sample:
    """A reference file, and what OpenCASCADE says of it."""

    path: Path
    facts: dict[str, Any]

    @property
    def name(self) -> str:
        return str(self.path.relative_to(SHARED))

    @property
    def is_single_valid_solid(self) -> bool:
        return bool(self.facts["valid"] and self.facts["counts"]["solid"] == 1)


def samples() -> list[Sample]:
    found = [
        Sample(SHARED / folder / facts["file"], facts)
        for folder in ("zoo", "corpus")
        for facts in map(json.loads, (SHARED / folder / "facts.jsonl").read_text().splitlines())
    ]
    if not found:
        sys.exit("no sample files")
    return found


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


def each(job: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """Runs a top-level function on every item, on all cores."""
    with ProcessPoolExecutor() as pool:
        return list(pool.map(job, items))


class Tally:
    """Counts expectations, and ends the script with their verdict."""

    def __init__(self) -> None:
        self.passed = self.failed = 0

    def expect(self, holds: bool, claim: str) -> None:
        print(f"{'ok  ' if holds else 'FAIL'} {claim}", flush=True)
        self.passed += holds
        self.failed += not holds

    def expect_share(self, claim: str, problems: list[str | None], at_least: float = 1.0) -> None:
        """Each case gives None or what went wrong. Having no cases is a failure."""
        for problem in filter(None, problems):
            print(f"       {problem}")
        good = problems.count(None)
        self.expect(bool(problems) and good >= at_least * len(problems), f"{claim}: {good} of {len(problems)}")

    def finish(self) -> NoReturn:
        print(f"{self.passed} passed, {self.failed} failed")
        sys.exit(1 if self.failed or not self.passed else 0)
