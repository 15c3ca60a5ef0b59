"""Times `repair` and `merge-faces` beside OpenCASCADE's `ShapeFix_Shape` and `ShapeUpgrade_UnifySameDomain`.

Reading and writing are left out on both sides. Every figure is from a fresh process.
"""

import math
import random
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from OCP.BRep import BRep_Builder
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakeVertex
from OCP.gp import gp_Dir, gp_Pln, gp_Pnt
from OCP.TopoDS import TopoDS, TopoDS_Edge, TopoDS_Shape, TopoDS_Shell, TopoDS_Solid
from versus_occt import CACHE, Bench, Pair, best, workloads

import judge
import rivals
import spoil

TRIANGLES = 100_000
Node = tuple[int, ...]


def without_pcurves(name: str) -> TopoDS_Shape:
    shape = judge.read(workloads(1) / f"{name}.brep")
    spoil.no_pcurves(shape, random.Random(1))
    return shape


def meshed_cube() -> TopoDS_Shape:
    """A solid with a planar face for each triangle of a grid on each side."""
    steps, builder, shell, solid = math.ceil(math.sqrt(TRIANGLES / 12)), BRep_Builder(), TopoDS_Shell(), TopoDS_Solid()
    vertices: dict[Node, TopoDS_Shape] = {}
    edges: dict[tuple[Node, Node], TopoDS_Edge] = {}

    def edge(start: Node, end: Node) -> TopoDS_Shape:
        if (end, start) in edges:
            return edges[end, start].Reversed()
        for node in (node for node in (start, end) if node not in vertices):
            vertices[node] = BRepBuilderAPI_MakeVertex(gp_Pnt(*node)).Vertex()
        edges[start, end] = BRepBuilderAPI_MakeEdge(vertices[start], vertices[end]).Edge()
        return edges[start, end]

    builder.MakeShell(shell)
    for axis, way, cell in ((a, w, c) for a in range(3) for w in (1, -1) for c in range(steps * steps)):
        u, v = divmod(cell, steps)
        square = [(u + du, v + dv, steps * (way > 0)) for du, dv in ((0, 0), (1, 0), (1, 1), (0, 1))][::way]
        *corners, normal = (node[axis:] + node[:axis] for node in [*square, (0, 0, way)])
        for a, b, c in (corners[:3], [*corners[2:], corners[0]]):
            wire = spoil.wire_of([edge(a, b), edge(b, c), edge(c, a)])
            face = BRepBuilderAPI_MakeFace(gp_Pln(gp_Pnt(*a), gp_Dir(*normal)), TopoDS.Wire(wire), False)
            builder.Add(shell, face.Face())
    shell.Closed(True)
    builder.MakeSolid(solid)
    builder.Add(solid, shell)
    return solid


# The job of benches/work.rs, its input, OpenCASCADE's way, and the target.
ROWS: list[tuple[str, str, Callable[[], TopoDS_Shape], Callable[[TopoDS_Shape], TopoDS_Shape], int]] = [
    ("repair", "solids-without-pcurves", partial(without_pcurves, "solids"), rivals.repair, 10),
    ("repair", "nurbs-without-pcurves", partial(without_pcurves, "nurbs"), rivals.repair, 10),
    ("merge-faces", "meshed-cube", meshed_cube, rivals.merge_faces, 5),
]


def written(name: str, make: Callable[[], TopoDS_Shape]) -> Path:
    if not (path := CACHE / f"{name}.brep").exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        judge.write(make(), path.with_suffix(".part"))
        path.with_suffix(".part").rename(path)
    return path


def rival_seconds(rival: Callable[[TopoDS_Shape], TopoDS_Shape], path: Path) -> float:
    shape = judge.read(path)
    start = time.perf_counter()
    rival(shape)
    return time.perf_counter() - start


def once(bench: Bench) -> dict[tuple[str, str, int], Pair]:
    figures = {}
    for job, name, make, rival, target in ROWS:
        path = written(name, make)
        figures[job, name, target] = (
            bench.work(job, path),
            float(judge.isolated(rival_seconds, rival, path, seconds=3600)),
        )
    return figures


def main() -> None:
    print(f"| Work | On | Ours, s | OCCT 8, s | Ratio | Target |\n|{'---|' * 6}")
    for (job, name, target), (ours, theirs) in best(partial(once, Bench())).items():
        print(f"| {job} | {name} | {ours:.3g} | {theirs:.3g} | {theirs / ours:.1f}× | {target}× |", flush=True)


if __name__ == "__main__":
    main()
