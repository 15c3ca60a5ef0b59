"""Features of mechanical parts, in the form of cases.py: run-outs, unequal blends, keyways, ribs and lofted faces.

usage: occt python machine_parts.py FOLDER SEED
"""

import random
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakePolygon, BRepBuilderAPI_MakeWire
from OCP.BRepFilletAPI import BRepFilletAPI_MakeFillet
from OCP.BRepOffsetAPI import BRepOffsetAPI_ThruSections
from OCP.gp import gp_Ax2, gp_Dir, gp_Elips, gp_Pnt
from OCP.TopoDS import TopoDS, TopoDS_Shape

from cases import heal_cases, write
from judge import subshapes
from parts import (
    Point,
    X,
    Y,
    box,
    chamfer,
    cone,
    cut,
    cylinder,
    fillet,
    fuse,
    level_edges,
    only_solid,
    regular_prism,
    sphere,
    through,
    torus,
    upright_edges,
)  # fmt: skip

Recipe = tuple[str, TopoDS_Shape, TopoDS_Shape]


def edges(shape: TopoDS_Shape, *points: Point) -> list[TopoDS_Shape]:
    return through(shape, "edge", *points)


def fillets(shape: TopoDS_Shape, *radii_at: tuple[Sequence[float], Point]) -> TopoDS_Shape:
    """Each edge has one radius, or one for each end."""
    blend = BRepFilletAPI_MakeFillet(shape)
    for radii, point in radii_at:
        blend.Add(*radii, TopoDS.Edge(edges(shape, point)[0]))
    return only_solid(blend.Shape())


def loft(*wires: TopoDS_Shape, ruled: bool = False) -> TopoDS_Shape:
    maker = BRepOffsetAPI_ThruSections(True, ruled)
    for wire in wires:
        maker.AddWire(wire)
    return only_solid(maker.Shape())


def polygon(*points: Point) -> TopoDS_Shape:
    outline = BRepBuilderAPI_MakePolygon()
    for point in points:
        outline.Add(gp_Pnt(*point))
    outline.Close()
    return outline.Wire()


def rectangle(x: float, y: float, z: float, at: Point = (0, 0)) -> TopoDS_Shape:
    return polygon(*((at[0] + i * x, at[1] + j * y, z) for i, j in ((-1, -1), (1, -1), (1, 1), (-1, 1))))


def ellipse(a: float, b: float, z: float) -> TopoDS_Shape:
    curve = gp_Elips(gp_Ax2(gp_Pnt(0, 0, z), gp_Dir(0, 0, 1)), a, b)
    return BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(curve).Edge()).Wire()


