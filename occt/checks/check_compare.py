"""`diff` forgives what OpenCASCADE does to a file as it saves it, and names the small edits made with it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.Geom import Geom_BSplineSurface, Geom_CylindricalSurface
from OCP.gp import gp_Trsf, gp_Vec
from OCP.TopAbs import TopAbs_Orientation
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS, TopoDS_Iterator

import judge
from harness import Sample, Tally, brepwright, driver, each, samples

STEP = gp_Vec(0, 0.006, 0.008)

# Changes a shape in place, and gives the words that the report must start with; None if it does not apply.
Edit = Callable[[Any], str | None]


def first_name(shape: Any, kind: str, subshape: Any) -> str:
    number = next(n for n, other in enumerate(judge.subshapes(shape, kind), 1) if other.IsPartner(subshape))
    return f"{kind.title()}{number}"


def move_vertex(shape: Any) -> str | None:
    vertices = judge.subshapes(shape, "vertex")
    if not vertices:
        return None
    vertex = TopoDS.Vertex(vertices[len(vertices) // 2])
    BRep_Builder().UpdateVertex(vertex, BRep_Tool.Pnt_s(vertex).Translated(STEP), 0.0)
    return f"{first_name(shape, 'vertex', vertex)} moved by 0.01"


def first_surface(shape: Any, wanted: type) -> tuple[str, Any] | None:
    for number, face in enumerate(judge.subshapes(shape, "face"), 1):
        surface = BRep_Tool.Surface_s(TopoDS.Face(face), TopLoc_Location())
        if isinstance(surface, wanted):
            return f"Face{number}", surface
    return None


def move_pole(shape: Any) -> str | None:
    if not (found := first_surface(shape, Geom_BSplineSurface)):
        return None
    name, surface = found
    surface.SetPole(1, 2, surface.Pole(1, 2).Translated(STEP))
    return f"{name}: surface pole 2 moved by"


def change_radius(shape: Any) -> str | None:
    if not (found := first_surface(shape, Geom_CylindricalSurface)):
        return None
    name, surface = found
    surface.SetRadius(surface.Radius() + 1e-5)
    return f"{name}: surface radius changed"


def edit_face_use(words: str, change: Callable[[Any], Any], shape: Any) -> str | None:
    """Changes how the first shell uses its second face, or takes it out. The other faces keep their order."""
    shells = judge.subshapes(shape, "shell")
    if not shells:
        return None
    shell = shells[0].Located(TopLoc_Location()).Oriented(TopAbs_Orientation.TopAbs_FORWARD)
    faces, iterator = [], TopoDS_Iterator(shell)
    while iterator.More():
        faces.append(iterator.Value().Oriented(iterator.Value().Orientation()))
        iterator.Next()
    if len(faces) < 2:
        return None
    placed = faces[1].Moved(shells[0].Location())
    number = next(n for n, face in enumerate(judge.subshapes(shape, "face"), 1) if face.IsSame(placed))
    shell.Free(True)
    for face in faces:
        BRep_Builder().Remove(shell, face)
    for face in [faces[0], change(faces[1]), *faces[2:]]:
        if face is not None:
            BRep_Builder().Add(shell, face)
    return f"Face{number} {words}"


def shifted(face: Any) -> Any:
    translation = gp_Trsf()
    translation.SetTranslation(STEP)
    return face.Moved(TopLoc_Location(translation))


EDITS: dict[str, Edit] = {
    "a moved vertex": move_vertex,
    "a moved pole": move_pole,
    "a changed radius": change_radius,
    "a moved face": partial(edit_face_use, "in Shell1 moved by", shifted),
    "a reversed face": partial(edit_face_use, "in Shell1 changed from", lambda face: face.Reversed()),
    "a removed face": partial(edit_face_use, "was removed from Shell1", lambda _: None),
}


def save_copies(path: Path, folder: Path) -> None:
    shape = judge.read(path)
    for form in judge.FORMATS:
        judge.write(shape, folder / form, form)


def save_edited(path: Path, edit: Edit, output: Path) -> str | None:
    shape = judge.read(path)
    expected = edit(shape)
    judge.write(shape, output, "bin4")
    return expected


def copies_differ(sample: Sample) -> str | None:
    with TemporaryDirectory() as folder:
        if failure := judge.isolated(save_copies, sample.path, Path(folder)):
            return f"{sample.name}: {failure}"
        for form in judge.FORMATS:
            run = brepwright("diff", sample.path, Path(folder) / form)
            if run.returncode != 0:
                return f"{sample.name} as {form}: {(run.stdout + run.stderr)[:300]}"
    return None


def edit_missed(edit: str, sample: Sample) -> list[str | None]:
    """One case, or none if the edit does not apply. The edit must be the first difference, and the only one."""
    with TemporaryDirectory() as folder:
        edited = Path(folder) / "edited.brep"
        expected = judge.isolated(save_edited, sample.path, EDITS[edit], edited)
        if expected is None:
            return []
        run = brepwright("diff", sample.path, edited)
    # Faces that share a surface all change with it.
    others = [line for line in run.stdout.splitlines()[1:] if ": surface " not in line and "--all" not in line]
    found = run.returncode == 1 and run.stdout.startswith(str(expected)) and not others
    return [None if found else f"{sample.name}: expected {expected}, got {(run.stdout + run.stderr)[:300]}"]


def fingerprint_changes(sample: Sample) -> str | None:
    run = driver("fingerprints", sample.path)
    prints = dict(line.split() for line in run.stdout.splitlines())
    changed = [step for step, value in prints.items() if value != prints["read"]]
    is_stable = run.returncode == 0 and len(prints) == len(judge.FORMATS) + 2 and not changed
    return None if is_stable else f"{sample.name}: {changed} {run.stderr[:200]}"


def main() -> None:
    tally, files = Tally(), samples()
    tally.expect_all("files equal to OpenCASCADE's copies in all seven formats", each(copies_differ, files))
    for edit in EDITS:
        cases = each(partial(edit_missed, edit), files)
        tally.expect_all(f"{edit} is named, and nothing else", [case for found in cases for case in found])
    tally.expect_all("fingerprints that survive all formats and meshing", each(fingerprint_changes, files))
    tally.finish()


if __name__ == "__main__":
    main()
