"""The examples that build parts give valid solids that are free of self-intersection and have their known sizes."""

import math
import subprocess
import tempfile
from pathlib import Path

from OCP.BRepAlgoAPI import BRepAlgoAPI_Check

import harness
import judge

MOST_LINES = 40

# The most faces, and the volume where it has a closed form.
PARTS = {
    "bracket": (15, 22080 - 256 * math.pi - 360),
    "elbow": (8, 36 * math.pi * (80 + 15 * math.pi)),
    "spring": (12, 2.25 * math.pi * 5 * math.hypot(20 * math.pi, 6)),
    "duct": (10, None),
    "wing": (6, None),
}


def problem(name: str, folder: Path) -> str | None:
    subprocess.run([harness.BUILD / "examples" / name], cwd=folder, capture_output=True, check=True)
    shape, (most_faces, volume) = judge.read(folder / f"{name}.brep"), PARTS[name]
    claims = {
        "is short": len((harness.ROOT / "examples" / f"{name}.rs").read_text().splitlines()) <= MOST_LINES,
        "is one valid solid": judge.BRepCheck_Analyzer(shape).IsValid() and len(judge.subshapes(shape, "solid")) == 1,
        "is free of self-intersection": BRepAlgoAPI_Check(shape).IsValid(),
        "has few faces": len(judge.subshapes(shape, "face")) <= most_faces,
        "has its volume": volume is None or math.isclose(judge.volume(shape), volume, rel_tol=1e-5),
    }
    failed = [claim for claim, holds in claims.items() if not holds]
    return f"{name} fails: {', '.join(failed)}" if failed else None


def main() -> None:
    tally = harness.Tally()
    with tempfile.TemporaryDirectory() as folder:
        tally.expect_all("examples that build their part", [problem(name, Path(folder)) for name in PARTS])
    tally.finish()


if __name__ == "__main__":
    main()
