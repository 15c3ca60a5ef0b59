"""Times STEP in and out beside OpenCASCADE on the 20 largest published samples, and brepwright alone up to 100 MB.

brepwright's time is that of its whole process; OpenCASCADE's is that of reading and writing in a process that has
loaded it already. The two take turns, and each keeps its best run.
"""

import os
import re
import subprocess
import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path
from statistics import geometric_mean

import judge
import rivals
from harness import BUILD, ROOT, published

RUNS = 3
MEGABYTES = [10, 30, 100]
# A string or a comment, which stays as it is, or an entity's number.
TOKEN = re.compile(rb"'[^']*'|/\*.*?\*/|#(\d+)", re.DOTALL)


def program() -> Path:
    if "BREPWRIGHT_BUILD" in os.environ:
        return BUILD / "brepwright"
    subprocess.run(["cargo", "build", "--quiet", "--release", "--all-features", "--bins"], cwd=ROOT, check=True)
    return ROOT / "target" / "release" / "brepwright"


def ours(command: Path, source: Path, target: Path) -> float:
    start = time.perf_counter()
    subprocess.run([command, "convert", source, target], check=True)
    return time.perf_counter() - start


def theirs(source: Path, target: Path) -> float:
    start = time.perf_counter()
    if source.suffix == ".step":
        judge.write(rivals.read_step(source), target, "v1")
    else:
        rivals.write_step(judge.read(source), target)
    return time.perf_counter() - start


def renumbered(sample: Path, offset: int) -> bytes:
    """The sample's entities, each with `offset` added to its number."""
    text = re.sub(rb"[\r\n]", b"", sample.read_bytes())
    data = text[text.index(b"DATA;") + len(b"DATA;") : text.rindex(b"ENDSEC")]
    return TOKEN.sub(lambda token: b"#%d" % (int(token[1]) + offset) if token[1] else token[0], data)


def merged(samples: list[Path], megabytes: int) -> bytes:
    """One file that holds all the samples, as many times as it takes to reach the size."""
    rounds = -(-megabytes * 10**6 // sum(sample.stat().st_size for sample in samples))
    copies = zip(range(rounds * len(samples)), cycle(samples))
    data = b"\n".join(renumbered(sample, index * 10**6) for index, sample in copies)
    return b"ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\n" + data + b"\nENDSEC;\nEND-ISO-10303-21;\n"


def timed(command: Path, source: Path, target: Path) -> tuple[float, float]:
    """Our seconds and OpenCASCADE's. The target is left as we write it."""
    runs = [(judge.isolated(theirs, source, target), ours(command, source, target)) for _ in range(RUNS)]
    return min(run[1] for run in runs), min(run[0] for run in runs)


def versus(command: Path, samples: list[Path], scratch: Path) -> None:
    rows: dict[str, list[tuple[float, float]]] = {"STEP to `.brep`": [], "`.brep` to STEP": []}
    brep, step = scratch / "out.brep", scratch / "out.step"
    for sample in samples:
        pairs = [timed(command, sample, brep), timed(command, brep, step)]
        print(f"{sample.stem[:40]:40}", *(f"{we:7.3f} / {they:5.3f} = {they / we:4.1f}×" for we, they in pairs))
        for row, pair in zip(rows.values(), pairs, strict=True):
            row.append(pair)
    print(f"\n| Work | Ours, s | OCCT 8, s | Ratio | Geometric mean | Least | Files under 10× |\n|{'---|' * 7}")
    for work, row in rows.items():
        (we, they), ratios = map(sum, zip(*row, strict=True)), [pair[1] / pair[0] for pair in row]
        cells = [f"{ratio:.1f}×" for ratio in (they / we, geometric_mean(ratios), min(ratios))]
        print(f"| {work} | {we:.3g} | {they:.3g} | {' | '.join(cells)} | {sum(ratio < 10 for ratio in ratios)} |")


def scaling(command: Path, samples: list[Path], scratch: Path) -> None:
    print(f"\n| STEP, MB | To `.brep`, s | MB/s |\n|{'---|' * 3}")
    for megabytes in MEGABYTES:
        size = (scratch / "large.step").write_bytes(merged(samples, megabytes)) / 1e6
        seconds = min(ours(command, scratch / "large.step", scratch / "out.brep") for _ in range(RUNS))
        print(f"| {size:.0f} | {seconds:.2f} | {size / seconds:.1f} |", flush=True)


if __name__ == "__main__":
    if folder := published("step"):
        largest = sorted(folder.glob("*/*.step"), key=lambda path: -path.stat().st_size)[:20]
        with tempfile.TemporaryDirectory() as temporary:
            (scaling if sys.argv[1:] == ["--scaling"] else versus)(program(), largest, Path(temporary))
