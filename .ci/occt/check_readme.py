"""The README's `brepwright` commands run as printed, and what they write is valid. Its Rust code is a doctest."""

import re
import subprocess
import tempfile
from pathlib import Path

from harness import BUILD, ROOT, Tally, is_valid


def main() -> None:
    tally, readme = Tally(), (ROOT / "README.md").read_text()
    with tempfile.TemporaryDirectory() as folder:
        for line in re.findall(r"(?m)^brepwright .*$", readme):
            done = subprocess.run(
                [BUILD / "brepwright", *line.split()[1:]], cwd=folder, capture_output=True, check=False
            )
            tally.expect(done.returncode == 0, line)
        written = [None if is_valid(path) else path.name for path in Path(folder).glob("*.brep")]
        tally.expect_share("the files are valid", written)
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    links = [
        page.parent / link for page in pages for link in re.findall(r'(?:\]\(|src=")([^)"#:]+)[)"#]', page.read_text())
    ]
    tally.expect_share(
        "the documentation's links lead to files", [None if link.exists() else str(link) for link in links]
    )
    tally.finish()


if __name__ == "__main__":
    main()