def run_outs(rng: random.Random) -> Iterator[Recipe]:
    u = rng.uniform
    a, b, c, r, s = u(38, 44), u(28, 32), u(18, 22), u(9, 11), u(0.9, 1.5)
    block, rod = box((a, b, c)), cylinder(r, 40)
    top, side, upright = (a / 2, 0, c), (0, b / 2, c), (0, 0, c / 2)
    yield "variable-fillet", block, fillets(block, ((s, 3 * s), top))
    yield "variable-corner", block, fillets(block, ((s, 2 * s), top), ((s, 2 * s), side), ((2 * s, s), upright))
    yield "unequal-pair", block, fillets(block, ((s,), top), ((2.5 * s,), side))
    yield "unequal-corner", block, fillets(block, ((s,), top), ((2 * s,), side), ((3 * s,), upright))
    rounded = fillet(block, 4, upright_edges(block))
    yield "rounds-and-rim-chamfer", block, chamfer(rounded, s, level_edges(rounded, c))
    yield "rounds-and-rim-fillet", block, fillet(rounded, s, level_edges(rounded, c))
    bevelled = chamfer(block, 4, upright_edges(block))
    yield "bevels-and-rim-fillet", block, fillet(bevelled, s, level_edges(bevelled, c))
    bevel = chamfer(block, 5, edges(block, top))
    softened = fillet(bevel, 2 * s, edges(bevel, (a / 2, 5, c), (a / 2, 0, c - 5)))
    yield "rounded-chamfer", block, softened
    yield "rounds-of-chamfer", bevel, softened
    step = cut(block, box((20, 15, 9), (-1, -1, c - 8)))
    yield "mixed-corner", step, fillet(step, s, edges(step, (19, 14, c)))
    yield "step-all-fillets", step, fillet(step, s, subshapes(step, "edge"))
    yield "step-all-chamfers", step, chamfer(step, s, subshapes(step, "edge"))
    arm = fuse(rod, box((30, 8, 10), (0, -4, 12)))
    yield "arm-fillets-onto-hub", arm, fillet(arm, s, edges(arm, (20, 4, 22), (20, -4, 22)))
    x = (r * r - 16) ** 0.5
    yield "arm-root-fillets", arm, fillet(arm, s, edges(arm, (x, 4, 22), (x, -4, 12), (x, -4, 22), (x, 4, 12)))
    lever = fuse(cylinder(r, 10), box((30, 8, 10), (0, -4, 0)))
    yield "lever-waist-fillets", lever, fillet(lever, 3 * s, edges(lever, (x, 4, 5), (x, -4, 5)))
    overhang = fuse(block, cylinder(6, c + 8, (a / 2, 2, 0)))
    yield "edge-boss-root-fillet", overhang, fillet(overhang, s, edges(overhang, (a / 2, 8, c)))
    yield "edge-fillet-into-boss", overhang, fillet(overhang, s, edges(overhang, (3, 0, c)))
    leaning = fuse(block, cylinder(4, 18, (a / 2, b / 2, c - 6), (0.5, 0.1, 1)))
    root = [e for e in level_edges(leaning, c) if not edges(e, (0, 0, c), (a, b, c))]
    yield "leaning-boss-fillet", leaning, fillet(leaning, s, root)
    twins = fuse(block, cylinder(6, 8, (15, 15, c)), cylinder(5, 6, (23, 15, c)))
    root = [e for e in level_edges(twins, c) if not edges(e, (0, 0, c), (a, b, c))]
    yield "twin-boss-fillets", twins, fillet(twins, s, root)
    stud = fuse(sphere(r), cylinder(4, 25))
    yield "ball-stud-neck-fillet", stud, fillet(stud, s, level_edges(stud, (r * r - 16) ** 0.5))
    rib = loft(rectangle(12, 2.5, c - 1, (20, 15)), rectangle(11, 1.7, c + 9, (20, 15)), ruled=True)
    ribbed = fuse(block, rib)
    root = [e for e in level_edges(ribbed, c) if not edges(e, (0, 0, c), (a, b, c))]
    yield "drafted-rib-fillets", ribbed, fillet(ribbed, s / 2, root + level_edges(ribbed, c + 9))
    key = box((5, 5, 30), (r - 3, -2.5, 15))
    yield "end-chamfer-cut-by-keyway", cut(rod, key), cut(chamfer(rod, s, level_edges(rod, 40)), key)
    hexagon = regular_prism(6, 12, 9)
    crown = cut(cylinder(20, 4, (0, 0, 6)), cone(13.5, 9.5, 4, (0, 0, 5.5)), cylinder(9.5, 9, (0, 0, 3)))
    yield "bolt-head-chamfer", hexagon, cut(hexagon, crown)
    oval = loft(ellipse(14, 9, 0), ellipse(11, 8, 12), ellipse(13, 7, 25))
    yield "loft-rim-fillet", oval, fillet(oval, s, level_edges(oval, 25))
    tower = loft(rectangle(14, 10, 0), rectangle(10, 8, 12), rectangle(11, 6, 25))
    yield "loft-corner-fillet", tower, fillet(tower, s, edges(tower, (10, 8, 12)))
    yield "loft-top-chamfers", tower, chamfer(tower, s, level_edges(tower, 25))
    yield "loft-cross-hole", oval, cut(oval, cylinder(3, 40, (-20, 0, 12), X))
    yield "loft-corner-notch", tower, cut(tower, box((9, 9, 4), (7, 5, 10)))
    yield "loft-groove", oval, cut(oval, cut(box((40, 40, 2), (-20, -20, 11)), cylinder(6, 30)))


