"""Times brepwright and OpenCASCADE on the same work.

Every figure is from a fresh process. The two take turns, since the machine's speed drifts, and each keeps its best.
"""

import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Callable, Hashable
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import TypeVar

Row = TypeVar("Row", bound=Hashable)
Pair = tuple[float, float]

ROOT = Path(__file__).resolve().parents[1]
JUDGE = ROOT / "occt"
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "brepwright-bench"
FILES = ["solids", "nurbs", "meshed", "assembly"]
RUNS = 5
# The job of benches/work.rs, its file or count, the line of baseline.cpp, and the target.
NATIVE_ROWS = [
    ("cylinders", "100000", "100k cylinders", 5),
    ("ancestors", "solids", "edge-to-faces map", 3),
    ("remove", "solids", "remove every 7th face", 3),
    ("check", "solids", "check", 10),
    ("check", "nurbs", "check", 10),
    ("volume", "solids", "volume", 5),
    ("volume", "nurbs", "volume", 5),
    ("mesh", "solids", "mesh at 0.1", 5),
    ("mesh", "nurbs", "mesh at 0.1", 5),
]
RESIDENT_AFTER_READING = """
import sys, judge
resident = lambda: int(open("/proc/self/statm").read().split()[1]) * 4096 / 2**20
before = resident()
shape = judge.read(sys.argv[1])
print(resident() - before)
"""


def output(*command: object) -> str:
    return subprocess.run(
        [str(word) for word in command], cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def best(measure: Callable[[], dict[Row, Pair]]) -> dict[Row, Pair]:
    """Each side's least figure in each row."""
    runs = [measure() for _ in range(RUNS)]
    return {row: (min(run[row][0] for run in runs), min(run[row][1] for run in runs)) for row in runs[0]}


def build() -> dict[str, str]:
    messages = output(
        "cargo",
        "build",
        "--release",
        "--all-features",
        "--bench",
        "work",
        "--bin",
        "brepwright",
        "--message-format=json",
    )
    artifacts = [message for message in map(json.loads, messages.splitlines()) if message.get("executable")]
    return {artifact["target"]["name"]: artifact["executable"] for artifact in artifacts}


def workloads(scale: int) -> Path:
    folder = CACHE / f"scale-{scale}"
    if not (folder / "ready").exists():
        output(JUDGE / "occt", "workloads", folder, "--scale", scale)
        (folder / "ready").touch()
    return folder


def baseline(file: Path) -> dict[str, float]:
    program = CACHE / "baseline"
    if not program.exists():
        libraries = [f"-lTK{name}" for name in ("ernel", "Math", "G3d", "BRep", "TopAlgo", "Prim", "Mesh")]
        output(
            "g++", "-O2", "-w", "-I/usr/include/opencascade", JUDGE / "judge/baseline.cpp", "-o", program, *libraries
        )
    return {name: float(seconds) for name, seconds in re.findall(r"(?m)^(.*?) +([\d.]+) s$", output(program, file))}


def occt_times(file: Path, form: str) -> dict[str, float]:
    times: dict[str, float] = json.loads(output(JUDGE / "occt", "time", "--format", form, file))
    return times


class Bench:
    def __init__(self) -> None:
        self.programs = build()

    def once(self, job: str, subject: object) -> Pair:
        """The job's figure, and the peak memory of its process."""
        figure, peak = map(float, output(self.programs["work"], job, subject).split())
        return figure, peak

    def work(self, job: str, subject: object) -> float:
        return self.once(job, subject)[0]

    def growth(self, job: str, small: object, large: object) -> str:
        figures = best(lambda: dict(enumerate(zip(self.once(job, small), self.once(job, large), strict=True))))
        return " / ".join(f"{after / before:.1f}×" for before, after in figures.values())

    def convert(self, file: Path) -> float:
        target = CACHE / "converted.brep"
        target.unlink(missing_ok=True)
        start = time.perf_counter()
        output(self.programs["brepwright"], "convert", file, target)
        return time.perf_counter() - start

    def on_file(self, file: Path) -> dict[str, Pair]:
        """For each row, our figure and OpenCASCADE's."""
        binary = file.with_suffix(".bin")
        if not binary.exists():
            output(JUDGE / "occt", "convert", file, binary, "--format", "bin4")
        text_times, binary_times = occt_times(file, "v3"), occt_times(binary, "bin4")
        memory = float(output(sys.executable, "-c", RESIDENT_AFTER_READING, file))
        return {
            "Read text": (self.work("read", file), text_times["read"]),
            "Write text": (self.work("write", file), text_times["write"]),
            "`convert`": (self.convert(file), text_times["read"] + text_times["write"]),
            "Read binary": (self.work("read", binary), binary_times["read"]),
            "Write binary": (self.work("write-binary", file), binary_times["write"]),
            "Memory, MiB": (self.work("memory", file), memory),
        }

    def modelling(self, folder: Path) -> dict[tuple[str, str, int], Pair]:
        """For each row, our time and OpenCASCADE's."""
        native = {name: baseline(folder / f"{name}.brep") for name in ("nurbs", "solids")}
        return {
            (line, subject, target): (
                self.work(job, folder / f"{subject}.brep" if subject in native else subject),
                native.get(subject, native["solids"])[line],
            )
            for job, subject, line, target in NATIVE_ROWS
        }

    def versus(self) -> None:
        folder = workloads(1)
        results = [best(partial(self.on_file, folder / f"{name}.brep")) for name in FILES]
        print(f"| Seconds: ours / OCCT 8 | {' | '.join(FILES)} | Geometric mean |\n|{'---|' * 6}")
        for row in results[0]:
            pairs = [result[row] for result in results]
            ratios = [ours / theirs if row.startswith("Memory") else theirs / ours for ours, theirs in pairs]
            cells = [
                f"{ours:.3g} / {theirs:.3g} = {ratio:.2g}×" for (ours, theirs), ratio in zip(pairs, ratios, strict=True)
            ]
            print(f"| {row} | {' | '.join(cells)} | {geometric_mean(ratios):.2f}× |", flush=True)

        print(f"\n| Work | On | Ours, s | OCCT 7.6, s | Ratio | Target |\n|{'---|' * 6}")
        for (line, subject, target), (ours, theirs) in best(partial(self.modelling, folder)).items():
            print(f"| {line} | {subject} | {ours:.3g} | {theirs:.3g} | {theirs / ours:.1f}× | {target}× |", flush=True)

    def scaling(self) -> None:
        small, large = workloads(1), workloads(10)
        print(f"| Time / peak memory | {' | '.join(FILES)} |\n|{'---|' * 5}")
        for job in ("read", "write", "check", "volume", "remove", "mesh"):
            cells = [self.growth(job, small / f"{name}.brep", large / f"{name}.brep") for name in FILES]
            print(f"| {job} | {' | '.join(cells)} |", flush=True)
        print(f"\n| Work | From | To | Time / peak memory |\n|{'---|' * 4}")
        for job, count in (("sew", 10_000), ("add", 100_000), ("remove-all", 100_000)):
            print(f"| {job} | {count:,} | {10 * count:,} | {self.growth(job, count, 10 * count)} |", flush=True)


if __name__ == "__main__":
    if sys.argv[1:] not in ([], ["--scaling"]):
        sys.exit("usage: benches/run [--scaling]")
    Bench().scaling() if sys.argv[1:] else Bench().versus()
