"""Has OpenCASCADE judge `repair`: on spoilt solids, on invalid samples and on valid ones.

To save time, each solid is spoilt in one way only, chosen by its place in the list; `--all` spoils each in every way.
Other arguments are parts of the names of files to run alone.
"""

import json
import math
import random
import sys
import tempfile
from functools import partial
from pathlib import Path

from OCP.BRep import BRep_Tool
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.ShapeAnalysis import ShapeAnalysis_ShapeTolerance
from OCP.TopoDS import TopoDS, TopoDS_Shape

import harness
import integrate
import judge
import rivals
import spoil

VOLUME_WITHIN = 1e-4
TOLERANCE_GROWTH = 10
TOLERANCE_FLOOR = 2e-5

MACAD = "corpus/Macad3D+Macad3D/Data_UnitTests_"
SITUS = "corpus/tx-code+AnalysisSitus/data_cad_"
UNMENDED = {
    "a face has only a mesh": [
        "zoo/mesh-only-face",
        f"{MACAD}Exchange_Obj_ImportSingleBody",
        f"{MACAD}Exchange_Obj_NegativeFaceIndex",
        f"{MACAD}Exchange_Obj_SimpleMeshRead",
        f"{MACAD}Exchange_Stl_AsciiRead",
        f"{MACAD}Modeling_Modify_Scale_MeshNonUniform01",
        f"{MACAD}Modeling_Modify_Scale_MeshUniform01",
        f"{MACAD}SourceData_Mesh_CompoundMesh",
    ],
    "a wire crosses itself, and no wider vertex mends that": [
        "zoo/broken-crossing-wire",
        f"{MACAD}Exchange_U3d_OrientedNormals_Source",
    ],
    "edges are further from the surface than the largest tolerance": [
        "zoo/broken-edge-off-surface",
        "zoo/broken-missing-pcurves",
        f"{SITUS}anomalies_gmsh_debugSurface",
    ],
    "a face or an edge is missing": ["zoo/broken-open-solid", "zoo/broken-open-wire"],
    "the solid's shell is in pieces that do not close": [f"{SITUS}ANC101_isolated_components"],
}
KNOWN_INVALID = {f"{name}.brep, invalid": reason for reason, names in UNMENDED.items() for name in names}

Case = tuple[str, Path]


def load(path: Path) -> TopoDS_Shape:
    return rivals.read_step(path) if path.suffix == ".step" else judge.read(path)


def tolerance(shape: TopoDS_Shape) -> float:
    largest: float = ShapeAnalysis_ShapeTolerance().Tolerance(shape, 1)
    return largest


def tolerances(shape: TopoDS_Shape) -> list[float]:
    """Those of the faces, the edges and the vertices, each kind in rising order."""
    kinds = {"face": TopoDS.Face, "edge": TopoDS.Edge, "vertex": TopoDS.Vertex}
    return [
        value
        for kind, cast in kinds.items()
        for value in sorted(BRep_Tool.Tolerance_s(cast(part)) for part in judge.subshapes(shape, kind))
    ]


def signed_volume(solid: TopoDS_Shape) -> float:
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(solid, properties)
    volume: float = properties.Mass()
    return volume


def rough_volume(shape: TopoDS_Shape) -> float:
    """An original may be inside out, which a repair puts right."""
    return sum(abs(signed_volume(solid)) for solid in judge.subshapes(shape, "solid"))


def settled_volume(shape: TopoDS_Shape) -> float:
    box = judge.bounds(shape)
    sizes = box and integrate.settled(shape, judge.subshapes(shape, "solid"), box)
    return abs(sizes["volume"]) if sizes else math.nan


def has_volume_of(result: TopoDS_Shape, original: TopoDS_Shape) -> bool:
    """OpenCASCADE's quick volumes can be some percent out, so slower ones settle a disagreement."""
    measures = (rough_volume, judge.volume, settled_volume)
    return any(math.isclose(measure(result), measure(original), rel_tol=VOLUME_WITHIN) for measure in measures)


def repaired(source: Path, folder: Path) -> tuple[TopoDS_Shape | str, int]:
    """The result, or what is wrong with it; and the number of changes."""
    output = folder / "repaired.brep"
    run = harness.brepwright("repair", source, "--json", "-o", output)
    if run.returncode > 1:
        return f"exit status {run.returncode}: {run.stderr.strip()[-200:]}", 0
    report = json.loads(run.stdout)
    if errors := sorted({finding["code"] for finding in report["findings"] if finding["severity"] == "error"}):
        return f"still has {', '.join(errors)}", len(report["changes"])
    result = judge.read(output)
    if not BRepCheck_Analyzer(result).IsValid():
        return "invalid", len(report["changes"])
    return result, len(report["changes"])


