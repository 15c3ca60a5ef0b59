"""The fixtures' known answers, the defects and the shrinker, against OpenCASCADE. Give a seed for other models."""

import json
import math
import random
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox
from OCP.gp import gp_Pnt
from OCP.TopoDS import TopoDS, TopoDS_Compound, TopoDS_Shape

import harness
import judge

MODELS = 500
FILES_PER_DEFECT = 25
MOVED_TO = (561.25, 0.5, -0.75)

Entry = dict[str, Any]


def generate(folder: Path, *options: object) -> list[tuple[Path, Entry]]:
    run = harness.brepwright("fixtures", folder, *options, seconds=300)
    if run.returncode:
        sys.exit(run.stderr)
    return [(folder / entry["file"], entry) for entry in json.loads((folder / "manifest.json").read_text())["fixtures"]]


def contradictions(entry: Entry, facts: Entry, sizes: Entry | None) -> str | None:
    found = [f"{key} {facts.get(key, facts)}" for key in ("valid", "counts") if facts.get(key) != entry[key]]
    for key in ("area", "volume"):
        measured = sizes and sizes[key]
        if entry[key] is not None and not (measured and math.isclose(measured, entry[key], rel_tol=1e-6)):
            found.append(f"{key} {measured}, not {entry[key]}")
    return f"{entry['file']} ({entry['description']}; {entry['defect']}): {'; '.join(found)}" if found else None


def judge_entry(case: tuple[Path, Entry]) -> str | None:
    path, entry = case
    facts = judge.settled_facts(path)
    return contradictions(entry, facts, facts["settled"])


def own_verdict(case: tuple[Path, Entry]) -> str | None:
    path, entry = case
    facts = json.loads(harness.brepwright("info", path, "--json").stdout)
    return contradictions(entry, facts | {"valid": harness.brepwright("check", path).returncode == 0}, facts)


def check_manifest(tally: harness.Tally, name: str, cases: list[tuple[Path, Entry]]) -> None:
    tally.expect_all(f"OpenCASCADE agrees with the manifest of {name}", harness.each(judge_entry, cases))
    tally.expect_all(f"check and info agree with the manifest of {name}", harness.each(own_verdict, cases))


def check_variety(tally: harness.Tally, entries: list[Entry]) -> None:
    counts = {tuple(entry["counts"].values()) for entry in entries}
    defects = {entry["defect"] for entry in entries} - {None}
    valid = [entry for entry in entries if entry["valid"]]
    areas, volumes = (sum(entry[key] is not None for entry in valid) for key in ("area", "volume"))
    tally.expect(len(entries) == MODELS, f"{len(entries)} models, {len(entries) - len(valid)} with a defect")
    tally.expect(len(counts) >= 100, f"{len(counts)} different sets of counts")
    tally.expect(len(defects) >= 12, f"{len(defects)} kinds of defect")
    tally.expect(5 * areas >= 4 * len(valid), f"{areas} of {len(valid)} valid models have an area")
    tally.expect(2 * volumes >= len(valid), f"{volumes} of {len(valid)} valid models have a volume")


def verdict(path: Path) -> bool:
    return bool(judge.BRepCheck_Analyzer(judge.read(path)).IsValid())


def damage_samples(job: tuple[str, list[harness.Sample], Path]) -> list[str | None]:
    """Gives the defect to the first samples that suit it."""
    defect, samples, folder = job
    problems: list[str | None] = []
    out = folder / f"{defect}.brep"
    for site, sample in enumerate(samples):
        options = ["--lenient", "--defect", defect, "--site", 37 * site]
        run = harness.brepwright("damage", sample.path, *options, "-o", out)
        if run.returncode == 0:
            answer = judge.isolated(verdict, out)
            problems.append(None if answer is False else f"{sample.name}, site {37 * site}: {answer}")
        elif "has no place for" not in run.stderr:
            problems.append(f"{sample.name}: {run.stderr}")
        if len(problems) == FILES_PER_DEFECT:
            break
    return problems


def check_defects(tally: harness.Tally, defects: list[str], folder: Path) -> None:
    valid = [sample for sample in harness.samples() if sample.facts["valid"] and sample.path.stat().st_size < 300_000]
    jobs = [(defect, random.Random(defect).sample(valid, len(valid)), folder) for defect in defects]
    for defect, problems in zip(defects, harness.each(damage_samples, jobs), strict=True):
        tally.expect_all(f"OpenCASCADE rejects published files with {defect}", problems)


def compound(parts: list[TopoDS_Shape]) -> TopoDS_Shape:
    builder, result = BRep_Builder(), TopoDS_Compound()
    builder.MakeCompound(result)
    for part in parts:
        builder.Add(result, part)
    return result


def check_shrink(tally: harness.Tally, folder: Path) -> None:
    parts = [BRepPrimAPI_MakeBox(gp_Pnt(3 * index, 0, 0), 2, 2, 2).Solid() for index in range(301)]
    BRep_Builder().UpdateVertex(TopoDS.Vertex(judge.subshapes(parts[187], "vertex")[1]), gp_Pnt(*MOVED_TO), 1e-7)
    while len(parts) > 1:
        parts = [compound(parts[start : start + 7]) for start in range(0, len(parts), 7)]
    whole, small = folder / "haystack.brep", folder / "needle.brep"
    judge.write(parts[0], whole)
    start = time.monotonic()
    run = harness.brepwright("shrink", whole, "-o", small, "--", harness.BUILD / "brepwright", "check", "{}")
    seconds = time.monotonic() - start
    tally.expect(run.returncode == 0 and seconds < 60, f"{run.stderr.splitlines()[-1]}, {seconds:.1f} s")
    shape = judge.read(small)
    points = [BRep_Tool.Pnt_s(TopoDS.Vertex(vertex)).Coord() for vertex in judge.subshapes(shape, "vertex")]
    tally.expect(judge.counts(shape)["face"] <= 1 and MOVED_TO in points, "one face or less holds the moved vertex")
    tally.expect(not verdict(small), "OpenCASCADE rejects the reproducer")


def main() -> None:
    tally = harness.Tally()
    seed = int(sys.argv[1]) if len(sys.argv) > 1 else 1
    print(f"seed {seed}", flush=True)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        catalogue = generate(folder / "catalogue")
        check_manifest(tally, "the catalogue", catalogue)
        models = generate(folder / "random", "--seed", seed, "--count", MODELS)
        check_variety(tally, [entry for _, entry in models])
        check_manifest(tally, f"seed {seed}", models)
        check_defects(tally, [entry["defect"] for _, entry in catalogue if entry["defect"]], folder)
        check_shrink(tally, folder)
    tally.finish()


if __name__ == "__main__":
    main()
