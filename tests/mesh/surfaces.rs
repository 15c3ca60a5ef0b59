//! Every kind of surface, whole and trimmed.

use brepwright::geom::{Curve, Frame, Knots, Surface};
use brepwright::glam::{DVec3, dvec3};
use brepwright::mesh::{self, TessellateOptions};
use brepwright::topo::Model;
use proptest::prelude::*;

use crate::boundaries::assert_bounded_by_its_edges;
use crate::inspect::{assert_watertight, deviation, meshed, triangles};
use crate::sketch::{disc, face, hole, polygon};

/// A square of poles, one unit apart, at these heights.
fn hills(degree: usize, heights: &[f64]) -> Surface {
    let side = heights.len().isqrt();
    let spans = side - degree;
    let knot = |at: usize| {
        (at as f64 / spans as f64, if at.is_multiple_of(spans) { degree + 1 } else { 1 })
    };
    let knots = Knots::new(degree, &(0..=spans).map(knot).collect::<Vec<_>>()).unwrap();
    let pole = |(at, &height): (usize, &f64)| dvec3((at / side) as f64, (at % side) as f64, height);
    Surface::bspline(knots.clone(), knots, heights.iter().enumerate().map(pole).collect(), None)
        .unwrap()
}

fn wave() -> Curve {
    let poles = [(2.0, 0.0), (5.0, 1.0), (0.5, 2.0), (3.0, 3.0)];
    Curve::bezier(poles.map(|(x, z)| dvec3(x, 0.0, z)).to_vec(), None).unwrap()
}

#[test]
fn each_kind_with_a_round_boundary_and_a_hole() {
    let bump = hills(2, &[0.0, 0.0, 0.0, 0.0, 2.0, 0.0, 0.0, 0.0, 0.0]);
    let surfaces = [
        Surface::cylinder(Frame::XYZ, 3.0).unwrap(),
        Surface::cone(Frame::XYZ, 0.2, 1.0).unwrap(),
        Surface::sphere(Frame::XYZ, 3.0).unwrap(),
        Surface::torus(Frame::XYZ, 3.0, 2.0).unwrap(),
        Surface::extrusion(wave(), dvec3(0.3, 1.0, 0.0)).unwrap(),
        Surface::revolution(wave(), DVec3::ZERO, DVec3::Z).unwrap(),
        Surface::offset(bump.clone(), 0.2).unwrap(),
        hills(1, &[0.0, 1.0, 1.0, 0.0]),
        bump,
    ];
    for surface in surfaces {
        for deflection in [0.1, 0.002] {
            let mut model = Model::new();
            let face = face(
                &mut model,
                surface.clone(),
                vec![disc((0.5, 0.5), 0.48), hole((0.4, 0.6), 0.15)],
            );
            assert_eq!(meshed(&mut model, &face, deflection).deflection(), deflection);
            assert_bounded_by_its_edges(&model, &face);
            let found = deviation(&model, &face);
            assert!(found <= deflection, "{}: {found} exceeds {deflection}", surface.kind());
        }
    }
}

#[test]
fn nodes_do_not_pile_up_against_a_boundary_that_passes_a_pole() {
    for step in 0..12 {
        let shift = 0.02 * f64::from(step);
        let corners = [
            (1.33 + shift, 1.42),
            (1.25, 1.49),
            (3.0, 1.56),
            (0.0, 1.56),
            (0.0, 0.6),
            (1.24, 1.07),
        ];
        let mut model = Model::new();
        let face =
            face(&mut model, Surface::sphere(Frame::XYZ, 0.5).unwrap(), vec![polygon(&corners)]);
        _ = meshed(&mut model, &face, 0.1);
        for [a, b, c] in triangles(&model, &face) {
            assert!(a.distance(b).min(b.distance(c)).min(c.distance(a)) > 1e-4, "{a} {b} {c}");
        }
    }
}

#[test]
fn closed_surfaces_without_wires_are_watertight() {
    let drop =
        Curve::bezier(vec![DVec3::ZERO, dvec3(4.0, 0.0, 0.0), dvec3(0.0, 0.0, 5.0)], None).unwrap();
    let surfaces = [
        Surface::sphere(Frame::XYZ, 3.0),
        Surface::torus(Frame::XYZ, 3.0, 1.0),
        Surface::revolution(drop, DVec3::ZERO, DVec3::Z),
    ];
    for surface in surfaces {
        let mut model = Model::new();
        let face = face(&mut model, surface.unwrap(), Vec::new());
        _ = meshed(&mut model, &face, 0.02);
        assert_watertight(&triangles(&model, &face));
        assert!(deviation(&model, &face) <= 0.02);
    }
}

#[test]
fn a_smaller_angle_gives_more_triangles_whatever_the_deflection() {
    let mut model = Model::new();
    let vase =
        face(&mut model, Surface::revolution(wave(), DVec3::ZERO, DVec3::Z).unwrap(), Vec::new());
    let [coarse, fine] = [0.4, 0.1].map(|angle| {
        let options = TessellateOptions::default().deflection(1e6).angle(angle);
        mesh::tessellate_with(&mut model, &vase, &options).unwrap().triangle_count()
    });
    assert!((12 * coarse..20 * coarse).contains(&fine), "{coarse} and {fine}");
}

proptest! {
    #![proptest_config(crate::common::seeded(6, 48))]

    #[test]
    fn random_splines_stay_within_the_deflection(
        degree in 1..5_usize,
        heights in prop::collection::vec(-1.0..1.0, 36),
        deflection in 0.01..0.2,
        is_trimmed: bool,
    ) {
        let mut model = Model::new();
        let wires = if is_trimmed { vec![disc((0.5, 0.5), 0.45), hole((0.6, 0.5), 0.2)] } else { Vec::new() };
        let face = face(&mut model, hills(degree, &heights), wires);
        prop_assert_eq!(meshed(&mut model, &face, deflection).deflection(), deflection);
        let found = deviation(&model, &face);
        prop_assert!(found <= deflection, "{}", found / deflection);
    }
}
