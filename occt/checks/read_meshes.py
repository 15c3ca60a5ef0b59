"""Prints what trimesh makes of each mesh file, as one JSON object a line. Runs in the tools' own environment."""

import json
import sys
from typing import Any

import numpy
import trimesh


def facts(path: str) -> dict[str, Any]:
    scene = trimesh.load_scene(path, process=False)
    meshes = [mesh for mesh in scene.dump() if isinstance(mesh, trimesh.Trimesh) and len(mesh.faces)]
    if not meshes:
        return {"triangles": 0, "volume": 0.0}
    corners = numpy.concatenate([mesh.triangles for mesh in meshes])
    points = corners.reshape(-1, 3)
    a, b, c = (corners - points.mean(axis=0)).transpose(1, 0, 2)
    return {
        "triangles": len(corners),
        "volume": float((a * numpy.cross(b, c)).sum() / 6),
        "bounds": [*points.min(axis=0), *points.max(axis=0)],
    }


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        try:
            print(json.dumps(facts(argument)))
        except Exception as error:
            print(json.dumps({"error": repr(error)}))
