//! Ruled lofts. Between parallel sections, the prismoidal formula gives the volume.

use std::f64::consts::PI;

use brepwright::geom::{Curve, Frame};
use brepwright::make;

use super::{Bench, Outcome, made};

super::cases! {
    lofted_rectangles, twisted_loft, lofted_circles, leaning_circles, circle_to_ellipse, lofted_splines, lofted_cup,
    lofted_open_wires, lofted_weighted_arcs,
}

/// The volume between rectangles of these sides, or any shapes that are so stretched, for a unit shape of area one.
fn prismoid([a, b]: [f64; 2], [c, d]: [f64; 2], height: f64) -> f64 {
    height / 6.0 * (a * b + c * d + (a + c) * (b + d))
}

fn lofted_rectangles(b: &mut Bench) -> Outcome {
    let ([h], sides) = (b.sizes(), [b.sizes(), b.sizes(), b.sizes()]);
    let (step, mut sections) = (h * b.sign(), Vec::new());
    for (level, [x, y]) in sides.into_iter().enumerate() {
        sections.push(b.rectangle([0.0, x], [0.0, y], step * level as f64)?);
    }
    let volume = prismoid(sides[0], sides[1], h) + prismoid(sides[1], sides[2], h);
    made(make::loft_solid(&mut b.model, &sections)?, volume, "Plane")
}

fn twisted_loft(b: &mut Bench) -> Outcome {
    let ([r, h], twist) = (b.sizes(), b.between(0.1, 0.7));
    let square = |(x, y): (f64, f64)| [(x, y), (-y, x), (-x, -y), (y, -x)];
    let sections = [
        b.polygon(&square((r, 0.0)), 0.0)?,
        b.polygon(&square((r * libm::cos(twist), r * libm::sin(twist))), h)?,
    ];
    made(
        make::loft_solid(&mut b.model, &sections)?,
        2.0 * r * r * h * (2.0 + libm::cos(twist)) / 3.0,
        "Plane BSpline",
    )
}

fn lofted_circles(b: &mut Bench) -> Outcome {
    let [r, top, h] = b.sizes();
    let sections =
        [b.circle([0.0, 0.0, -h], r)?, b.circle([0.0; 3], r)?, b.circle([0.0, 0.0, h], top)?];
    made(
        make::loft_solid(&mut b.model, &sections)?,
        PI * (r * r * h + prismoid([r; 2], [top; 2], h)),
        "Plane Cylinder Cone",
    )
}

fn leaning_circles(b: &mut Bench) -> Outcome {
    let [r, top, h, shift] = b.sizes();
    let sections = [b.circle([0.0; 3], r)?, b.circle([shift, 0.0, h], top)?];
    made(
        make::loft_solid(&mut b.model, &sections)?,
        PI * prismoid([r; 2], [top; 2], h),
        "Plane BSpline",
    )
}

fn circle_to_ellipse(b: &mut Bench) -> Outcome {
    let [r, short, h] = b.sizes();
    let ellipse = Curve::ellipse(
        Frame::from_z_and_x(b.at(0.0, 0.0, h), b.frame.z(), b.frame.x())?,
        2.0 * short,
        short,
    )?;
    let sections = [b.ring(ellipse)?, b.circle([0.0; 3], r)?];
    made(
        make::loft_solid(&mut b.model, &sections)?,
        PI * prismoid([r; 2], [2.0 * short, short], h),
        "Plane BSpline",
    )
}

fn lofted_splines(b: &mut Bench) -> Outcome {
    let (low, high, [h]) = (b.sizes::<2>(), b.sizes::<2>(), b.sizes());
    let sections = [
        b.parabolic_segment(0.0, low[0], low[1], 0.0)?,
        b.parabolic_segment(h, high[0], high[1], h)?,
    ];
    made(
        make::loft_solid(&mut b.model, &sections)?,
        2.0 / 3.0 * prismoid(low, high, h),
        "Plane BSpline",
    )
}

/// Up the outside, across the brim and down the inside.
fn lofted_cup(b: &mut Bench) -> Outcome {
    let [r, h] = b.sizes();
    let rings = [(0.0, 2.0 * r), (2.0 * h, 2.0 * r), (2.0 * h, r), (h, r)];
    let sections = rings
        .iter()
        .map(|&(z, radius)| b.circle([0.0, 0.0, z], radius))
        .collect::<Outcome<Vec<_>>>()?;
    made(make::loft_solid(&mut b.model, &sections)?, 7.0 * PI * r * r * h, "Plane Cylinder")
}

fn lofted_open_wires(b: &mut Bench) -> Outcome {
    let ([r, h], mut sections) = (b.sizes(), Vec::new());
    for z in [0.0, h] {
        let [tail, start, through, end] =
            [(r, -r), (r, 0.0), (0.0, r), (-r, 0.0)].map(|(x, y)| b.at(x, y, z));
        let edges = [
            make::segment(&mut b.model, tail, start)?,
            make::arc(&mut b.model, start, through, end)?,
        ];
        sections.push(b.wire(&edges)?);
    }
    made(make::loft(&mut b.model, &sections)?, (1.0 + PI) * r * h, "Plane Cylinder")
}

/// The weights of the two quarter circles differ by a factor, which changes neither of them.
fn lofted_weighted_arcs(b: &mut Bench) -> Outcome {
    let ([r, h], mut sections) = (b.sizes(), Vec::new());
    for (z, weight) in [(0.0, 1.0), (h, b.between(1.5, 3.0))] {
        let poles = vec![b.at(r, 0.0, z), b.at(r, r, z), b.at(0.0, r, z)];
        sections.push(
            b.ring(Curve::bezier(poles, Some(vec![weight, weight * 0.5_f64.sqrt(), weight]))?)?,
        );
    }
    made(make::loft(&mut b.model, &sections)?, PI / 2.0 * r * h, "BSpline")
}
