//! Faces drawn in the (u,v) plane of a surface, valid or not. Their edges have pcurves alone.

use std::f64::consts::TAU;

use brepwright::geom::{Curve2d, Frame, Frame2d, Interval, Surface};
use brepwright::glam::{DVec2, dvec2};
use brepwright::topo::{Face, Model, Orientation};

/// One edge, and how its wire uses it.
pub struct Stroke {
    pub curve: Curve2d,
    pub range: Interval,
    pub orientation: Orientation,
}

pub fn plane() -> Surface {
    Surface::plane(Frame::XYZ)
}

pub fn line(from: (f64, f64), to: (f64, f64)) -> Stroke {
    let (from, to) = (DVec2::from(from), DVec2::from(to));
    let (curve, range) = (Curve2d::line(from, to - from).unwrap(), (0.0, from.distance(to)).into());
    Stroke { curve, range, orientation: Orientation::Forward }
}

pub fn polygon(corners: &[(f64, f64)]) -> Vec<Stroke> {
    (0..corners.len()).map(|at| line(corners[at], corners[(at + 1) % corners.len()])).collect()
}

/// Runs clockwise if `to` is the smaller angle.
pub fn arc(centre: (f64, f64), radius: f64, from: f64, to: f64) -> Stroke {
    let curve =
        Curve2d::circle(Frame2d::new(centre.into(), dvec2(1.0, 0.0)).unwrap(), radius).unwrap();
    let orientation = if from < to { Orientation::Forward } else { Orientation::Reversed };
    Stroke { curve, range: (from.min(to), from.max(to)).into(), orientation }
}

pub fn disc(centre: (f64, f64), radius: f64) -> Vec<Stroke> {
    vec![arc(centre, radius, 0.0, TAU)]
}

pub fn hole(centre: (f64, f64), radius: f64) -> Vec<Stroke> {
    vec![arc(centre, radius, TAU, 0.0)]
}

/// Ends that are less than 1e-3 apart share a vertex.
pub fn face(model: &mut Model, surface: Surface, wires: Vec<Vec<Stroke>>) -> Face {
    let id = model.insert(surface.clone());
    let mut builder = model.builder();
    let (face, mut vertices) = (builder.make_face(), Vec::new());
    builder.set_surface(&face, id, 1e-7).unwrap();
    for strokes in wires {
        let wire = builder.make_wire();
        for Stroke { curve, range, orientation } in strokes {
            let edge = builder.make_edge();
            for (t, end) in
                [(range.first, Orientation::Forward), (range.last, Orientation::Reversed)]
            {
                let point = surface.point(curve.point(t));
                let known = vertices.iter().position(|(at, _)| point.distance(*at) < 1e-3);
                let index = known.unwrap_or_else(|| {
                    vertices.push((point, builder.make_vertex(point, 1e-3).unwrap()));
                    vertices.len() - 1
                });
                builder.add(&edge, &vertices[index].1.oriented(end)).unwrap();
            }
            let curve = builder.insert(curve);
            builder.set_pcurve(&edge, id, curve, 1e-7).unwrap();
            builder.set_range(&edge, range).unwrap();
            builder.add(&wire, &edge.oriented(orientation)).unwrap();
        }
        builder.add(&face, &wire).unwrap();
    }
    face
}
