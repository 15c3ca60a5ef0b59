"""Independent readers load our STL, OBJ and glTF, and find the volume of the exact shape, with its sign."""

import json
import math
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from OCP.BRep import BRep_Builder
from OCP.BRepPrimAPI import BRepPrimAPI_MakeCone
from OCP.gp import gp_Ax1, gp_Ax2, gp_Dir, gp_Pnt, gp_Trsf, gp_Vec
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Compound

import judge
from harness import FIXTURES, Tally, brepwright, each, samples

HERE = Path(__file__).parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"))
TOOLS = Path(os.environ.get("BREPWRIGHT_TOOLS", CACHE / "brepwright-ci"))
FORMATS = ["stl", "obj", "glb"]


@dataclass(frozen=True)
class Case:
    source: Path
    output: Path
    facts: dict[str, Any]
    # The volume that a mesh facing outwards encloses, where the shape is one or more solids.
    volume: float | None

    @property
    def deflection(self) -> float:
        bounds = self.facts["bounds"]
        return 1e-3 * math.dist(bounds[:3], bounds[3:]) or 1.0

    def file(self, form: str) -> Path:
        return self.output.with_suffix(f".{form}")


def instances(folder: Path) -> Case:
    """One cone four times: in place, turned, mirrored, and scaled by two."""
    cone, builder, compound = BRepPrimAPI_MakeCone(3.0, 1.0, 5.0).Solid(), BRep_Builder(), TopoDS_Compound()
    turned, mirrored, scaled = gp_Trsf(), gp_Trsf(), gp_Trsf()
    turned.SetRotation(gp_Ax1(gp_Pnt(0, 10, 0), gp_Dir(1, 2, 3)), 2.0)
    mirrored.SetMirror(gp_Ax2(gp_Pnt(9, 0, 0), gp_Dir(1, 0, 1)))
    scaled.SetScale(gp_Pnt(0, 0, 0), 2.0)
    scaled.SetTranslationPart(gp_Vec(-20, 0, 0))
    builder.MakeCompound(compound)
    for location in [TopLoc_Location(), *map(TopLoc_Location, [turned, mirrored, scaled])]:
        builder.Add(compound, cone.Moved(location))
    judge.write(compound, source := folder / "instances.brep")
    return Case(source, folder / "instances", judge.facts(source), (3 + 2**3) * math.pi * 5 / 3 * (9 + 3 + 1))


def cases(folder: Path) -> list[Case]:
    """The valid and the placed files of the zoo, and every fourth valid one of the corpus."""
    usable = [sample for sample in samples() if sample.facts["bounds"] and max(sample.facts["bounds"]) < 1e50]
    zoo = [s for s in usable if s.name.startswith("zoo/placed") or s.name.startswith("zoo/") and s.facts["valid"]]
    corpus = [sample for sample in usable if sample.name.startswith("corpus/") and sample.facts["valid"]]
    found = []
    for number, sample in enumerate(zoo + corpus[::4]):
        facts = sample.facts
        volume = (facts["settled"] or {}).get("volume") if facts["kind"] in ("solid", "compsolid") else None
        if sample.name in ("zoo/placed-mirrored.brep", "zoo/placed-scaled.brep"):
            volume = abs(facts["volume"])
        found.append(Case(sample.path, folder / str(number), facts, volume))
    return [*found, instances(folder)]


def export(case: Case) -> str | None:
    for form in FORMATS:
        run = brepwright("mesh", case.source, "--deflection", case.deflection, "-o", case.file(form))
        if run.returncode != 0:
            return f"{case.source.name} as {form}: {run.stderr[:200]}"
    return None


def reports(*command: object) -> list[Any]:
    environment = {**os.environ, "NODE_PATH": str(TOOLS / "node_modules")}
    run = subprocess.run(list(map(str, command)), env=environment, stdout=subprocess.PIPE, text=True, check=True)
    return [json.loads(line) for line in run.stdout.splitlines()]


def misread(case: Case, form: str, read: dict[str, Any]) -> str | None:
    if "error" in read or bool(read["triangles"]) != bool(case.facts["counts"]["face"]):
        return f"{case.source.name}: {read}"
    if case.volume is None:
        return None
    if abs(read["volume"] - case.volume) > case.deflection * case.facts["area"]:
        return f"{case.source.name}: volume {read['volume']}, not {case.volume}"
    return misplaced(case, form, read)


def misplaced(case: Case, form: str, read: dict[str, Any]) -> str | None:
    x0, y0, z0, x1, y1, z1 = read["bounds"]
    bounds = [x0, -z1, y0, x1, -z0, y1] if form == "glb" else read["bounds"]
    is_in_place = math.dist(bounds, case.facts["bounds"]) <= 50 * case.deflection
    return None if is_in_place else f"{case.source.name}: bounds {bounds}, not {case.facts['bounds']}"


def groups_missing(case: Case) -> str | None:
    groups = {line for line in case.file("obj").read_text().splitlines() if line.startswith("g Face")}
    expected = {f"g Face{number + 1}" for number in range(case.facts["counts"]["face"])}
    return None if groups == expected else f"{case.source.name}: {sorted(groups ^ expected)[:5]}"


def gltf_document(path: Path) -> Any:
    data = path.read_bytes()
    return json.loads(data[20 : 20 + int.from_bytes(data[12:16], "little")])


def far_away_problems(folder: Path) -> list[str | None]:
    """A part 5e8 from the origin is where it was in the two formats that can hold it."""
    source = FIXTURES / "problems" / "far-away.brep"
    facts = judge.facts(source)
    case, problems = Case(source, folder / "far", facts, None), []
    for form in ("obj", "glb"):
        run = brepwright("mesh", source, "-o", case.file(form))
        [read] = reports(TOOLS / "bin" / "python", HERE / "read_meshes.py", case.file(form))
        problems.append(run.stderr or misplaced(case, form, read))
    return problems


def main() -> None:
    tally = Tally()
    with TemporaryDirectory() as folder:
        tried = cases(Path(folder))
        failures = each(export, tried)
        tally.expect_all("files exported in all three formats", failures)
        done = [case for case, failure in zip(tried, failures, strict=True) if not failure]
        print(f"     {sum(case.volume is not None for case in done)} of them have a volume to compare")
        for form in FORMATS:
            read = reports(TOOLS / "bin" / "python", HERE / "read_meshes.py", *(case.file(form) for case in done))
            problems = [misread(case, form, facts) for case, facts in zip(done, read, strict=True)]
            tally.expect_all(f"{form} files that trimesh loads, with the right signed volume and bounds", problems)
        tally.expect_all("obj files with one group for each face", list(map(groups_missing, done)))
        found = reports("node", HERE / "validate_gltf.js", *(case.file("glb") for case in done))
        problems = [f"{case.source.name}: {it[:3]}" if it else None for case, it in zip(done, found, strict=True)]
        tally.expect_all("glb files without an error or warning from the Khronos validator", problems)
        tally.expect_all("a distant part keeps its place", far_away_problems(Path(folder)))
        document = gltf_document(tried[-1].file("glb"))
        meshes = [node["mesh"] for node in document["nodes"] if "mesh" in node]
        tally.expect(meshes == [0] * 4, "four placements of one solid are four nodes with one mesh")
    tally.finish()


if __name__ == "__main__":
    main()
