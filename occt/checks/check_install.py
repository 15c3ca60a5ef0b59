"""Installed outside the checkout, from the packaged crate and from a git URL, the command writes a valid cylinder."""

import math
import subprocess
import tarfile
import tempfile
from pathlib import Path

from harness import ROOT, Tally, execute, facts

LARGEST_PACKAGE = 2 << 20
# Speed does not matter here, and both installations share the dependencies.
QUICKLY = ["--debug", "--config", 'profile.dev.package."*".opt-level=0']


def cargo(where: Path, *args: object) -> str:
    """What cargo says, which it does on standard error."""
    done = subprocess.run(["cargo", *map(str, args)], cwd=where, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    return done.stderr


def unpacked_package(tally: Tally, folder: Path) -> Path:
    # The project has no web address yet, which is all that --no-metadata passes over.
    options = ["--locked", "--allow-dirty", "--no-verify", "--no-metadata", "--target-dir", folder / "target"]
    warnings = [line for line in cargo(ROOT, "package", *options).splitlines() if line.startswith("warning")]
    tally.expect(not warnings, f"packaging gives no warning: {warnings}")
    [package] = (folder / "target" / "package").glob("*.crate")
    size = package.stat().st_size
    tally.expect(size < LARGEST_PACKAGE, f"the package is small: {size / 1024:.0f} KiB")
    with tarfile.open(package) as archive:
        archive.extractall(folder, filter="data")
    return folder / package.stem


def main() -> None:
    tally = Tally()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sources: dict[str, list[object]] = {
            "package": ["--path", unpacked_package(tally, folder)],
            "git": ["--git", ROOT.as_uri(), "brepwright"],
        }
        for origin, source in sources.items():
            root, can = folder / origin, folder / f"{origin}.brep"
            cargo(folder, "install", *source, "--locked", "--root", root, "--target-dir", folder / "target", *QUICKLY)
            run = execute(root / "bin" / "brepwright", "make", "cylinder", "--radius", 10, "--height", 20, "-o", can)
            found = facts(can) if run.returncode == 0 else {"error": run.stderr}
            is_right = found.get("valid") is True and math.isclose(found["volume"], 2000 * math.pi, rel_tol=1e-9)
            tally.expect(is_right, f"from the {origin}, a valid cylinder of volume {found.get('volume', found)}")
    tally.finish()


if __name__ == "__main__":
    main()
