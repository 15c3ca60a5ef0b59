//! `transform`.

use std::f64::consts::PI;

use crate::Desk;

fn is_near(found: &serde_json::Value, expected: f64) -> bool {
    (found.as_f64().unwrap() - expected).abs() < 1e-6
}

#[test]
fn steps_apply_in_the_order_given() {
    let desk = Desk::new();
    desk.output("make box --size 1 2 3 -o box.brep");
    for (steps, bounds) in [
        ("--translate -1e-1 0 2", [-0.1, 0.0, 2.0, 0.9, 2.0, 5.0]),
        ("--translate 1 0 0 --scale 2", [2.0, 0.0, 0.0, 4.0, 4.0, 6.0]),
        ("--scale 2 --translate 1 0 0", [1.0, 0.0, 0.0, 3.0, 4.0, 6.0]),
        (
            "--rotate 0 0 1 90 --translate 5 0 0 --rotate 0 0 1 -90",
            [0.0, -5.0, 0.0, 1.0, -3.0, 3.0],
        ),
        ("--mirror 1 0 0 --about 5 0 0", [9.0, 0.0, 0.0, 10.0, 2.0, 3.0]),
        ("--scale=-1", [-1.0, -2.0, -3.0, 0.0, 0.0, 0.0]),
    ] {
        desk.output(&format!("transform box.brep {steps} -o out.brep"));
        assert_eq!(desk.output("check out.brep"), "out.brep: valid\n");
        let info = desk.info("out.brep");
        assert!((0..6).all(|at| is_near(&info["bounds"][at], bounds[at])), "{steps}: {info}");
        assert!(is_near(&info["volume"], (0..3).map(|at| bounds[at + 3] - bounds[at]).product()));
    }
}

#[test]
fn flattening_puts_a_scaled_location_into_the_geometry() {
    let desk = Desk::new();
    desk.fetch("scaled-location.brep");
    desk.output("transform scaled-location.brep --flatten -o out.brep");
    assert_eq!(desk.output("check out.brep"), "out.brep: valid\n");
    let info = desk.info("out.brep");
    assert!(info["counts"]["face"] == 3 && is_near(&info["volume"], 2.0 * PI), "{info}");
}

#[test]
fn a_step_that_is_none_is_refused() {
    let desk = Desk::new();
    for (steps, cause) in [
        ("", "required"),
        ("--scale 0", "--scale: "),
        ("--rotate 0 0 0 90", "--rotate: "),
        ("--translate nan 0 0", "--translate: "),
        ("--scale 1e90 --scale 1e90", "the steps together"),
    ] {
        let (code, _, message) = desk.run(&format!("transform can.brep {steps} -o out.brep"));
        assert!(code == 2 && message.contains(cause), "{steps}: {message}");
    }
}
