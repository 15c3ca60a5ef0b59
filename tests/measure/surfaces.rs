//! Every other kind of surface, trims, gaps and meshes.

use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};

use brepwright::geom::{Curve, Curve2d, Frame, Frame2d, Knots, Surface};
use brepwright::glam::{DVec2, DVec3, dvec2, dvec3};
use brepwright::measure::{self, Error};
use brepwright::topo::{Edge, Model};

use crate::shapes::*;

/// The unit sphere as a rational B-spline.
pub fn spline_sphere() -> Surface {
    let round = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)];
    let meridian = [(0, -1), (1, -1), (1, 0), (1, 1), (0, 1)];
    let weight = |index: usize| [1.0, FRAC_1_SQRT_2][index % 2];
    let (mut poles, mut weights) = (Vec::new(), Vec::new());
    for (i, (x, y)) in round.into_iter().enumerate() {
        for (j, (radius, z)) in meridian.into_iter().enumerate() {
            poles.push(dvec3((x * radius).into(), (y * radius).into(), z.into()));
            weights.push(weight(i) * weight(j));
        }
    }
    let u = Knots::new(2, &[(0.0, 3), (1.0, 2), (2.0, 2), (3.0, 2), (4.0, 3)]).unwrap();
    let v = Knots::new(2, &[(0.0, 3), (1.0, 2), (2.0, 3)]).unwrap();
    Surface::bspline(u, v, poles, Some(weights)).unwrap()
}

/// The dome z = 1 - x² - y², with x = 2u - 1 and y = 2v - 1.
fn dome() -> Surface {
    let profile = [(-1.0, 1.0), (0.0, -1.0), (1.0, 1.0)];
    let poles = profile.map(|(x, xx)| profile.map(|(y, yy)| dvec3(x, y, 1.0 - xx - yy)));
    Surface::bezier(2, 2, poles.concat(), None).unwrap()
}

fn round(centre: DVec2, radius: f64) -> Curve2d {
    Curve2d::circle(Frame2d::new(centre, dvec2(0.6, 0.8)).unwrap(), radius).unwrap()
}

#[test]
fn splines_offsets_and_revolutions() {
    let tube = Curve::circle(Frame::new(DVec3::X * 3.0, -DVec3::Y).unwrap(), 1.0).unwrap();
    let ring = Surface::revolution(tube, DVec3::ZERO, DVec3::Z).unwrap();
    let cases = [
        (spline_sphere(), 4.0 / 3.0 * PI, 4.0 * PI, DVec3::ONE),
        (Surface::offset(spline_sphere(), 2.0).unwrap(), 36.0 * PI, 36.0 * PI, DVec3::splat(3.0)),
        (ring.clone(), 6.0 * PI * PI, 12.0 * PI * PI, dvec3(4.0, 4.0, 1.0)),
        (Surface::offset(ring, 1.0).unwrap(), 24.0 * PI * PI, 24.0 * PI * PI, dvec3(5.0, 5.0, 2.0)),
    ];
    for (surface, expected_volume, expected_area, half) in cases {
        let mut model = Model::new();
        let face = whole(&mut model, surface);
        let solid = solid_of(&mut model, &[&[face]]);
        assert_close(volume(&model, &solid), expected_volume);
        assert_close(area(&model, &solid), expected_area);
        assert_bounds(&model, &solid, -half, half);
    }
}

#[test]
fn the_wall_of_a_flat_elliptic_prism() {
    let mut model = Model::new();
    let wall =
        Surface::extrusion(Curve::ellipse(Frame::XYZ, 10.0, 1.0).unwrap(), DVec3::Z).unwrap();
    let corners = [dvec2(0.0, 0.0), dvec2(TAU, 0.0), dvec2(TAU, 2.0), dvec2(0.0, 2.0)];
    let face =
        trimmed(&mut model, wall, &[&[0, 1, 2, 3].map(|i| side(corners[i], corners[(i + 1) % 4]))]);
    // The perimeter is 40·E(0.99), with the complete elliptic integral of the second kind.
    assert_close(area(&model, &face), 2.0 * 40.0 * 1.015993545025224);
}