def machined(rng: random.Random) -> Iterator[Recipe]:
    u = rng.uniform
    a, b, c, r = u(38, 44), u(28, 32), u(18, 22), u(9, 11)
    block, rod, taper, ring = box((a, b, c)), cylinder(r, 40), cone(r, r - 3, 40), torus(20, 6)
    key = fuse(box((9, 5, 14), (r - 4, -2.5, 12)), *(cylinder(2.5, 9, (r - 4, 0, z), X) for z in (12, 26)))
    yield "round-keyway", rod, cut(rod, key)
    yield "taper-keyway", taper, cut(taper, key)
    yield "woodruff-keyway", rod, cut(rod, cylinder(8, 3, (r + 4, -1.5, 20), Y))
    tube = cut(rod, cylinder(5, 42, (0, 0, -1)))
    yield "hub-keyway", tube, cut(tube, box((7, 3, 42), (0, -1.5, -1)))
    yield "slit-collar", tube, cut(tube, box((20, 1.5, 42), (0, -0.75, -1)))
    yield (
        "square-drive",
        rod,
        cut(rod, cut(box((40, 40, 12), (-20, -20, 30)), box((1.3 * r, 1.3 * r, 50), (-0.65 * r, -0.65 * r, 0)))),
    )
    yield "two-flats", rod, cut(rod, box((40, 9, 8), (-20, r - 2, 15)), box((40, 9, 8), (-20, -r - 7, 15)))
    shaft = fuse(rod, cylinder(6, 15, (0, 0, 40)))
    yield "shoulder-undercut", shaft, cut(shaft, cut(cylinder(6.5, 2.5, (0, 0, 39.5)), cylinder(5.4, 60)))
    yield "shoulder-relief", shaft, cut(shaft, cut(cylinder(6, 2, (0, 0, 40)), cylinder(5.4, 60)))
    yield "hole-through-shoulder", shaft, cut(shaft, cylinder(2, 40, (-20, 0, 40.5), X))
    yield "tangent-cross-hole", rod, cut(rod, cylinder(3, 40, (-20, r - 3, 20), X))
    yield "cotter-scallop", rod, cut(rod, cylinder(3, 40, (-20, r - 1, 20), X))
    yield "equal-cross-bore", tube, cut(tube, cylinder(5, 40, (0, -20, 20), Y))
    yield "ring-slot", ring, cut(ring, box((9, 4, 20), (23, -2, -10)))
    yield "ring-girdle", ring, cut(ring, cut(cylinder(30, 2, (0, 0, -1)), cylinder(24, 9, (0, 0, -4))))
    yield "cone-tip-flat", (spike := cone(r, 0, 20)), cut(spike, box((30, 30, 9), (-15, -15, 15)))
    yield "taper-flat", taper, cut(taper, box((9, 30, 50), (r - 1.5, -15, -5)))
    mill = box((14, 14, 9), (10, -6, c - 6))
    yield "open-pocket", block, cut(block, fillet(mill, 3, subshapes(mill, "edge")))
    rounded = fillet(block, 4, subshapes(block, "edge"))
    yield "hole-through-ball-corner", rounded, cut(rounded, cylinder(2, 40, (3.5, 3.5, -5)))
    flange = fuse(cylinder(25, 5), cylinder(8, 25))
    yield (
        "gusset",
        flange,
        fuse(flange, loft(*(polygon((7, y, 4), (22, y, 4), (7, y, 22)) for y in (-1.5, 1.5)), ruled=True)),
    )
    bored = cut(block, cylinder(8, 40, (a / 2, b / 2, -5)))
    yield "bore-circlip-groove", bored, cut(bored, cylinder(9, 1.5, (a / 2, b / 2, 8)))
    yield "dutch-key-hole", bored, cut(bored, cylinder(2, 12, (a / 2 + 8, b / 2, c - 8)))


if __name__ == "__main__":
    dice = random.Random(int(sys.argv[2]))
    write(Path(sys.argv[1]), heal_cases(run_outs(dice), dice), heal_cases(machined(dice), dice))