def after_spoiling(original: TopoDS_Shape, source: Path, way: str) -> str | None:
    spoilt = judge.read(source)
    spoil.WAYS[way](spoilt, random.Random(1))
    judge.write(spoilt, source.with_name("spoilt.brep"))
    result, _ = repaired(source.with_name("spoilt.brep"), source.parent)
    if isinstance(result, str):
        return result
    if judge.counts(result)["face"] != judge.counts(original)["face"]:
        return "other faces"
    if tolerance(result) > max(TOLERANCE_GROWTH * tolerance(original), TOLERANCE_FLOOR):
        return f"tolerance {tolerance(result):.1e} for {tolerance(original):.1e}"
    if any(signed_volume(solid) < 0 for solid in judge.subshapes(result, "solid")):
        return "inside out"
    return None if has_volume_of(result, original) else "other volume"


def when_valid(original: TopoDS_Shape, source: Path) -> str | None:
    result, changes = repaired(source, source.parent)
    if isinstance(result, str):
        return result
    if judge.counts(result) != judge.counts(original):
        return "other counts"
    if any(new > old for new, old in zip(tolerances(result), tolerances(original), strict=True)):
        return "a larger tolerance"
    areas = [GProp_GProps(), GProp_GProps()]
    for shape, properties in zip((result, original) if changes else (), areas, strict=False):
        BRepGProp.SurfaceProperties_s(shape, properties)
    return None if math.isclose(areas[0].Mass(), areas[1].Mass(), rel_tol=1e-9) else "other area"


def when_invalid(original: TopoDS_Shape, source: Path) -> str | None:
    result, _ = repaired(source, source.parent)
    if isinstance(result, str):
        return result
    return None if judge.counts(result)["face"] >= judge.counts(original)["face"] else "lost faces"


def trials(path: Path, ways: list[str]) -> dict[str, str | None]:
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder) / "source.brep"
        if path.suffix == ".step":
            judge.write(load(path), source)
        else:
            source.write_bytes(path.read_bytes())
        original = judge.read(source)
        if not BRepCheck_Analyzer(original).IsValid():
            return {"invalid": when_invalid(original, source)}
        ways = ways if judge.subshapes(original, "solid") else []
        return {"valid": when_valid(original, source)} | {way: after_spoiling(original, source, way) for way in ways}


def attempt(every_way: bool, numbered: tuple[int, Case]) -> dict[str, str | None]:
    number, (name, path) = numbered
    ways = list(spoil.WAYS)
    found = judge.isolated(trials, path, ways if every_way else [ways[number % len(ways)]], seconds=600)
    if "error" in found:
        return {"valid": f"{name}: {found['error']}"}
    return {trial: problem and f"{name}, {trial}: {problem}" for trial, problem in found.items()}


def main() -> None:
    every_way, parts = "--all" in sys.argv, [word for word in sys.argv[1:] if word != "--all"]
    cases = [(sample.name, sample.path) for sample in harness.samples()]
    if folder := harness.published("step"):
        cases += [(f"step/{path.relative_to(folder)}", path) for path in sorted(folder.glob("*/*.step"))]
    chosen = [(number, case) for number, case in enumerate(cases) if not parts or any(p in case[0] for p in parts)]
    results = harness.each(partial(attempt, every_way), chosen)
    tally = harness.Tally(narrowed=bool(parts))

    def expect(claim: str, kinds: list[str], known: dict[str, str]) -> None:
        problems = [found[kind] for found in results for kind in kinds if kind in found]
        tried = {f"{case[0]}, {kind}" for (_, case), found in zip(chosen, results, strict=True) for kind in found}
        if problems or not parts:
            tally.expect_all(claim, problems, {start: why for start, why in known.items() if start in tried})

    expect("spoilt solids come back valid, with their faces, volume and tolerances", list(spoil.WAYS), {})
    expect("invalid files become valid, with their faces", ["invalid"], KNOWN_INVALID)
    expect("valid files keep their counts and area, and no tolerance grows", ["valid"], {})
    tally.finish()


if __name__ == "__main__":
    main()
