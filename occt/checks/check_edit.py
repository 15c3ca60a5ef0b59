"""The hand-built cylinder, removing and healing faces, and the other edits, on every valid sample."""

import math
import random
import re
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path

from OCP.BRep import BRep_Tool
from OCP.BRepGProp import BRepGProp
from OCP.gp import gp_XYZ
from OCP.GProp import GProp_GProps
from OCP.TopAbs import TopAbs_ShapeEnum
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS, TopoDS_Shape

import harness
import integrate
import judge
from harness import Sample, Tally, brepwright
from workloads import compound

# What each edit of the `surgery` driver multiplies lengths by.
SCALES = {"mirrored": 1, "enlarged": 2.5, "reduced": 0.4}
SCALES |= dict.fromkeys(["flattened", "copied", "pruned", "merged", "edge-split", "face-split"], 1)


def records(path: Path) -> dict[str, int]:
    found = re.findall(r"(?m)^([A-Za-z23]{6,}) (\d+)$", path.read_text())
    return {table: int(count) for table, count in found}


def check_cylinder(tally: Tally, folder: Path) -> None:
    for example in ("cylinder", "remove_bottom", "instances", "add_and_remove"):
        done = subprocess.run([harness.BUILD / "examples" / example], cwd=folder, capture_output=True, check=False)
        tally.expect(done.returncode == 0, f"the example {example} runs")
    by_hand, made, cup = folder / "cylinder.brep", folder / "made.brep", folder / "opened.brep"
    brepwright("make", "cylinder", "--radius", 10, "--height", 20, "-o", made)
    for path in (by_hand, made):
        facts, tables = harness.facts(path), records(path)
        sizes = [tables[table] for table in ("TShapes", "Curves", "Curve2ds", "Surfaces")]
        tally.expect(sizes == [13, 3, 6, 3], f"{path.name} has 13 TShapes, 3 curves, 6 pcurves and 3 surfaces")
        tally.expect(
            facts["valid"] and math.isclose(facts["volume"], 2000 * math.pi), f"{path.name} is valid, of 2000π"
        )
        brepwright("remove-face", path, "--face", 3, "-o", cup)
        facts = harness.facts(cup)
        is_cup = facts["valid"] and facts["kind"] == "shell" and math.isclose(facts["area"], 500 * math.pi)
        tally.expect(
            is_cup and records(cup)["Surfaces"] == 2, "without Face3 it is a valid shell of 500π on 2 surfaces"
        )
    tally.expect(
        harness.is_valid(folder / "cup.brep") and harness.is_valid(folder / "pegs.brep"),
        "the examples' files are valid",
    )


def check_shared_mesh(tally: Tally, path: Path) -> None:
    harness.driver("surgery", "--shared-mesh", path)
    faces = [TopoDS.Face(face) for face in judge.subshapes(judge.read(path), "face")]
    first, second = (BRep_Tool.Triangulation_s(face, TopLoc_Location()) for face in faces)
    edges = [TopoDS.Edge(edge) for face in faces for edge in judge.subshapes(face, "edge")]
    polygons = [BRep_Tool.PolygonOnTriangulation_s(edge, first, TopLoc_Location()) for edge in edges]
    shared = records(path)["Triangulations"] == 1 and first is second and len(polygons) == 6 and all(polygons)
    tally.expect(shared and harness.is_valid(path), "two faces share one triangulation, with polygons on it")


def check_heal(tally: Tally, out: Path) -> None:
    block = harness.FIXTURES / "zoo" / "part-bored-block.brep"
    surfaces = [BRep_Tool.Surface_s(TopoDS.Face(face)) for face in judge.subshapes(judge.read(block), "face")]
    bore = next(number for number, surface in enumerate(surfaces, 1) if "Cylindrical" in type(surface).__name__)
    brepwright("remove-face", block, "--face", bore, "--heal", "-o", out)
    facts = harness.facts(out)
    box = math.prod(high - low for low, high in zip(facts["bounds"][:3], facts["bounds"][3:], strict=True))
    counts = [facts["counts"][kind] for kind in ("solid", "face", "wire", "edge")]
    is_box = counts == [1, 6, 6, 12] and math.isclose(facts["volume"], box, rel_tol=1e-6)
    tally.expect(facts["valid"] and is_box, "the bored block without its bore, healed, is a six-face box")


def valid_with_faces(path: Path) -> int | None:
    shape = judge.read(path)
    return len(judge.subshapes(shape, "face")) if judge.BRepCheck_Analyzer(shape).IsValid() else None


KNOWN_REMOVALS = {
    "corpus/Macad3D+Macad3D/Data_UnitTests_Modeling_Sheet_UnfoldSheet_ImportedSlotted_Source.brep without [20], heal": (
        "a fault: without one side of a flange, far faces grow into a valid solid of five times the volume"
    ),
    "corpus/SecondMouseAU+OCCTSwiftScripts/recipes_05-lattice-cube_output.brep without [82], heal=True": (
        "the healed solid is valid, but has no fewer faces"
    ),
}


