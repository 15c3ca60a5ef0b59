"""Times STEP to .brep beside OpenCASCADE on the 20 largest published samples, and brepwright alone up to 100 MB.

Run it as `occt/occt python benches/step_versus_occt.py`. brepwright's time is that of its whole process; OpenCASCADE's
is that of reading and writing in a process that has loaded it already. Each keeps its best run.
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
MEGABYTES = [12, 25, 50, 100]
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
    judge.write(rivals.read_step(source), target, "v1")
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


def main() -> None:
    folder = published("step") or sys.exit("the benchmark needs the published STEP files")
    samples = sorted(folder.glob("*/*.step"), key=lambda path: -path.stat().st_size)[:20]
    command, pairs = program(), []
    with tempfile.TemporaryDirectory() as scratch:
        large, target = Path(scratch) / "large.step", Path(scratch) / "out.brep"
        print(f"{'file':40} {'MB':>6} {'ours, ms':>9} {'OCCT, ms':>9} {'ratio':>6}")
        for sample in samples:
            runs = [(ours(command, sample, target), judge.isolated(theirs, sample, target)) for _ in range(RUNS)]
            own, other = map(min, zip(*runs, strict=True))
            pairs.append((own, other))
            size = sample.stat().st_size / 1e6
            print(f"{sample.stem[:40]:40} {size:6.2f} {own * 1e3:9.1f} {other * 1e3:9.1f} {other / own:6.1f}")
        ratios = [other / own for own, other in pairs]
        total = sum(other for _, other in pairs) / sum(own for own, _ in pairs)
        print(f"in all {total:.1f}, geometric mean {geometric_mean(ratios):.1f}, least {min(ratios):.1f}; target 10\n")
        for megabytes in MEGABYTES:
            size = large.write_bytes(merged(samples, megabytes)) / 1e6
            seconds = min(ours(command, large, target) for _ in range(RUNS))
            print(f"{size:6.1f} MB {seconds:7.2f} s {size / seconds:6.1f} MB/s")


if __name__ == "__main__":
    main()
