"""Meshes every valid sample at a thousandth of its diagonal, and has OpenCASCADE judge the result.

Arguments, if any, are parts of the names of the samples to take.
"""

import math
import operator
import random
import struct
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepTools import BRepTools
from OCP.GeomAPI import GeomAPI_ProjectPointOnSurf
from OCP.gp import gp_Pnt, gp_Pnt2d
from OCP.ShapeAnalysis import ShapeAnalysis_Surface
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS, TopoDS_Shape

import harness
import judge

ANGLE = 0.5
TRIANGLES_SAMPLED = 1000
Point = tuple[float, ...]


@dataclass
class Outcome:
    """Each problem is None where all is well."""

    meshed: str | None = None
    valid: str | None = None
    watertight: str | None = None
    volume: str | None = None
    distance: str | None = None
    worst: float = 0.0
    triangles: int = 0
    occt_triangles: int = 0


def read_stl(path: Path) -> list[tuple[Point, Point, Point]]:
    return [(n[3:6], n[6:9], n[9:12]) for n in struct.iter_unpack("<12fH", path.read_bytes()[84:])]


def leak(triangles: list[tuple[Point, Point, Point]]) -> str | None:
    """By exact coordinates, each side must have one partner that runs the other way."""
    sides = Counter(side for a, b, c in triangles for side in ((a, b), (b, c), (c, a)))
    bad = [(a, b) for (a, b), count in sides.items() if a == b or count != 1 or sides[b, a] != 1]
    if not triangles:
        return "no triangles"
    return f"{len(bad)} sides without exactly one partner, such as {bad[0]}" if bad else None


def enclosed(triangles: list[tuple[Point, Point, Point]]) -> float:
    origin = triangles[0][0]

    def tetrahedron(triangle: tuple[Point, Point, Point]) -> float:
        a, b, c = ([p - o for p, o in zip(corner, origin, strict=True)] for corner in triangle)
        return sum(a[i] * (b[i - 2] * c[i - 1] - b[i - 1] * c[i - 2]) for i in range(3)) / 6

    return math.fsum(map(tetrahedron, triangles))


def face_distance(shape: TopoDS_Shape, count: int, deflection: float, rng: random.Random) -> float:
    """The largest distance to the surface from the centres, side middles and random points of some triangles."""
    face, location = TopoDS.Face(shape), TopLoc_Location()
    mesh, surface = BRep_Tool.Triangulation_s(face, location), BRep_Tool.Surface_s(face)
    if mesh is None or surface is None:
        return 0.0
    analysis, largest = ShapeAnalysis_Surface(surface), 0.0
    # A scaled placement changes the parameters of some surfaces, so the mesh's (u,v) is only a first guess.
    for index in rng.sample(range(mesh.NbTriangles()), min(count, mesh.NbTriangles())):
        nodes = mesh.Triangle(index + 1).Get()
        corners = [
            (*mesh.Node(n).Transformed(location.Transformation()).Coord(), *mesh.UVNode(n).Coord()) for n in nodes
        ]
        for weights in ((1, 1, 1), (1, 1, 0), (0, 1, 1), (1, 0, 1), (rng.random(), rng.random(), rng.random())):
            x, y, z, u, v = (
                sum(map(operator.mul, weights, values)) / sum(weights) for values in zip(*corners, strict=True)
            )
            point = gp_Pnt(x, y, z)
            distance = point.Distance(surface.Value(u, v))
            if distance > largest:
                distance = min(
                    distance, point.Distance(analysis.Value(analysis.NextValueOfUV(gp_Pnt2d(u, v), point, 1e-7)))
                )
            if distance > max(largest, deflection) and (found := GeomAPI_ProjectPointOnSurf(point, surface)).NbPoints():
                distance = min(distance, found.LowerDistance())
            largest = max(largest, distance)
    return largest


def edge_gap(shape: TopoDS_Shape) -> float:
    """The largest sampled distance between an edge's curve or vertices and its faces, which no mesh can make up for."""
    largest = 0.0
    for face in map(TopoDS.Face, judge.subshapes(shape, "face")):
        for edge in map(TopoDS.Edge, judge.subshapes(face, "edge")):
            curve, on_face = BRepAdaptor_Curve(edge), BRepAdaptor_Curve(edge, face)
            first, last = curve.FirstParameter(), curve.LastParameter()
            steps = [first + (last - first) * step / 50 for step in range(51)]
            largest = max(largest, *(curve.Value(t).Distance(on_face.Value(t)) for t in steps))
            for vertex in map(TopoDS.Vertex, judge.subshapes(edge, "vertex")):
                largest = max(largest, min(BRep_Tool.Pnt_s(vertex).Distance(on_face.Value(t)) for t in (first, last)))
    return largest


