"""What `make` builds is valid in OpenCASCADE and has its closed-form size, and its primitives are OpenCASCADE's own."""

import json
import math
import tempfile
from pathlib import Path
from typing import Any

from OCP import BRepPrimAPI

import harness
import judge

LARGEST_SAMPLE = 300_000
ANOMALIES = "corpus/tx-code+AnalysisSitus/data_cad_anomalies"
KNOWN_REFUSALS = {
    **{
        f"{ANOMALIES}_occShading_014.brep {call} 0: ": "the face's boundary touches itself"
        for call in ("remade", "extruded", "revolved")
    },
    **{
        f"{ANOMALIES}_shading_wrongshape_006.brep {call} {face}: ": "an internal face is no profile"
        for call in ("extruded", "revolved")
        for face in range(3)
    },
    "corpus/ukaea+parallel-preprocessor/data_test_geometry_test_weak_interference.brep extruded 0: ": (
        "the sweep runs along one of the face's edges"
    ),
}

ROUND: list[tuple[str, str, dict[str, float]]] = [
    ("cylinder", "Cylinder", {"radius": 10, "height": 20}),
    ("cone", "Cone", {"radius": 7, "top-radius": 2.5, "height": 3}),
    ("cone", "Cone", {"radius": 4, "top-radius": 0, "height": 9}),
    ("cone", "Cone", {"radius": 0, "top-radius": 4, "height": 9}),
    ("sphere", "Sphere", {"radius": 5}),
    ("torus", "Torus", {"radius": 5, "minor-radius": 2}),
]


def primitive_problem(folder: Path, args: list[object], maker: Any) -> str | None:
    ours, theirs = folder / "ours.brep", folder / "theirs.brep"
    run = harness.brepwright("make", *args, "-o", ours)
    judge.write(maker.Shape(), theirs)
    problem = run.stderr if run.returncode else judge.difference(ours, theirs)
    return f"{args}: {problem}" if problem else None


def primitive_problems(folder: Path) -> list[str | None]:
    problems = [primitive_problem(folder, ["box", "--size", 2, 3, 4], BRepPrimAPI.BRepPrimAPI_MakeBox(2, 3, 4))]
    for command, name, sizes in ROUND:
        for degrees in (360, 57, 180, 300):
            args: list[object] = [command, *(f"--{key}={value}" for key, value in sizes.items()), "--angle", degrees]
            maker = getattr(BRepPrimAPI, f"BRepPrimAPI_Make{name}")(*map(float, sizes.values()), math.radians(degrees))
            problems.append(primitive_problem(folder, args, maker))
    return problems


def shape_problem(case: dict[str, Any]) -> str | None:
    shape = judge.read(case["file"])
    if not judge.BRepCheck_Analyzer(shape).IsValid():
        return "invalid"
    key, size = judge.size(shape)
    # A published face is only as exact as its tolerances.
    precision = 1e-4
    if not math.isclose(size, case["size"], rel_tol=precision) and key != "length":
        # OpenCASCADE's own quadrature is coarse on some swept and spline surfaces.
        size = (judge.settled_facts(case["file"])["settled"] or {key: size})[key]
    return None if math.isclose(size, case["size"], rel_tol=precision) else f"{key} {size}, not {case['size']}"


def case_problem(case: dict[str, Any]) -> str | None:
    """A case is named for its sample, the call, and which of the sample's faces it took."""
    problem = case.get("error") or shape_problem(case)
    call, _, face = Path(case["file"]).stem.split("-")
    return f"{case['sample']} {call} {face}: {problem}" if problem else None


def constructed(*args: object) -> list[dict[str, Any]]:
    run = harness.driver("constructors", *args)
    if run.returncode:
        raise SystemExit(run.stderr)
    return [json.loads(line) for line in run.stdout.splitlines()]


def main() -> None:
    tally = harness.Tally()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        tally.expect_all("primitives that are the same as OpenCASCADE's", primitive_problems(folder))

        samples = [s for s in harness.samples() if s.facts["valid"] and s.path.stat().st_size < LARGEST_SAMPLE]
        names = {str(sample.path): sample.name for sample in samples}
        cases = [case | {"sample": names[case["from"]]} for case in constructed(folder, *names)]
        refusals = [case_problem(case) if "error" in case else None for case in cases]
        tally.expect_all("published planar faces that can be remade, extruded and revolved", refusals, KNOWN_REFUSALS)
        problems = harness.each(case_problem, [case for case in cases if "error" not in case])
        tally.expect_all("of those, results that are valid and have their size", problems)
    tally.finish()


if __name__ == "__main__":
    main()