def after_removal(sample: Sample) -> str | None:
    """Removes the first face, the last, one at random and a random third, and heals where that is possible."""
    count, rng = sample.facts["counts"]["face"], random.Random(sample.name)
    third = rng.sample(range(1, count + 1), count // 3 + 1)
    trials = [([1], False), ([count], False), ([rng.randint(1, count)], False), (third, False), (third[:1], True)]
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "out.brep"
        for numbers, heal in trials:
            done = brepwright("remove-face", sample.path, "--face", *numbers, *["--heal"] * heal, "-o", out)
            if heal and "cannot heal" in done.stderr:
                continue
            left = judge.isolated(valid_with_faces, out) if done.returncode == 0 else done.stderr
            if not (isinstance(left, int) and (left < count if heal else left == count - len(numbers))):
                return f"{sample.name} without {numbers[:5]}, heal={heal}: {left}"
    return None


def volume(path: Path, righted: bool = False) -> float:
    """With `righted`, a solid that a mirror has turned inside out counts as flattening leaves it."""
    shape, total = judge.read(path), 0.0
    for solid in judge.subshapes(shape, "solid"):
        properties = GProp_GProps()
        BRepGProp.VolumeProperties_s(solid, properties)
        is_righted = righted and solid.Location().Transformation().IsNegative()
        total += abs(properties.Mass()) if is_righted else properties.Mass()
    return total


def by_signature(shape: TopoDS_Shape) -> dict[tuple[object, ...], list[TopoDS_Shape]]:
    """The uses of faces, under figures that are quick to get and that any change of a face alters."""
    faces = defaultdict(list)
    for face in integrate.uses(shape, TopAbs_ShapeEnum.TopAbs_FACE):
        rough = GProp_GProps()
        BRepGProp.SurfaceProperties_s(face, rough)
        faces[rough.Mass(), *rough.CentreOfMass().Coord(), face.Orientation()].append(face)
    return faces


def split_problem(source: Path, split: Path, kind: str) -> str | None:
    """A split adds shapes of its kind. The faces that it changes keep their area and flux within a millionth."""
    before, after = judge.read(source), judge.read(split)
    if len(judge.subshapes(after, kind)) <= len(judge.subshapes(before, kind)):
        return f"no more {kind}s than before"
    if any(len(judge.subshapes(after, whole)) != len(judge.subshapes(before, whole)) for whole in ("solid", "shell")):
        return "another number of solids or shells"
    if not harness.is_valid(split):
        return "invalid"
    old, new = by_signature(before), by_signature(after)
    gone, made = (
        [face for key, faces in own.items() for face in faces[len(other.get(key, [])) :]]
        for own, other in ((old, new), (new, old))
    )
    if not gone and not made:
        return None
    box = judge.bounds(compound(gone + made))
    assert box
    size = math.dist(box[:3], box[3:])
    # OpenCASCADE's own integration depends on where the edges are.
    for fineness in (1, 3, 11):
        integrator = integrate.Integrator(gp_XYZ(*box[:3]), fineness)
        try:
            (area, flux), (new_area, new_flux) = (integrator.totals(own, [own]) for own in map(compound, (gone, made)))
        except integrate.Unsettled:
            # Faces with too many spans for the integrator get OpenCASCADE's adaptive areas, and the other edits' bound.
            area, new_area = (judge.area(compound(faces)) for faces in (gone, made))
            return None if math.isclose(area, new_area, rel_tol=1e-4) else f"area {new_area} for {area}"
        if abs(new_area - area) <= 1e-6 * area and abs(new_flux - flux) <= 1e-6 * area * size:
            return None
    return f"the faces that changed have area {new_area} for {area}, and flux {new_flux} for {flux}"


KNOWN_EDITS = {
    "face-split": {
        "corpus/tx-code+AnalysisSitus/data_cad_situ_cr_linear-extrusion_01.brep: the faces that changed": (
            "the two parts have 3e-5 more area than the whole; it is not known whether the split or the integrator errs"
        ),
    },
}


def after_edits(sample: Sample) -> dict[str, str | None]:
    """For each edit that applies: None if the result is valid and of the right volume, else what is wrong."""
    problems: dict[str, str | None] = {}
    with tempfile.TemporaryDirectory() as folder:
        done = harness.driver("surgery", sample.path, folder)
        if done.returncode:
            return dict.fromkeys(SCALES, f"{sample.name}: {done.stderr}")
        for line in done.stdout.splitlines():
            # An edge can be too short to split; every other edit has to succeed.
            if "within the tolerance of one of its ends" not in line:
                problems[line.split(":")[0]] = f"{sample.name}: {line}"
        before, righted = volume(sample.path), volume(sample.path, righted=True)
        for path in Path(folder).iterdir():
            if path.stem.endswith("-split"):
                problem = split_problem(sample.path, path, path.stem.removesuffix("-split"))
                problems[path.stem] = problem and f"{sample.name}: {problem}"
                continue
            valid, after = harness.is_valid(path), volume(path)
            expected = (righted if path.stem == "flattened" else before) * SCALES[path.stem] ** 3
            good = valid and math.isclose(after, expected, rel_tol=1e-4, abs_tol=1e-9)
            problems[path.stem] = None if good else f"{sample.name}: valid {valid}, volume {after} for {expected}"
    return problems


def main() -> None:
    tally = Tally()
    with tempfile.TemporaryDirectory() as folder:
        check_cylinder(tally, Path(folder))
        check_shared_mesh(tally, Path(folder) / "shared.brep")
        check_heal(tally, Path(folder) / "healed.brep")
    valid = [sample for sample in harness.samples() if sample.facts["valid"]]
    several = [sample for sample in valid if sample.facts["counts"]["face"] >= 2]
    tally.expect_all("valid after losing faces", harness.each(after_removal, several), KNOWN_REMOVALS)
    results = harness.each(after_edits, valid)
    for edit in SCALES:
        problems = [own[edit] for own in results if edit in own]
        tally.expect_all(f"valid, with the right volume, when {edit}", problems, KNOWN_EDITS.get(edit))
    tally.finish()


if __name__ == "__main__":
    main()
