"""Harder features than those of cases.py, in the same form: blends that meet, run out, or lie beside others that stay.

usage: occt python more_cases.py FOLDER SEED
"""

import random
import sys
from collections.abc import Iterator
from pathlib import Path

from OCP.TopoDS import TopoDS_Shape

from cases import heal_cases, write
from judge import subshapes
from parts import (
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
    prism,
    regular_prism,
    sphere,
    spline_prism,
    through,
    torus,
    upright_edges,
)

Recipe = tuple[str, TopoDS_Shape, TopoDS_Shape]


def blends(rng: random.Random) -> Iterator[Recipe]:
    u = rng.uniform
    a, b, c, r, s = u(38, 44), u(28, 32), u(18, 22), u(9, 11), u(0.8, 1.6)
    block, rod = box((a, b, c)), cylinder(r, 40)
    rounded = fillet(block, 5, upright_edges(block))
    angle = prism([(0, 0), (a, 0), (a, 8), (8, 8), (8, b), (0, b)], c)
    wedge = prism([(0, 0), (a, 0), (0, u(9, 12))], c)
    shallow = prism([(0, 0), (a, 0), (a, 10), (a / 2, u(11.5, 13)), (0, 10)], c)
    nut = cut(regular_prism(6, 12, 9), cylinder(5, 11, (0, 0, -1)))
    pocket = cut(block, box((20, 14, 9), (8, 8, c - 8)))
    slanted = cut(rod, prism([(-20, 4), (20, 9), (20, 20), (-20, 20)], 50, z=-5))
    mitred = cut(rod, cylinder(40, 30, (0, 0, 30), (0, 0.3, 1)))
    dome = cut(sphere(r), box((3 * r, 3 * r, 2 * r), (-1.5 * r, -1.5 * r, -2 * r + 3)))
    drilled = cut(rod, cylinder(4, 3 * r, (0, -1.5 * r, 20), Y))
    wing = spline_prism([(0, 0), (8, u(9, 11)), (20, u(13, 15)), (32, u(9, 11)), (a, 0)], c)
    lug = fuse(block, box((10, 8, 8), (12, 10, c)))
    for name, blend in (("fillet", fillet), ("chamfer", chamfer)):
        yield f"rounded-rim-{name}s", rounded, blend(rounded, s, level_edges(rounded, c))
        yield f"angle-rim-{name}s", angle, blend(angle, s, level_edges(angle, c))
        yield f"angle-all-{name}s", angle, blend(angle, s, subshapes(angle, "edge"))
        yield f"wedge-tip-{name}", wedge, blend(wedge, s / 2, through(wedge, "edge", (a, 0, c / 2)))
        yield f"wedge-all-{name}s", wedge, blend(wedge, s / 3, subshapes(wedge, "edge"))
        ridge = [
            e for e in upright_edges(shallow) if not through(e, "edge", (0, 0, 1), (a, 0, 1), (a, 10, 1), (0, 10, 1))
        ]
        yield f"shallow-ridge-{name}", shallow, blend(shallow, 5 * s, ridge)
        yield f"nut-{name}s", nut, blend(nut, s / 2, level_edges(nut, 0) + level_edges(nut, 9))
        yield f"pocket-all-{name}s", pocket, blend(pocket, s, subshapes(pocket, "edge"))
        yield f"two-edge-{name}s", block, blend(block, s, through(block, "edge", (a / 2, 0, c), (0, b / 2, c)))
        yield f"flat-rim-{name}s", slanted, blend(slanted, s, level_edges(slanted, 40))
        yield f"mitre-{name}", mitred, blend(mitred, s, through(mitred, "edge", (-r, 0, 30)))
        yield f"dome-rim-{name}", dome, blend(dome, s, level_edges(dome, 3))
        yield (
            f"cross-hole-mouth-{name}",
            drilled,
            blend(drilled, s / 2, through(drilled, "edge", (0, r, 24), (0, r, 16))),
        )
        yield f"wing-rim-{name}s", wing, blend(wing, s / 2, level_edges(wing, c))
        yield f"lug-root-{name}s", lug, blend(lug, s, through(lug, "edge", (12, 10, c), (22, 18, c)))


def cuts(rng: random.Random) -> Iterator[Recipe]:
    u = rng.uniform
    a, b, c, r = u(38, 44), u(28, 32), u(18, 22), u(9, 11)
    block, rod, ring, frustum = box((a, b, c)), cylinder(r, 40), torus(20, 6), cone(r, r / 2, c)
    tube, rounded = cut(rod, cylinder(r - 3, 42, (0, 0, -1))), fillet(block, 6, upright_edges(block))
    wing = spline_prism([(0, 0), (8, u(9, 11)), (20, u(13, 15)), (32, u(9, 11)), (a, 0)], c)
    yield "crossed-slots", block, cut(block, box((5, b + 2, 6), (12, -1, c - 5)), box((a + 2, 4, 6), (-1, 9, c - 3)))
    yield "long-step", block, cut(block, box((a + 2, 8, 7), (-1, -1, c - 6)))
    yield "dovetail", block, cut(block, prism([(10, b - 6), (24, b - 6), (20, b + 1), (14, b + 1)], c + 2, z=-1))
    yield "hole-through-corner", block, cut(block, cylinder(4, 60, (-10, -10, c + 10), (1, 1, -1)))
    yield "flush-lug", block, fuse(block, box((8, 6, 5), (12, 0, c)))
    yield "rod-end-slot", rod, cut(rod, box((3 * r, 3, 9), (-1.5 * r, -1.5, 32)))
    yield "tube-end-slot", tube, cut(tube, box((3 * r, 3, 9), (-1.5 * r, -1.5, 32)))
    yield "tube-window", tube, cut(tube, cylinder(3, 2 * r, (0, 0, 20), X))
    yield "ring-hole", ring, cut(ring, cylinder(2, 30, (5, 0, 0), X))
    yield "ring-flat", ring, cut(ring, box((60, 60, 5), (-30, -30, 4.5)))
    yield "frustum-groove", frustum, cut(frustum, cut(cylinder(r + 1, 2, (0, 0, c / 2)), cylinder(r / 2, c)))
    yield "slot-across-rounds", rounded, cut(rounded, box((a + 2, 10, 3), (-1, -1, 8)))
    yield "wing-notch", wing, cut(wing, box((6, 20, 6), (17, 8, c - 5)))
    yield "ball-flat", (ball := sphere(r)), cut(ball, box((3 * r, 3 * r, r), (-1.5 * r, -1.5 * r, r / 2)))


if __name__ == "__main__":
    dice = random.Random(int(sys.argv[2]))
    write(Path(sys.argv[1]), heal_cases(blends(dice), dice), heal_cases(cuts(dice), dice))