def judge_mesh(meshed: Path, source: Path, deflection: float) -> tuple[bool, float, int, int]:
    """Validity, the largest sampled distance, the triangle count, and OpenCASCADE's own count."""
    shape, original, rng = judge.read(meshed), judge.read(source), random.Random(1)
    faces = judge.subshapes(shape, "face")
    count = max(2, TRIANGLES_SAMPLED // max(1, len(faces)))
    distance = max((face_distance(face, count, deflection, rng) for face in faces), default=0.0)
    BRepTools.Clean_s(original)
    BRepMesh_IncrementalMesh(original, deflection, False, ANGLE, False)
    valid = judge.BRepCheck_Analyzer(shape).IsValid()
    return valid, distance, judge.triangle_count(shape), judge.triangle_count(original)


def write_solid(source: Path, target: Path) -> None:
    judge.write(judge.subshapes(judge.read(source), "solid")[0], target)


def solid_facts(source: Path) -> tuple[bool, float]:
    """Whether the file has faces outside its solid, and the solid's area."""
    shape = judge.read(source)
    solid = judge.subshapes(shape, "solid")[0]
    return len(judge.subshapes(shape, "face")) > len(judge.subshapes(solid, "face")), judge.area(solid)


def examine_stl(sample: harness.Sample, deflection: float, folder: Path, outcome: Outcome) -> None:
    source, stl = sample.path, folder / "mesh.stl"
    has_loose_faces, area = judge.isolated(solid_facts, source)
    if has_loose_faces:
        source = folder / "solid.brep"
        judge.isolated(write_solid, sample.path, source)
    run = harness.brepwright("mesh", source, "--deflection", deflection, "-o", stl)
    triangles = read_stl(stl) if run.returncode == 0 else []
    if problem := leak(triangles):
        outcome.watertight = f"{sample.name}: {problem}"
    # A mirrored solid is inside out to OpenCASCADE, and exported facing outwards.
    exact = abs((sample.facts["settled"] or sample.facts)["volume"])
    volume = abs(enclosed(triangles)) if triangles else math.nan
    if not abs(volume - exact) <= deflection * area:
        outcome.volume = f"{sample.name}: {volume} for {exact}, allowed {deflection * area}"


def examine(sample: harness.Sample) -> Outcome:
    box, outcome = sample.facts["bounds"], Outcome()
    if box and max(map(abs, box)) >= 1e100:
        box = None
    deflection = max(math.dist(box[:3], box[3:]) / 1000, 1e-7) if box else 1.0
    with tempfile.TemporaryDirectory() as name:
        meshed = Path(name) / "mesh.brep"
        run = harness.brepwright("mesh", sample.path, "--deflection", deflection, "-o", meshed)
        failures = [line for line in run.stderr.splitlines() if "cannot be meshed" in line]
        is_unbounded = box is None and bool(failures) and all("unbounded" in line for line in failures)
        if run.returncode != 0 and not (run.returncode == 1 and is_unbounded):
            outcome.meshed = f"{sample.name}: exit {run.returncode}: {run.stderr.strip()[:300]}"
        verdict = judge.isolated(judge_mesh, meshed, sample.path, deflection)
        if isinstance(verdict, dict):
            outcome.valid = outcome.distance = f"{sample.name}: {verdict['error']}"
        else:
            valid, distance, outcome.triangles, outcome.occt_triangles = verdict
            gap = judge.isolated(lambda: edge_gap(judge.read(sample.path))) if distance > deflection else 0.0
            if isinstance(gap, float) and gap > deflection:
                print(f"{sample.name}: edges lie {gap / deflection:.1f} deflections off their faces, which is deducted")
                distance -= gap
            outcome.worst = distance / deflection
            outcome.valid = None if valid else f"{sample.name}: invalid once meshed"
            outcome.distance = None if distance <= deflection else f"{sample.name}: {outcome.worst:.3f} deflections"
        if sample.is_single_valid_solid:
            examine_stl(sample, deflection, Path(name), outcome)
    return outcome


def main() -> None:
    wanted = sys.argv[1:] or [""]
    samples = [s for s in harness.samples() if s.facts["valid"] and any(part in s.name for part in wanted)]
    results = list(zip(samples, harness.each(examine, samples), strict=True))
    solids = [outcome for sample, outcome in results if sample.is_single_valid_solid]
    others = [outcome for sample, outcome in results if not sample.is_single_valid_solid]
    tally = harness.Tally()
    tally.expect_all("single solids that mesh", [o.meshed for o in solids])
    tally.expect_all("single solids whose STL is watertight", [o.watertight for o in solids])
    tally.expect_all("single solids whose volume is within deflection x area", [o.volume for o in solids])
    tally.expect_all("single solids that stay valid", [o.valid for o in solids])
    tally.expect_all("single solids that stay within the deflection", [o.distance for o in solids])
    tally.expect_all("other valid files that mesh", [o.meshed for o in others])
    tally.expect_all("other valid files that stay valid", [o.valid for o in others])
    tally.expect_all("other valid files that stay within the deflection", [o.distance for o in others])
    for group, outcomes in (("single solids", solids), ("other valid files", others)):
        ours, theirs = sum(o.triangles for o in outcomes), sum(o.occt_triangles for o in outcomes)
        print(f"{group}: the largest sampled distance is {max((o.worst for o in outcomes), default=0):.3f} deflections")
        tally.expect(0 < ours <= 1.5 * theirs, f"{group}: {ours} triangles, against OpenCASCADE's {theirs}")
    ratio, name = max((o.triangles / o.occt_triangles, s.name) for s, o in results if o.occt_triangles)
    print(f"the most triangles against OpenCASCADE: {ratio:.2f} times, for {name}")
    tally.finish()


if __name__ == "__main__":
    main()
