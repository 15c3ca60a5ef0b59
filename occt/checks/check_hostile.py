"""Every command answers or refuses each hostile file within 10 seconds and 2 GiB."""

import resource
import subprocess
import tempfile
from pathlib import Path

from harness import BUILD, Tally

SECONDS = 10
MEMORY = 2 << 30
HEADER = "DBRep_DrawableShape\n\nCASCADE Topology V1, (c) Matra-Datavision\n"
TABLES = ["Locations", "Curve2ds", "Curves", "Polygon3D", "PolygonOnTriangulations", "Surfaces", "Triangulations"]
SHIFTS = "1\n1 0 0 1\n0 1 0 0\n0 0 1 0\n1\n1 0 0 0\n0 1 0 1\n0 0 1 0\n"
VERTEX = "Ve\n1e-07\n0 0 0\n0 0\n\n0101101\n*\n"


def brep(tables: dict[str, str], shapes: list[str], root: str = "+1 0") -> str:
    body = "".join(f"{table} {tables.get(table, '0')}\n" for table in TABLES)
    return f"{HEADER}{body}\nTShapes {len(shapes)}\n{''.join(shapes)}\n{root} "


def nested(levels: int, locations: list[int]) -> list[str]:
    uses = ("".join(f"+{level + 1} {location} " for location in locations) for level in range(levels, 0, -1))
    return [VERTEX, *(f"Co\n\n0100000\n{children}*\n" for children in uses)]


def hostile_files() -> dict[str, str]:
    files = {f"two billion {table}": brep({table: "2000000000"}, [VERTEX]) for table in TABLES}
    return files | {
        "two billion shapes": brep({}, [VERTEX]).replace("TShapes 1", "TShapes 2000000000"),
        "two billion poles": brep({"Curves": "1\n7 0 0 3 2000000000 2 0 0 0"}, [VERTEX]),
        "two billion nodes": brep({"Triangulations": "1\n2000000000 2000000000 0 0.1 0 0 0"}, [VERTEX]),
        "200,000 nested compounds": brep({}, nested(200_000, [0])),
        "200,000 nested trims": brep({"Curves": "1\n" + "8 0 1\n" * 200_000 + "1 0 0 0 1 0 0"}, [VERTEX]),
        "60 doubling levels": brep({}, nested(60, [0, 0])),
        "60 doubling levels, placed": brep({"Locations": f"2\n{SHIFTS}"}, nested(60, [1, 2])),
        "a product to the power two billion": brep(
            {"Locations": f"4\n{SHIFTS}2 1 1 2 1 0\n2 3 2000000000 0"}, [VERTEX], "+1 4"
        ),
        "a datum to the power two billion": brep({"Locations": f"3\n{SHIFTS}2 1 2000000000 0"}, [VERTEX], "+1 3"),
        # These two are within the limits, so the commands have to do the work.
        "4,000 nested compounds": brep({"Locations": f"2\n{SHIFTS}"}, nested(4_000, [1])),
        "19 doubling levels, placed": brep({"Locations": f"2\n{SHIFTS}"}, nested(19, [1, 2])),
    }


def commands(file: Path) -> list[list[object]]:
    out = file.with_name("out")
    meshes: list[list[object]] = [
        ["mesh", file, "-o", out.with_suffix(kind)] for kind in (".brep", ".stl", ".obj", ".glb")
    ]
    return [
        ["convert", file, out],
        ["convert", file, out, "--format", "bin4", "--lenient"],
        ["info", file, "--faces"],
        ["dump", file],
        ["check", file],
        ["diff", file, file],
        ["remove-face", file, "--face", 1, "-o", out],
        ["sew", file, "-o", out],
        ["cap", file, "-o", out],
        ["merge-faces", file, "-o", out],
        ["glue", file, "-o", out],
        ["transform", file, "--scale", 2, "--flatten", "-o", out],
        ["extract", file, "Vertex1", "-o", out],
        ["render", file, "-o", out.with_suffix(".png")],
        ["shrink", file, "-o", out, "--", "true", "{}"],
        *meshes,
    ]


def problem(arguments: list[object]) -> str | None:
    command = [str(word) for word in (BUILD / "brepwright", *arguments)]
    try:
        done = subprocess.run(
            command,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
            timeout=SECONDS,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY)),
            check=False,
        )
    except subprocess.TimeoutExpired:
        return f"{command[1]}: no answer in {SECONDS} s"
    is_refusal = (
        done.returncode == 2 and done.stderr.startswith(("error: ", "warning: ")) and "Usage:" not in done.stderr
    )
    return (
        None
        if done.returncode in (0, 1) or is_refusal
        else f"{command[1]}: status {done.returncode}: {done.stderr[:200]}"
    )


def main() -> None:
    tally = Tally()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "hostile.brep"
        for name, text in hostile_files().items():
            file.write_text(text)
            tally.expect_all(name, [problem(arguments) for arguments in commands(file)])
    tally.finish()


if __name__ == "__main__":
    main()
