"""Every sample, in each of the seven formats, is to OpenCASCADE 8 and 7.6 the model that it was."""

import math
import re
import subprocess
import tempfile
import zipfile
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from xml.etree import ElementTree

from OCP.BRep import BRep_Tool
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS

import harness
import judge

HOLD_NORMALS = ("v3", "bin4")


@dataclass
class Findings:
    """What went wrong with one sample, by claim; None where nothing did."""

    same: list[str | None]
    stable: list[str | None]
    without_normals: int = 0


def convert(source: Path, target: Path, *options: str) -> str | None:
    run = harness.brepwright("convert", source, target, *options)
    return run.stderr.strip() if run.returncode else None


def words(path: Path, without_normals: bool = False) -> list[bytes]:
    """The words that `judge.difference` compares, so that an original need be read only once."""
    if not without_normals:
        return list(judge.canonical_words(path))
    with tempfile.NamedTemporaryFile() as plain:
        shape = judge.read(path)
        for face in judge.subshapes(shape, "face"):
            if (mesh := BRep_Tool.Triangulation_s(TopoDS.Face(face), TopLoc_Location())) is not None:
                mesh.RemoveNormals()
        judge.BinTools.Write_s(shape, plain.name, True, True, judge.BinTools_FormatVersion(4))
        return words(Path(plain.name))


def has_normals(path: Path) -> bool:
    faces = judge.subshapes(judge.read(path), "face")
    meshes = (BRep_Tool.Triangulation_s(TopoDS.Face(face), TopLoc_Location()) for face in faces)
    return any(mesh is not None and mesh.HasNormals() for mesh in meshes)


def difference(expected: list[bytes], found: list[bytes]) -> str | None:
    if expected == found:
        return None
    for index, (x, y) in enumerate(zip_longest(expected, found, fillvalue=b"the end")):
        try:
            if x == y or math.isclose(float(x), float(y), rel_tol=1e-12, abs_tol=1e-12):
                continue
        except ValueError:
            pass
        return f"word {index}: {x!r} against {y!r}"
    return None


def reader(path: Path) -> str:
    """`readbrep` refuses any file under 255 bytes, OpenCASCADE's own too. `restore` takes those, if they are text."""
    content = path.read_bytes()
    return "restore" if len(content) < 255 and content.startswith(b"DBRep") else "readbrep"


def old_reader_counts(paths: list[Path], folder: Path) -> dict[str, dict[str, int]]:
    """How many shapes of each kind Debian's OpenCASCADE 7.6 finds in each file that it reads."""
    # The counts go to a file, because on standard output OpenCASCADE's own messages can cut into them.
    script, reports = folder / "read.tcl", folder / "counts.txt"
    steps = (
        f'if {{![catch {{{reader(path)} {{{path}}} s}}]}} {{puts $out "@{path.name} [nbshapes s]"; unset s}}'
        for path in paths
    )
    script.write_text("\n".join([f"set out [open {{{reports}}} w]", *steps, "close $out", "exit", ""]))
    subprocess.run(["occt-draw", "-b", "-f", script], capture_output=True, text=True, timeout=600, check=True)
    return {
        report.split()[0]: {kind.lower(): int(count) for kind, count in re.findall(r"(\w+) +: (\d+)", report)}
        for report in reports.read_text().split("@")[1:]
    }


def examine(job: tuple[int, harness.Sample, Path]) -> Findings:
    index, sample, folder = job
    findings = Findings([], [])
    whole = words(sample.path)
    plain = words(sample.path, without_normals=True) if has_normals(sample.path) else whole
    for form in judge.FORMATS:
        first, second = folder / f"{index}.{form}", folder / f"{index}.again"
        problem = convert(sample.path, first, "--format", form)
        if problem is None:
            expected = whole if form in HOLD_NORMALS else plain
            findings.without_normals += expected is not whole
            problem = difference(expected, words(first))
        findings.same.append(problem and f"{sample.name} as {form}: {problem}")
        problem = convert(first, second) or (None if first.read_bytes() == second.read_bytes() else "other bytes")
        findings.stable.append(problem and f"{sample.name} as {form}: {problem}")
    return findings


def read_by_old(job: tuple[str, list[harness.Sample], Path]) -> list[str | None]:
    form, samples, folder = job
    with tempfile.TemporaryDirectory() as scratch:
        counts = old_reader_counts([folder / f"{index}.{form}" for index in range(len(samples))], Path(scratch))
    problems: list[str | None] = []
    for index, sample in enumerate(samples):
        found = counts.get(f"{index}.{form}", {})
        expected = tshape_counts(folder / f"{index}.v1")
        agrees = all(found.get(kind) == count for kind, count in expected.items())
        problems.append(None if agrees else f"{sample.name} as {form}: {found} against {expected}")
    return problems


def tshape_counts(text_file: Path) -> dict[str, int]:
    """The records of each kind, which is what `nbshapes` counts."""
    lines = text_file.read_text().splitlines()
    return dict(zip(judge.KINDS, map(lines.count, ["Co", "CS", "So", "Sh", "Fa", "Wi", "Ed", "Ve"]), strict=True))


def readable(member: bytes) -> bytes:
    """OpenCASCADE 8 reads neither FreeCAD's 12-byte binary root nor its reals of more than 30 characters."""
    count = re.search(rb"\nTShapes (\d+)\n", member)
    if b"Open CASCADE Topology" not in member[:50] or count is None:
        return re.sub(rb"[-.\d]{31,}", lambda real: repr(float(real[0])).encode(), member)
    forwards = int.from_bytes(member[-12:-8], "little")
    return member[:-12] + member[-4:-3] + (int(count[1]) - forwards + 1).to_bytes(4, "little") + member[-8:-4]


def freecad_problems(document: Path, folder: Path) -> list[str | None]:
    problems: list[str | None] = []
    member, output = folder / "member", folder / "object"
    # FreeCAD writes its members' names in UTF-8 without saying so.
    with zipfile.ZipFile(document, metadata_encoding="utf-8") as archive:
        for entry in ElementTree.fromstring(archive.read("Document.xml")).iterfind("ObjectData/Object"):
            part = entry.find("Properties/Property[@name='Shape']/Part")
            if part is None:
                continue
            member.write_bytes(readable(archive.read(part.attrib["file"])))
            expected = judge.isolated(words, member)
            problem = convert(document, output, "--object", entry.attrib["name"])
            if isinstance(expected, dict):
                problem = None if problem else "loaded, though it has no shape"
            else:
                problem = problem or difference(expected, words(output))
            problems.append(problem and f"{document.name}, {entry.attrib['name']}: {problem}")
    return problems


def main() -> None:
    tally, samples = harness.Tally(), harness.samples()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        findings = harness.each(examine, [(index, sample, folder) for index, sample in enumerate(samples)])
        tally.expect_all("the same model after conversion", [problem for one in findings for problem in one.same])
        print(f"     {sum(one.without_normals for one in findings)} of them compared without the normals")
        tally.expect_all("the same bytes when converted again", [problem for one in findings for problem in one.stable])
        old = harness.each(read_by_old, [(form, samples, folder) for form in judge.FORMATS])
        tally.expect_all("read whole by OpenCASCADE 7.6", [problem for one in old for problem in one])
        documents = [harness.FIXTURES / "problems" / "binary.FCStd"]
        if source := harness.published("freecad"):
            documents += sorted(source.glob("*.FCStd"))
        objects = [problem for document in documents for problem in freecad_problems(document, folder)]
        tally.expect_all("FreeCAD objects load as OpenCASCADE loads their members", objects)
    tally.finish()


if __name__ == "__main__":
    main()
