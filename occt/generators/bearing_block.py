"""The part that the README shows before and after `defeature`.

usage: occt python bearing_block.py OUT.step
"""

import sys

import judge
from parts import Y, box, chamfer, cone, cut, cylinder, fillet, fuse, level_edges, prism, through, upright_edges
from rivals import merge_faces, write_step

base = box((120, 60, 12))
base = fillet(base, 5, upright_edges(base))
housing = fuse(box((48, 28, 28), (36, 16, 12)), cylinder(24, 28, (60, 16, 40), Y))
part = judge.subshapes(merge_faces(fuse(base, housing)), "solid")[0]
part = fillet(part, 3, through(part, "edge", (36, 16, 12), (84, 44, 12)))
part = cut(part, cylinder(15, 40, (60, 10, 40), Y), prism([(50, -1), (70, -1), (70, 6), (50, 6)], 14, z=-1))
part = chamfer(part, 1.5, through(part, "edge", (60, 16, 55), (60, 44, 55), (60, 16, 25), (60, 44, 25)))
rim = [edge for edge in level_edges(part, 12) if (b := judge.bounds(edge)) and (b[0] < 6 or b[3] > 114)]
part = fillet(part, 1.5, rim)
for x, y in ((14, 14), (14, 46), (106, 14), (106, 46)):
    part = cut(part, cylinder(3.3, 14, (x, y, -1)), cone(3.3, 6.3, 3, (x, y, 9)))
part = cut(part, cylinder(2, 20, (60, 30, 50)))
write_step(part, sys.argv[1])
