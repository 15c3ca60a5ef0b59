"""Area and volume by Green's theorem, split at every knot.

OpenCASCADE's own integration is off by up to several percent on extrusions, offsets and some B-splines,
so only its curve and surface evaluation is used here.
"""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise

from OCP.BRepAdaptor import BRepAdaptor_Curve2d, BRepAdaptor_Surface
from OCP.collections import Array1_double
from OCP.GeomAbs import GeomAbs_CurveType, GeomAbs_Shape, GeomAbs_SurfaceType
from OCP.gp import gp_Pnt, gp_Pnt2d, gp_Vec, gp_Vec2d, gp_XYZ
from OCP.TopAbs import TopAbs_Orientation, TopAbs_ShapeEnum
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS, TopoDS_Shape

GAUSS = [
    (-0.906179845938664, 0.2369268850561891),
    (-0.5384693101056831, 0.4786286704993665),
    (0.0, 0.5688888888888889),
    (0.5384693101056831, 0.4786286704993665),
    (0.906179845938664, 0.2369268850561891),
]
SMOOTH = GeomAbs_Shape.GeomAbs_CN
SIGN = {TopAbs_Orientation.TopAbs_FORWARD: 1, TopAbs_Orientation.TopAbs_REVERSED: -1}
MOST_EVALUATIONS = 1_500_000


class Unsettled(Exception):
    """The shape is too large for this integrator, or has a face with no boundary."""


def uses(shape: TopoDS_Shape, kind: TopAbs_ShapeEnum) -> Iterator[TopoDS_Shape]:
    explorer = TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def knots(spans: int, fill: Callable[[Array1_double, GeomAbs_Shape], None]) -> list[float]:
    values = Array1_double(1, spans + 1)
    fill(values, SMOOTH)
    return [values.Value(i) for i in range(1, spans + 2)]


class Integrator:
    def __init__(self, origin: gp_XYZ, fineness: int) -> None:
        self.origin, self.fineness, self.evaluations = origin, fineness, 0
        self.known: dict[int, tuple[float, float]] = {}

    def nodes(self, breaks: list[float], flat: bool) -> Iterator[tuple[float, float]]:
        pieces = 1 if flat else self.fineness * math.ceil(4 / (len(breaks) - 1))
        for start, end in pairwise(breaks):
            width = (end - start) / pieces
            for piece in range(pieces):
                for x, weight in GAUSS:
                    yield start + width * (piece + 0.5 + x / 2), weight * width / 2

    def face(self, face: TopoDS_Shape) -> tuple[float, float]:
        """The face's area, and its share of the volume when taken as forward."""
        if hash(face) not in self.known:
            self.known[hash(face)] = self.forward_face(face.Oriented(TopAbs_Orientation.TopAbs_FORWARD))
        return self.known[hash(face)]

    def forward_face(self, shape: TopoDS_Shape) -> tuple[float, float]:
        face = TopoDS.Face(shape)
        edges = [TopoDS.Edge(e) for e in uses(face, TopAbs_ShapeEnum.TopAbs_EDGE) if e.Orientation() in SIGN]
        if not edges:
            raise Unsettled
        surface = BRepAdaptor_Surface(face)
        planar = surface.GetType() == GeomAbs_SurfaceType.GeomAbs_Plane
        left, u_knots = surface.FirstUParameter(), knots(surface.NbUIntervals(SMOOTH), surface.UIntervals)
        v_knots = knots(surface.NbVIntervals(SMOOTH), surface.VIntervals)[1:-1]
        point, du, dv, uv, tangent = gp_Pnt(), gp_Vec(), gp_Vec(), gp_Pnt2d(), gp_Vec2d()
        area = volume = 0.0
        for edge in edges:
            pcurve = BRepAdaptor_Curve2d(edge, face)
            inner = knots(pcurve.NbIntervals(SMOOTH), pcurve.Intervals)[1:-1]
            straight = pcurve.GetType() == GeomAbs_CurveType.GeomAbs_Line
            if straight and not planar and (rise := pcurve.Line().Direction().Y()):
                crossings = ((v - pcurve.Line().Location().Y()) / rise for v in v_knots)
                inner = sorted(t for t in crossings if pcurve.FirstParameter() < t < pcurve.LastParameter())
            for t, along in self.nodes([pcurve.FirstParameter(), *inner, pcurve.LastParameter()], planar and straight):
                pcurve.D1(t, uv, tangent)
                if abs(tangent.Y()) < 1e-14 or uv.X() == left:
                    continue
                for u, across in self.nodes([left, *(k for k in u_knots if left < k < uv.X()), uv.X()], planar):
                    surface.D1(u, uv.Y(), point, du, dv)
                    normal, weight = du.Crossed(dv).XYZ(), SIGN[edge.Orientation()] * along * across * tangent.Y()
                    area += weight * normal.Modulus()
                    volume += weight * normal.Dot(point.XYZ().Subtracted(self.origin)) / 3
                    self.evaluations += 1
                if self.evaluations > MOST_EVALUATIONS:
                    raise Unsettled
        return abs(area), volume

    def totals(self, shape: TopoDS_Shape, solids: list[TopoDS_Shape]) -> tuple[float, float]:
        kind = TopAbs_ShapeEnum.TopAbs_FACE
        area = sum(self.face(f)[0] for f in uses(shape, kind))
        volume = sum(SIGN.get(f.Orientation(), 0) * self.face(f)[1] for solid in solids for f in uses(solid, kind))
        return area, volume


def settled(shape: TopoDS_Shape, solids: list[TopoDS_Shape], box: list[float]) -> dict[str, float] | None:
    """Area and volume where two resolutions agree within 1e-7, else None."""
    centre = gp_XYZ(*((low + high) / 2 for low, high in zip(box[:3], box[3:], strict=True)))
    try:
        coarse = Integrator(centre, 1).totals(shape, solids)
        for fineness in (2, 5, 11):
            fine = Integrator(centre, fineness).totals(shape, solids)
            if all(math.isclose(a, b, rel_tol=1e-7) for a, b in zip(coarse, fine, strict=True)):
                return {"area": fine[0], "volume": fine[1]}
            coarse = fine
    except Unsettled:
        pass
    return None
