//! What a mesh shows to someone who reads only its triangles.

use std::collections::HashMap;

use brepwright::glam::DVec3;
use brepwright::mesh::{self, Report, TessellateOptions};
use brepwright::topo::{Face, Model, Orientation, Shape};

/// Meshes a shape, all of which must succeed.
pub fn meshed(model: &mut Model, shape: &Shape, deflection: f64) -> Report {
    let report =
        mesh::tessellate_with(model, shape, &TessellateOptions::default().deflection(deflection))
            .unwrap();
    assert!(report.failures().is_empty(), "{:?}", report.failures());
    report
}

/// Every triangle, placed and facing outwards.
pub fn triangles(model: &Model, shape: &Shape) -> Vec<[DVec3; 3]> {
    let mut all = Vec::new();
    for face in model.explore::<Face>(shape).unwrap() {
        let mesh = model.triangulation(&face).unwrap().expect("a mesh on every face");
        for triangle in mesh.stored_geometry().triangles() {
            let [a, b, c] = triangle
                .map(|node| mesh.location().point(mesh.stored_geometry().nodes()[node as usize]));
            all.push(if face.orientation() == Orientation::Reversed {
                [a, c, b]
            } else {
                [a, b, c]
            });
        }
    }
    all
}

/// Each side has exactly one partner that runs the other way between the very same points, and no triangle is flat.
pub fn assert_watertight(triangles: &[[DVec3; 3]]) {
    let mut sides = HashMap::<_, usize>::new();
    for &[a, b, c] in triangles {
        assert!((b - a).cross(c - a).length() > 0.0, "no area: {a} {b} {c}");
        for side in [[a, b], [b, c], [c, a]] {
            *sides
                .entry(side.map(|point| (point + 0.0).to_array().map(f64::to_bits)))
                .or_default() += 1;
        }
    }
    assert!(sides.len() >= 12);
    for (&[from, to], &count) in &sides {
        let ends = [from, to].map(|point| point.map(f64::from_bits));
        assert_eq!((count, sides.get(&[to, from])), (1, Some(&1)), "{ends:?}");
    }
}

pub fn volume(triangles: &[[DVec3; 3]]) -> f64 {
    triangles.iter().map(|[a, b, c]| a.dot(b.cross(*c)) / 6.0).sum()
}

pub fn area(triangles: &[[DVec3; 3]]) -> f64 {
    triangles.iter().map(|&[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum()
}

/// The largest distance from the surfaces, on a lattice other than the mesher's own.
pub fn deviation(model: &Model, shape: &Shape) -> f64 {
    let mut largest = 0.0_f64;
    for face in model.explore::<Face>(shape).unwrap() {
        let (surface, mesh) =
            (model.surface(&face).unwrap().unwrap(), model.triangulation(&face).unwrap().unwrap());
        let (exact, placement) = (surface.stored_geometry(), surface.location().transform());
        for triangle in mesh.stored_geometry().triangles() {
            let points = triangle
                .map(|node| mesh.location().point(mesh.stored_geometry().nodes()[node as usize]));
            let uv = triangle.map(|node| mesh.stored_geometry().uv().unwrap()[node as usize]);
            for (i, j) in (0..=5).flat_map(|i| (0..=5 - i).map(move |j| (i, j))) {
                let [a, b, c] = [i, j, 5 - i - j].map(|fifths| f64::from(fifths) / 5.0);
                let point =
                    placement.inverse().point(points[0] * a + points[1] * b + points[2] * c);
                let seed = uv[0] * a + uv[1] * b + uv[2] * c;
                let ranges =
                    [(exact.u_period(), exact.u_domain()), (exact.v_period(), exact.v_domain())];
                let [u, v] =
                    ranges.map(|(period, domain)| period.map_or(domain, |_| (-1e3, 1e3).into()));
                let found = match exact.frame() {
                    Some(_) => exact.closest(point, u, v),
                    None => exact.closest_from(point, seed, u, v),
                };
                largest = largest.max(found.distance() * placement.scale().abs());
            }
        }
    }
    largest
}

/// Meshes a solid and checks all that is promised of it.
pub fn assert_faithful(model: &mut Model, solid: &Shape, deflection: f64) {
    let report = meshed(model, solid, deflection);
    assert_eq!(report.deflection(), deflection);
    let triangles = triangles(model, solid);
    assert_watertight(&triangles);
    let (deviation, volume) = (deviation(model, solid), volume(&triangles));
    assert!(deviation <= deflection, "{deviation} exceeds {deflection}");
    let exact_volume = brepwright::measure::volume(model, solid).unwrap();
    let exact_area = brepwright::measure::area(model, solid).unwrap();
    assert!(
        (volume - exact_volume).abs() <= deflection * exact_area,
        "{volume} for {exact_volume}"
    );
}