#[test]
fn the_top_of_a_dome_counts_unless_it_is_cut_out() {
    let mut model = Model::new();
    let (rim, hole) =
        ((round(DVec2::splat(0.5), 0.5), 0.0, TAU), (round(DVec2::splat(0.5), 0.25), TAU, 0.0));
    let cap = |radius: f64| PI / 6.0 * (libm::pow(1.0 + 4.0 * radius * radius, 1.5) - 1.0);
    let closed = trimmed(&mut model, dome(), &[std::slice::from_ref(&rim)]);
    assert_close(area(&model, &closed), cap(1.0));
    assert_bounds(&model, &closed, dvec3(-1.0, -1.0, 0.0), DVec3::ONE);
    let open = trimmed(&mut model, dome(), &[&[hole], &[rim]]);
    assert_close(area(&model, &open), cap(1.0) - cap(0.5));
    assert_bounds(&model, &open, dvec3(-1.0, -1.0, 0.0), dvec3(1.0, 1.0, 0.75));
}

#[test]
fn a_crease_is_integrated_exactly() {
    let mut model = Model::new();
    let u = Knots::new(1, &[(0.0, 2), (0.3, 1), (1.0, 2)]).unwrap();
    let v = Knots::new(1, &[(0.0, 2), (1.0, 2)]).unwrap();
    let poles = [dvec2(0.0, 0.0), dvec2(3.0, 4.0), dvec2(4.0, 4.0)]
        .map(|xy| [xy.extend(0.0), xy.extend(1.0)]);
    let roof = Surface::bspline(u, v, poles.concat(), None).unwrap();
    let half =
        [side(DVec2::ZERO, DVec2::X), side(DVec2::X, DVec2::ONE), side(DVec2::ONE, DVec2::ZERO)];
    let face = trimmed(&mut model, roof, &[&half]);
    assert_close(area(&model, &face), 5.0 * 0.15 + 0.65);
}

#[test]
fn area_is_positive_when_the_wire_runs_the_wrong_way() {
    let mut model = Model::new();
    let face =
        trimmed(&mut model, Surface::plane(Frame::XYZ), &[&[(round(DVec2::ONE, 2.0), TAU, 0.0)]]);
    assert_close(area(&model, &face), 4.0 * PI);
}

#[test]
fn a_face_with_only_a_mesh() {
    let mut model = Model::new();
    let solid = meshed_tetrahedron(&mut model).moved(&shift(DVec3::X));
    let found = measure::volume_properties(&model, &solid).unwrap().unwrap();
    assert_close(found.mass(), 1.0 / 6.0);
    assert!(found.centre().abs_diff_eq(dvec3(1.25, 0.25, 0.25), 1e-14));
    assert_close(found.inertia().x_axis.x, 1.0 / 80.0);
    assert_close(found.inertia().x_axis.y, 1.0 / 480.0);
    assert_close(area(&model, &solid), 1.5 + 0.75f64.sqrt());
    assert_bounds(&model, &solid, DVec3::X, dvec3(2.0, 1.0, 1.0));
}

#[test]
fn a_missing_pcurve_is_named() {
    let mut model = Model::new();
    let can = brepwright::make::cylinder(&mut model, 1.0, 1.0).unwrap();
    let (wall, rim): (_, Edge) = (model.face(&can, 1).unwrap(), model.edge(&can, 1).unwrap());
    model.builder().remove_pcurve(&rim, &wall).unwrap();
    let error = measure::volume(&model, &can).unwrap_err();
    assert!(matches!(&error, Error::MissingPcurve { edge, .. } if *edge == rim), "{error}");
    assert!(error.to_string().starts_with("Edge1 has no pcurve on the curved Face1"), "{error}");
}
