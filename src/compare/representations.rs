//! Comparing the curves, pcurves and polygons of two edges, and the parameters of two vertices, in whatever order.

use glam::{DVec2, DVec3};
use smallvec::SmallVec;

use super::contents::{Contents, Owner, presence};
use super::difference::DifferenceKind;
use super::metric::{Change, Sensitivity};
use super::operand::{Ball, samples, stretch};
use crate::geom::{Curve, Curve2d, Interval, Surface};
use crate::topo::{Continuity, EdgeRep, Id, Location, Placed, VertexRep};

/// A surface stands still along a parameter whose speed is below this share of the other's.
const AT_REST: f64 = 1e-6;

type Reps<'s, T> = SmallVec<[&'s T; 8]>;

/// Whether two representations must also have equal locations to stand for each other.
#[derive(Clone, Copy, PartialEq)]
enum Fit {
    InPlace,
    Anywhere,
}

impl<'s> Contents<'s, '_> {
    /// Each representation with its counterpart, if it has one.
    fn line_up<T>(
        &mut self,
        [first, mut second]: [Reps<'s, T>; 2],
        fits: impl Fn(&mut Self, [&T; 2], Fit) -> bool,
    ) -> SmallVec<[[Option<&'s T>; 2]; 8]> {
        let mut pairs = SmallVec::<[_; 8]>::from_iter(first.into_iter().map(|a| [Some(a), None]));
        for fit in [Fit::InPlace, Fit::Anywhere] {
            for pair in &mut pairs {
                if let [Some(a), None] = *pair {
                    let found = second.iter().position(|b| fits(self, [a, b], fit));
                    pair[1] = found.map(|index| second.remove(index));
                }
            }
        }
        pairs.extend(second.into_iter().map(|b| [None, Some(b)]));
        pairs
    }

    fn locations_fit(&self, locations: [&Location; 2], fit: Fit) -> bool {
        fit == Fit::Anywhere
            || locations[0].transform() == locations[1].transform()
            || self.metric.displacement(locations, self.ball(locations[0]), self.scale()).is_none()
    }

    /// Surfaces stand for each other if their faces do, or else if they are equal.
    fn surfaces_fit(&mut self, [a, b]: [&Placed<Surface>; 2], fit: Fit) -> bool {
        let has_face = |side, id| matches!(self.owner(side, id), Owner::Face(_));
        let are_partners = self.faces.surfaces.contains(&[a.id, b.id])
            || (!has_face(0, a.id) && !has_face(1, b.id) && self.surface([a, b]).is_none());
        are_partners && self.locations_fit([&a.location, &b.location], fit)
    }

    fn edge_reps_fit(&mut self, [a, b]: [&EdgeRep; 2], fit: Fit) -> bool {
        if let (Some(a), Some(b)) = (a.triangulation(), b.triangulation()) {
            return (fit == Fit::Anywhere || self.faces.meshes.contains(&[a.id, b.id]))
                && self.locations_fit([&a.location, &b.location], fit);
        }
        match (a.surfaces(), b.surfaces()) {
            ([], []) => std::mem::discriminant(a) == std::mem::discriminant(b),
            ([a], [b]) => self.surfaces_fit([a, b], fit),
            ([a, b], [x, y]) => [[x, y], [y, x]]
                .into_iter()
                .any(|[x, y]| self.surfaces_fit([a, x], fit) && self.surfaces_fit([b, y], fit)),
            _ => false,
        }
    }

    pub fn edge_reps(&mut self, reps: [&'s [EdgeRep]; 2], has_curves: bool) {
        let counts = |rep: &&EdgeRep| match rep {
            EdgeRep::Continuity { continuity, .. } => *continuity != Continuity::C0,
            EdgeRep::Polygon3d { .. } if !has_curves => true,
            _ => self.options.meshes || !rep.is_polygon(),
        };
        let reps = reps.map(|reps| reps.iter().filter(counts).collect());
        for pair in self.line_up(reps, Self::edge_reps_fit) {
            let (side, rep) = match pair {
                [Some(rep), _] => (0, rep),
                [None, Some(rep)] => (1, rep),
                [None, None] => continue,
            };
            let (kind, what) = match rep {
                EdgeRep::Curve { .. } => (DifferenceKind::Geometry, "curve"),
                EdgeRep::Pcurve { .. } | EdgeRep::Seam { .. } => (DifferenceKind::Pcurve, "pcurve"),
                EdgeRep::Continuity { .. } => (DifferenceKind::Continuity, "continuity"),
                EdgeRep::Polygon3d { .. } if !has_curves => (DifferenceKind::Geometry, "polygon"),
                _ => (DifferenceKind::Mesh, "polygon"),
            };
            let changes = match pair {
                [Some(a), Some(b)] => self.edge_rep(kind, [a, b]),
                _ => [presence(pair.map(|rep| rep.is_some())).map(|it| (kind, it)), None],
            };
            for (kind, change) in changes.into_iter().flatten() {
                self.note_on(kind, what, change, side, rep.surfaces(), pair.contains(&None));
            }
        }
    }

    /// Notes a change in something that lies on surfaces, unless it merely came or went with their faces.
    fn note_on(
        &mut self,
        kind: DifferenceKind,
        what: &str,
        change: Change,
        side: usize,
        surfaces: &[Placed<Surface>],
        is_alone: bool,
    ) {
        let (mut places, mut faces) = (Vec::new(), Vec::new());
        for surface in surfaces {
            places.push(match self.owner(side, surface.id) {
                Owner::UnpairedFace if is_alone => return,
                Owner::Face(face) => {
                    faces.push(face);
                    format!("the surface of {{{}}}", faces.len())
                }
                _ => format!("an unused {}", self.operands[side].model.stored(surface.id).kind()),
            });
        }
        let place = match places.as_slice() {
            [] => String::new(),
            [one] => format!(" on {one}"),
            both => format!(" between {}", both.join(" and ")),
        };
        let note = self.noted(kind, &format!("{{0}}{place}: {what}"), change);
        self.notes.push(faces.into_iter().fold(note, |note, face| note.naming(0, face)));
    }

    /// The change in the representation's geometry, which is of this kind, and the change in the rest of it.
    fn edge_rep(
        &mut self,
        kind: DifferenceKind,
        [a, b]: [&EdgeRep; 2],
    ) -> [Option<(DifferenceKind, Change)>; 2] {
        let mut rest = None;
        let change = match (a, b) {
            (EdgeRep::Curve { curve: x, range: r }, EdgeRep::Curve { curve: y, range: s }) => {
                rest = self.range([*r, *s], || self.curve_levers(x, *r).speed);
                self.curve([x, y], *r)
            }
            (
                EdgeRep::Continuity { continuity: x, .. },
                EdgeRep::Continuity { continuity: y, .. },
            ) => (x != y).then(|| Change::from_to(x, y)),
            (EdgeRep::Polygon3d { polygon: x }, EdgeRep::Polygon3d { polygon: y }) => {
                self.placement([&x.location, &y.location]).or_else(|| self.discrete([x.id, y.id]))
            }
            (
                EdgeRep::PolygonOnTriangulation { polygon: x, .. },
                EdgeRep::PolygonOnTriangulation { polygon: y, .. },
            ) => self.discrete([*x, *y]),
            (
                EdgeRep::SeamPolygons { forward: p, reversed: q, .. },
                EdgeRep::SeamPolygons { forward: x, reversed: y, .. },
            ) => self.discrete([*p, *x]).or_else(|| self.discrete([*q, *y])),
            (
                EdgeRep::Pcurve { pcurve: x, surface: on_a, range: r, .. },
                EdgeRep::Pcurve { pcurve: y, surface: on_b, range: s, .. },
            ) => {
                rest = self.range([*r, *s], || self.pcurve_levers(*x, on_a, *r).speed);
                self.pcurve([*x, *y], [on_a, on_b], *r)
            }
            (
                EdgeRep::Seam {
                    forward: p,
                    reversed: q,
                    continuity: c,
                    surface: on_a,
                    range: r,
                    ..
                },
                EdgeRep::Seam {
                    forward: x,
                    reversed: y,
                    continuity: d,
                    surface: on_b,
                    range: s,
                    ..
                },
            ) => {
                let continuity = (c != d).then(|| Change::from_to(c, d).of("continuity"));
                rest = self.range([*r, *s], || self.pcurve_levers(*p, on_a, *r).speed);
                rest = rest.or(continuity.map(|change| (DifferenceKind::Continuity, change)));
                let forward = self.pcurve([*p, *x], [on_a, on_b], *r);
                forward.or_else(|| self.pcurve([*q, *y], [on_a, on_b], *r))
            }
            (EdgeRep::Seam { .. } | EdgeRep::SeamPolygons { .. }, _) => {
                Some(Change::new("is no longer a seam"))
            }
            _ => Some(Change::new("became a seam")),
        };
        [change.map(|change| (kind, change)), rest]
    }

    fn range(
        &self,
        [a, b]: [Interval; 2],
        speed: impl FnOnce() -> f64,
    ) -> Option<(DifferenceKind, Change)> {
        if a == b {
            return None;
        }
        let speed = speed();
        let first = self.metric.number(a.first, b.first, speed).map(|it| it.of("range start"));
        let last = || self.metric.number(a.last, b.last, speed).map(|it| it.of("range end"));
        first.or_else(last).map(|change| (DifferenceKind::Parameters, change))
    }

    fn curve(&mut self, [a, b]: [&Placed<Curve>; 2], range: Interval) -> Option<Change> {
        let curves = self.stored([a.id, b.id]);
        self.placement([&a.location, &b.location]).or_else(|| {
            let sensitivity = (curves[0] != curves[1]).then(|| self.curve_levers(a, range))?;
            self.metric.geometry(curves, || sensitivity)
        })
    }

    fn pcurve(
        &mut self,
        ids: [Id<Curve2d>; 2],
        [on_a, on_b]: [&Placed<Surface>; 2],
        range: Interval,
    ) -> Option<Change> {
        let pcurves = self.stored(ids);
        self.placement([&on_a.location, &on_b.location]).or_else(|| {
            let sensitivity =
                (pcurves[0] != pcurves[1]).then(|| self.pcurve_levers(ids[0], on_a, range))?;
            self.metric.geometry(pcurves, || sensitivity)
        })
    }

    fn curve_levers(&self, curve: &Placed<Curve>, range: Interval) -> Sensitivity {
        let jets = samples(range).map(|t| self.operands[0].model.stored(curve.id).d1(t));
        let speed = jets.iter().map(|(_, tangent)| tangent.length()).fold(0.0, f64::max);
        let ball = Ball::around(jets.iter().map(|&(point, _)| point));
        Sensitivity::uniform(ball, self.scale() * stretch(&curve.location), speed)
    }

    fn pcurve_levers(
        &self,
        id: Id<Curve2d>,
        surface: &Placed<Surface>,
        range: Interval,
    ) -> Sensitivity {
        let jets = samples(range).map(|t| self.operands[0].model.stored(id).d1(t));
        let scale = self.uv_scale(surface, &jets.map(|(uv, _)| uv));
        let speeds = jets.iter().map(|(_, tangent)| (tangent.extend(0.0) * scale).length());
        let ball = Ball::around(jets.iter().map(|(uv, _)| uv.extend(0.0)));
        Sensitivity { ball, scale, speed: speeds.fold(0.0, f64::max) }
    }

    /// The distance for a step of 1 in u and in v, near these points.
    fn uv_scale(&self, surface: &Placed<Surface>, near: &[DVec2]) -> DVec3 {
        let partials = near.iter().map(|&uv| self.operands[0].model.stored(surface.id).d1(uv));
        let speeds = partials.map(|(_, du, dv)| DVec2::new(du.length(), dv.length()));
        let speeds = speeds.fold(DVec2::ZERO, DVec2::max);
        // Along a pole the surface stands still, but the pcurve there still bounds the face.
        let fastest = DVec2::splat(speeds.max_element());
        let speeds = DVec2::select(speeds.cmplt(fastest * AT_REST), fastest, speeds);
        speeds.extend(0.0) * self.scale() * stretch(&surface.location)
    }

    pub fn vertex_reps(&mut self, reps: [&'s [VertexRep]; 2]) {
        let fits = |this: &mut Self, [a, b]: [&VertexRep; 2], fit| {
            std::mem::discriminant(a) == std::mem::discriminant(b)
                && a.surface().zip(b.surface()).is_none_or(|(a, b)| this.surfaces_fit([a, b], fit))
                && (fit == Fit::Anywhere || this.vertex_rep([a, b]).is_none())
        };
        for pair in self.line_up(reps.map(|reps| reps.iter().collect()), fits) {
            let (side, rep, change) = match pair {
                [Some(a), Some(b)] => (0, a, self.vertex_rep([a, b])),
                [Some(a), None] => (0, a, presence([true, false])),
                [None, Some(b)] => (1, b, presence([false, true])),
                [None, None] => continue,
            };
            let what = match rep {
                VertexRep::OnCurve { .. } => "point on a curve",
                VertexRep::OnPcurve { .. } => "point on a pcurve",
                VertexRep::OnSurface { .. } => "(u, v) point",
            };
            if let Some(change) = change {
                let surfaces = rep.surface().map_or(&[][..], std::slice::from_ref);
                let is_alone = pair.contains(&None);
                self.note_on(DifferenceKind::Parameters, what, change, side, surfaces, is_alone);
            }
        }
    }

    fn vertex_rep(&mut self, reps: [&VertexRep; 2]) -> Option<Change> {
        let elsewhere = |_| Change::new("is on another one");
        match reps {
            [
                VertexRep::OnCurve { parameter: s, curve: a },
                VertexRep::OnCurve { parameter: t, curve: b },
            ] => {
                let at = Interval::new(*s, *s);
                let slid = self.metric.number(*s, *t, self.curve_levers(a, at).speed);
                self.curve([a, b], at).map(elsewhere).or(slid)
            }
            [
                VertexRep::OnPcurve { parameter: s, pcurve: a, surface: on_a },
                VertexRep::OnPcurve { parameter: t, pcurve: b, surface: on_b },
            ] => {
                let at = Interval::new(*s, *s);
                let slid = self.metric.number(*s, *t, self.pcurve_levers(*a, on_a, at).speed);
                self.pcurve([*a, *b], [on_a, on_b], at).map(elsewhere).or(slid)
            }
            [
                VertexRep::OnSurface { uv: a, surface: on_a },
                VertexRep::OnSurface { uv: b, surface: on_b },
            ] => {
                let scale = self.uv_scale(on_a, &[*a]);
                let slid = self.metric.position(a.extend(0.0), b.extend(0.0), scale);
                self.placement([&on_a.location, &on_b.location]).or(slid)
            }
            _ => None,
        }
    }
}
