//! Each kind of curve and surface, with the parameters and units that the standard gives it.

use std::f64::consts::{PI, SQRT_2};

use brepwright::measure;
use brepwright::step::{ReadOptions, Unit};

use crate::support::*;

fn set(member: &str) -> Read {
    read(part(&format!("[GEOMETRIC_SET('',({member}))]"), ""))
}

fn trimmed(basis: &str, from: f64, to: f64, sense: char) -> String {
    format!(
        "[TRIMMED_CURVE('',{basis},(PARAMETER_VALUE({from:?})),(PARAMETER_VALUE({to:?})),.{sense}.,.PARAMETER.)]"
    )
}

fn patch(basis: &str, [u1, u2, v1, v2]: [f64; 4]) -> String {
    format!("[RECTANGULAR_TRIMMED_SURFACE('',{basis},{u1:?},{u2:?},{v1:?},{v2:?},.T.,.T.)]")
}

const CIRCLE: &str = "[CIRCLE('',[A 0 0 0],2.)]";
const POLES: &str = "([P 0 0 0],[P 2 2 0],[P 4 0 0],[P 6 2 0],[P 8 0 0]),.UNSPECIFIED.,.F.,.F.";

#[test]
fn trims_follow_each_curves_own_parameter() {
    let line = "[LINE('',[P 1 0 0],[VECTOR('',[D 0 3 0],2.)])]";
    set(&trimmed(line, 1.0, 4.0, 'T')).assert_bounds([1.0, 2.0, 0.0], [1.0, 8.0, 0.0]);
    set(&trimmed(CIRCLE, 0.0, PI, 'T')).assert_bounds([-2.0, 0.0, 0.0], [2.0, 2.0, 0.0]);
    set(&trimmed(CIRCLE, 0.0, PI, 'F')).assert_bounds([-2.0, -2.0, 0.0], [2.0, 0.0, 0.0]);
    set(&trimmed(CIRCLE, 1.5 * PI, 0.5 * PI, 'T')).assert_bounds([0.0, -2.0, 0.0], [2.0, 2.0, 0.0]);
    let upright = "[ELLIPSE('',[A 0 0 0],1.,3.)]";
    set(&trimmed(upright, 0.0, 0.5 * PI, 'T')).assert_bounds([0.0; 3], [1.0, 3.0, 0.0]);
    set(&trimmed("[PARABOLA('',[A 0 0 0],3.)]", 0.0, 2.0, 'T'))
        .assert_bounds([0.0; 3], [12.0, 12.0, 0.0]);
    set(&trimmed("[PARABOLA('',[A 0 0 0],-3.)]", 0.0, 2.0, 'T'))
        .assert_bounds([-12.0, -12.0, 0.0], [0.0; 3]);
    let hyperbola = trimmed("[HYPERBOLA('',[A 0 0 0],4.,8.)]", 0.0, std::f64::consts::LN_2, 'T');
    set(&hyperbola).assert_bounds([4.0, 0.0, 0.0], [5.0, 6.0, 0.0]);
    let by_points =
        format!("[TRIMMED_CURVE('',{CIRCLE},([P 0 2 0]),([P -2 0 0]),.T.,.CARTESIAN.)]");
    set(&by_points).assert_bounds([-2.0, 0.0, 0.0], [0.0, 2.0, 0.0]);
}

#[test]
fn implicit_knots_are_those_of_the_standard() {
    set(&trimmed(&format!("[BEZIER_CURVE('',2,{POLES})]"), 1.0, 2.0, 'T'))
        .assert_bounds([4.0, 0.0, 0.0], [8.0, 1.0, 0.0]);
    set(&format!("[UNIFORM_CURVE('',2,{POLES})]")).assert_bounds([1.0, 0.5, 0.0], [7.0, 1.5, 0.0]);
    let quasi = trimmed(&format!("[QUASI_UNIFORM_CURVE('',2,{POLES})]"), 1.0, 2.0, 'T');
    set(&quasi).assert_bounds([3.0, 0.5, 0.0], [5.0, 1.0, 0.0]);
    let net = "1,1,(([P 0 0 0],[P 0 2 0]),([P 3 0 0],[P 3 2 0]),([P 5 0 0],[P 5 2 0])),.UNSPECIFIED.,.F.,.F.,.F.";
    for kind in ["BEZIER", "UNIFORM", "QUASI_UNIFORM"] {
        assert_close(
            set(&patch(&format!("[{kind}_SURFACE('',{net})]"), [1.0, 2.0, 0.0, 0.5])).area(),
            2.0,
        );
    }
}

#[test]
fn knots_that_are_repeated_too_often_lose_their_idle_poles() {
    let kinked = "[B_SPLINE_CURVE_WITH_KNOTS('',1,([P 9 9 9],[P 0 0 0],[P 3 0 0],[P 3 0 0],[P 3 4 0],[P 9 9 9]),\
                  .UNSPECIFIED.,.F.,.F.,(3,1,1,3),(0.,1.,1.,2.),.UNSPECIFIED.)]";
    let read = set(kinked);
    assert_close(measure::length(&read.model, read.shape()).unwrap(), 7.0);
}

#[test]
fn a_rational_spline_is_a_complex_instance() {
    let quarter = format!(
        "[(RATIONAL_B_SPLINE_CURVE((1.,{:?},1.))BEZIER_CURVE()REPRESENTATION_ITEM('')CURVE()\
         B_SPLINE_CURVE(2,([P 2 0 0],[P 2 2 0],[P 0 2 0]),.UNSPECIFIED.,.F.,.F.))]",
        SQRT_2 / 2.0
    );
    let read = set(&quarter);
    assert_close(measure::length(&read.model, read.shape()).unwrap(), PI);
}

