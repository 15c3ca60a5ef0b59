"""The README's commands and examples run as printed, and what they write is valid. Its Rust code is a doctest."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import BUILD, ROOT, Tally, is_valid

BLOCK = ROOT / "occt" / "generators" / "bearing_block.py"


def run_and_judge(tally: Tally, what: str, commands: list[list[str]], programs: Path) -> None:
    """Runs the commands in one new folder. It is a failure if they write no file there."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([sys.executable, BLOCK, "part.step"], cwd=folder, capture_output=True, check=True)
        for program, *args in commands:
            done = subprocess.run([programs / program, *args], cwd=folder, capture_output=True, check=False)
            tally.expect(done.returncode == 0, " ".join([program, *args]))
        written = [None if is_valid(path) else path.name for path in Path(folder).glob("*.brep")]
        tally.expect_all(f"the files from the {what} are valid", written)


def main() -> None:
    tally, readme = Tally(), (ROOT / "README.md").read_text()
    commands = re.findall(r"(?m)^brepwright .*$", readme)
    run_and_judge(tally, "commands", [line.split() for line in commands], BUILD)
    examples = re.findall(r"(?m)^cargo run --example ([^#\n]+)", readme)
    run_and_judge(tally, "examples", [line.replace(" -- ", " ").split() for line in examples], BUILD / "examples")
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    links = [
        page.parent / link for page in pages for link in re.findall(r'(?:\]\(|src=")([^)"#:]+)[)"#]', page.read_text())
    ]
    tally.expect_all(
        "the documentation's links lead to files", [None if link.exists() else str(link) for link in links]
    )
    tally.finish()


if __name__ == "__main__":
    main()
