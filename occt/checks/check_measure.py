"""`info`, mass properties and point classification against OpenCASCADE, on every sample file."""

import json
import math
import random
from collections.abc import Callable
from typing import Any

from OCP.BRep import BRep_Tool
from OCP.BRepClass3d import BRepClass3d_SolidClassifier
from OCP.BRepGProp import BRepGProp
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.gp import gp_Pnt
from OCP.GProp import GProp_GProps
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS, TopoDS_Shape

import judge
from harness import Sample, Tally, brepwright, driver, each, samples

Report = dict[str, Any]
PLACES = {"TopAbs_IN": "Inside", "TopAbs_OUT": "Outside", "TopAbs_ON": "OnBoundary"}
MOST_PROBED_FACES = 60
POINTS_PER_SOLID = 24
KNOWN_SIZES = {
    "corpus/tx-code+AnalysisSitus/data_cad_anomalies_strange_plate.brep: area 502580": (
        "one face's boundary has a gap of 7%, which we bridge and the reference leaves open"
    ),
}


def info(sample: Sample) -> Report:
    run = brepwright("info", sample.path, "--json")
    report: Report = json.loads(run.stdout) if run.returncode == 0 else {"error": run.stderr.strip()}
    return report


def count_problem(sample: Sample, ours: Report) -> str | None:
    wrong = [key for key in ("kind", "counts", "triangles") if ours.get(key) != sample.facts[key]]
    return f"{sample.name}: {ours.get('error', wrong)}" if wrong else None


def diagonal(box: list[float]) -> float:
    return math.dist(box[:3], box[3:])


def size_problem(sample: Sample, ours: Report) -> str | None:
    for key, settled in sample.facts["settled"].items():
        if ours.get(key) is None or not math.isclose(ours[key], settled, rel_tol=1e-5, abs_tol=1e-12):
            return f"{sample.name}: {key} {ours.get(key)}, settled {settled}, OpenCASCADE {sample.facts[key]}"
    return None


def largest_tolerance(shape: TopoDS_Shape) -> float:
    kinds = {"vertex": TopoDS.Vertex, "edge": TopoDS.Edge, "face": TopoDS.Face}
    found = (BRep_Tool.Tolerance_s(cast(s)) for kind, cast in kinds.items() for s in judge.subshapes(shape, kind))
    return float(max(found, default=0.0))


def mesh_box(sample: Sample, deflection: float) -> list[float]:
    """The box around the vertices and the nodes of OpenCASCADE's mesh, all of which lie on the shape."""
    shape = judge.read(sample.path)
    BRepMesh_IncrementalMesh(shape, deflection)
    points = [BRep_Tool.Pnt_s(TopoDS.Vertex(vertex)) for vertex in judge.subshapes(shape, "vertex")]
    for face in judge.subshapes(shape, "face"):
        location = TopLoc_Location()
        if mesh := BRep_Tool.Triangulation_s(TopoDS.Face(face), location):
            points += [mesh.Node(node).Transformed(location.Transformation()) for node in range(1, mesh.NbNodes() + 1)]
    for edge in judge.subshapes(shape, "edge"):
        if polygon := BRep_Tool.Polygon3D_s(TopoDS.Edge(edge), location := TopLoc_Location()):
            points += [node.Transformed(location.Transformation()) for node in polygon.Nodes()]
    return [end(point.Coord(axis) for point in points) for end in (min, max) for axis in (1, 2, 3)]


def widest_gap(ours: list[float], theirs: list[float]) -> float:
    return max(abs(a - b) for a, b in zip(ours, theirs, strict=True))


def bounds_problem(case: tuple[Sample, Report]) -> str | None:
    sample, ours, theirs = case[0], case[1].get("bounds"), case[0].facts["bounds"]
    if ours is None:
        is_unbounded = theirs is None or max(map(abs, theirs)) >= 1e99
        return None if is_unbounded else f"{sample.name}: no bounds, against {theirs}"
    slack = 2e-7 + 1e-9 * diagonal(ours) + largest_tolerance(judge.read(sample.path))
    if theirs and widest_gap(ours, theirs) <= slack:
        return None
    # OpenCASCADE has no box for mesh-only faces, and too large a one for some surfaces, so its mesh decides.
    deflection = 2e-4 * diagonal(ours)
    meshed = judge.isolated(mesh_box, sample, deflection)
    if isinstance(meshed, list) and widest_gap(ours, meshed) <= slack + 2 * deflection:
        return None
    return f"{sample.name}: {ours}, against OpenCASCADE's {theirs} and its mesh's {meshed}"