#[test]
fn curves_are_made_of_others() {
    let arc = trimmed(CIRCLE, 0.0, PI, 'T');
    // The standard's offset is along the reference direction crossed with the tangent, which here is inward.
    set(&format!("[OFFSET_CURVE_3D('',{arc},0.5,.F.,[D 0 0 1])]"))
        .assert_bounds([-1.5, 0.0, 0.0], [1.5, 1.5, 0.0]);
    let operator = "[CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',$,$,[P 0 0 1],3.,$)]";
    set(&format!("[CURVE_REPLICA('',{arc},{operator})]"))
        .assert_bounds([-6.0, 0.0, 1.0], [6.0, 6.0, 1.0]);
    let chord = "[POLYLINE('',([P 2 0 0],[P 0 0 0],[P -2 0 0]))]";
    let composite = format!(
        "[COMPOSITE_CURVE('',([COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,{arc})],\
         [COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.F.,{chord})]),.F.)]"
    );
    let wire = set(&composite);
    assert!(wire.model.is_closed(wire.shape()).unwrap());
    let wall = format!("[SURFACE_OF_LINEAR_EXTRUSION('',{composite},[VECTOR('',[D 0 0 1],3.)])]");
    assert_close(set(&patch(&wall, [0.0, PI + 2.0, 0.0, 2.0])).area(), 6.0 * (2.0 * PI + 4.0));
}

#[test]
fn patches_follow_each_surfaces_own_parameters() {
    let area = |basis: &str, ranges| set(&patch(basis, ranges)).area();
    let cylinder = "[CYLINDRICAL_SURFACE('',[A 0 0 0],2.)]";
    assert_close(area("[PLANE('',[A 0 0 0])]", [0.0, 2.0, 1.0, 4.0]), 6.0);
    assert_close(area(cylinder, [0.0, 2.0 * PI, 0.0, 3.0]), 12.0 * PI);
    assert_close(
        area(&format!("[OFFSET_SURFACE('',{cylinder},1.,.F.)]"), [0.0, PI, 0.0, 3.0]),
        9.0 * PI,
    );
    let cone = format!("[CONICAL_SURFACE('',[A 0 0 0],1.,{:?})]", PI / 4.0);
    assert_close(area(&cone, [0.0, PI, 0.0, 2.0]), 4.0 * SQRT_2 * PI);
    assert_close(
        area(
            "[SURFACE_OF_REVOLUTION('',[POLYLINE('',([P 1 0 0],[P 3 0 0]))],[AXIS1_PLACEMENT('',[P 0 0 0],$)])]",
            [0.0, PI, 0.0, 1.0],
        ),
        4.0 * PI,
    );
    assert_close(set("[SPHERICAL_SURFACE('',[A 0 0 0],2.)]").area(), 16.0 * PI);
    assert_close(set("[TOROIDAL_SURFACE('',[A 0 0 0],3.,1.)]").area(), 12.0 * PI * PI);
}

#[test]
fn a_degenerate_torus_is_its_outer_or_its_inner_part() {
    let solid = |surface: &str| {
        let face = format!(
            "[ADVANCED_FACE('',([FACE_BOUND('',[VERTEX_LOOP('',[V 0 0 4])],.T.)]),{surface},.T.)]"
        );
        read(part(&format!("[MANIFOLD_SOLID_BREP('',[CLOSED_SHELL('',({face}))])]"), ""))
    };
    // Of a tube of radius 5 at 3 from the axis, over the angles up to `tip`.
    let area = |centre: f64, tip: f64| 4.0 * PI * 5.0 * (centre * tip + 4.0);
    let inner = solid("[DEGENERATE_TOROIDAL_SURFACE('',[A 0 0 0],3.,5.,.F.)]");
    assert_close(inner.area(), area(-3.0, libm::acos(0.6)));
    inner.assert_bounds([-2.0, -2.0, -4.0], [2.0, 2.0, 4.0]);
    let outer = solid("[DEGENERATE_TOROIDAL_SURFACE('',[A 0 0 0],3.,5.,.T.)]");
    assert_close(outer.area(), area(3.0, libm::acos(-0.6)));
    assert!(inner.volume() > 0.0 && outer.volume() > inner.volume());
}

#[test]
fn units_are_converted() {
    let inch = converted_unit(
        "LENGTH",
        "INCH",
        "2.54",
        "[(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.CENTI.,.METRE.))]",
    );
    let foot = converted_unit("LENGTH", "FOOT", "12.", &inch);
    let [metre, terse] =
        ["$,", ""].map(|prefix| format!("[(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT({prefix}.METRE.))]"));
    for (unit, size) in [(&inch, 25.4), (&foot, 304.8), (&metre, 1000.0), (&terse, 1000.0)] {
        let text = file(&(CAN.to_owned() + &product(90, "", "#1", &context(unit, RADIAN))));
        assert_close(read(&text).volume(), CAN_VOLUME * size * size * size);
        let in_inches = read_with(&text, &ReadOptions::default().unit(Unit::Inch)).unwrap();
        assert_close(in_inches.area(), 28.0 * PI * size * size / 25.4 / 25.4);
    }
    let degree = converted_unit("PLANE_ANGLE", "DEGREE", "0.0174533", RADIAN);
    let cone = patch("[CONICAL_SURFACE('',[A 0 0 0],1.,45.)]", [0.0, 90.0, 0.0, 2.0]);
    let text =
        file(&product(90, "", &format!("[GEOMETRIC_SET('',({cone}))]"), &context(&inch, &degree)));
    read(text).assert_bounds([0.0; 3], [76.2, 76.2, 50.8]);
}
