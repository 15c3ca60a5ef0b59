"""Records what OpenCASCADE makes of small features of the published single solids, which takes it half an hour.

usage: occt python real_features.py > ../answers/features.jsonl
"""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import judge
import rivals
from harness import published, samples


def as_brep(name: str, scratch: Path) -> Path:
    """The published file of this name; a STEP file as OpenCASCADE reads it."""
    folder, _, rest = name.partition("/")
    root = published(folder)
    assert root
    if folder != "step":
        return root / rest
    path = scratch / f"{Path(rest).stem}.brep"
    judge.isolated(lambda: judge.write(rivals.read_step(root / rest), path, "v3"))
    return path


def names() -> Iterator[str]:
    yield from (sample.name for sample in samples() if sample.name.startswith("corpus/"))
    if step := published("step"):
        files = (path for path in step.rglob("*") if path.suffix.lower() in (".step", ".stp"))
        yield from sorted(str(path.relative_to(step.parent)) for path in files)


def answers(name: str) -> dict[str, Any] | None:
    with tempfile.TemporaryDirectory() as scratch:
        path = as_brep(name, Path(scratch))
        facts = judge.isolated(judge.facts, path)
        if not facts.get("valid") or facts["counts"]["solid"] != 1:
            return None
        return {"file": name, "volume": facts["volume"], "features": list(rivals.real_features(path))}


if __name__ == "__main__":
    for line in filter(None, map(answers, names())):
        print(json.dumps(line), flush=True)
