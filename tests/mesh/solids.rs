//! Closed solids give watertight meshes within the deflection.

use brepwright::glam::dvec3;
use brepwright::make;
use brepwright::topo::Model;

use crate::inspect::{assert_faithful, meshed};

#[test]
fn primitives_from_very_coarse_to_fine() {
    let mut model = Model::new();
    let solids = [
        make::cuboid(&mut model, dvec3(1.0, 2.0, 3.0)),
        make::cylinder(&mut model, 10.0, 20.0),
        make::cylinder(&mut model, 0.001, 50.0),
        make::cylinder(&mut model, 20.0, 0.001),
        make::cone(&mut model, 5.0, 2.0, 7.0),
        make::cone(&mut model, 5.0, 0.0, 7.0),
        make::cone(&mut model, 0.0, 5.0, 0.2),
        make::sphere(&mut model, 4.0),
        make::torus(&mut model, 5.0, 1.0),
        make::torus(&mut model, 3.0, 2.9),
    ];
    for solid in solids.map(Result::unwrap) {
        for deflection in [1000.0, 0.3, 0.03] {
            assert_faithful(&mut model, &solid, deflection);
        }
    }
}

#[test]
fn simple_solids_take_no_more_triangles_than_they_need() {
    let mut model = Model::new();
    let block = make::cuboid(&mut model, dvec3(1.0, 2.0, 3.0)).unwrap();
    assert_eq!(meshed(&mut model, &block, 1e-6).triangle_count(), 12);
    // At half a radian, a circle has 13 segments: two triangles for each on the wall, and 11 on each lid.
    let can = make::cylinder(&mut model, 1.0, 100.0).unwrap();
    assert_eq!(meshed(&mut model, &can, 1.0).triangle_count(), 2 * 13 + 2 * 11);
}