def properties(integrate: Callable[[GProp_GProps], object]) -> Report:
    props = GProp_GProps()
    integrate(props)
    inertia = props.MatrixOfInertia()
    return {
        "mass": props.Mass(),
        "centre": props.CentreOfMass().Coord(),
        "inertia": [inertia.Value(row, column) for row in (1, 2, 3) for column in (1, 2, 3)],
    }


def occt_probe(sample: Sample, points: list[list[float]]) -> Report:
    (solid,) = judge.subshapes(judge.read(sample.path), "solid")
    classifier, places = BRepClass3d_SolidClassifier(solid), []
    for point in points:
        classifier.Perform(gp_Pnt(*point), 1e-7)
        places.append(PLACES.get(classifier.State().name))
    return {
        "area": properties(lambda props: BRepGProp.SurfaceProperties_s(solid, props, 1e-9)),
        "volume": properties(lambda props: BRepGProp.VolumeProperties_s(solid, props, 1e-9)),
        "area by fixed rules": properties(lambda props: BRepGProp.SurfaceProperties_s(solid, props)),
        "volume by fixed rules": properties(lambda props: BRepGProp.VolumeProperties_s(solid, props)),
        "places": places,
    }


def moments_problem(name: str, ours: Report, theirs: Report, size: float) -> str | None:
    centre = math.dist(ours["centre"], theirs["centre"]) / size
    inertia = math.dist(ours["inertia"], theirs["inertia"]) / math.hypot(*theirs["inertia"])
    return None if max(centre, inertia) <= 1e-5 else f"{name}: centre off by {centre:.2g}, inertia by {inertia:.2g}"


def probe(sample: Sample) -> tuple[list[str | None], list[str | None]]:
    """The problems with the moments, and those with random points in the solid's box."""
    box, rng = sample.facts["bounds"], random.Random(sample.name)
    points = [[rng.uniform(box[axis], box[axis + 3]) for axis in range(3)] for _ in range(POINTS_PER_SOLID)]
    run = driver("measure_probe", sample.path, *(value for point in points for value in point))
    theirs = judge.isolated(occt_probe, sample, points)
    if run.returncode or "error" in theirs:
        return [f"{sample.name}: {run.stderr or theirs}"], []
    ours = json.loads(run.stdout)
    # OpenCASCADE's moments are a reference only where it gets the size itself right.
    trusted = [k for k, size in sample.facts["settled"].items() if math.isclose(theirs[k]["mass"], size, rel_tol=1e-8)]
    # Its adaptive method refines until the size settles, not the moments, so its other method may be the right one.
    moments = [
        moments_problem(f"{sample.name} {key}", ours[key], theirs[key], diagonal(box))
        and moments_problem(f"{sample.name} {key}", ours[key], theirs[f"{key} by fixed rules"], diagonal(box))
        for key in trusted
    ]
    places = zip(points, ours["places"], theirs["places"], strict=True)
    return moments, [None if a == b else f"{sample.name}: {point} is {a}, not {b}" for point, a, b in places]


def main() -> None:
    tally, files = Tally(), samples()
    cases = list(zip(files, each(info, files), strict=True))
    tally.expect_all("kind, counts and triangles equal OpenCASCADE's", [count_problem(*case) for case in cases])
    sizes = [size_problem(*case) for case in cases if case[0].facts["settled"]]
    tally.expect_all("volume and area within 1e-5 of the settled figures", sizes, KNOWN_SIZES)
    tally.expect_all("bounds agree with OpenCASCADE's box or its mesh", each(bounds_problem, cases))
    solids = [s for s in files if s.is_single_valid_solid and s.facts["settled"]]
    probed = each(probe, [s for s in solids if s.facts["counts"]["face"] <= MOST_PROBED_FACES])
    tally.expect_all("centre and inertia within 1e-5", [found for own, _ in probed for found in own])
    tally.expect_all("points classified alike", [found for _, own in probed for found in own])
    tally.finish()


if __name__ == "__main__":
    main()
