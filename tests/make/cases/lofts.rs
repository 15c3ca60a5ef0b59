//! Lofts. Between parallel sections, the prismoidal formula gives the volume.

use std::f64::consts::{PI, TAU};

use brepwright::geom::{Curve, Frame, Knots};
use brepwright::glam::DVec2;
use brepwright::make::{self, CornerOptions, LoftOptions};
use brepwright::measure;

use super::{Bench, Outcome, made};

super::cases! {
    lofted_rectangles, twisted_loft, lofted_circles, leaning_circles, circle_to_ellipse, lofted_splines, lofted_cup,
    lofted_open_wires, lofted_weighted_arcs, circle_to_closed_spline, teardrops, round_to_square, pointed_lofts,
    smooth_circles, smooth_rectangles, smooth_to_points, bent_loft,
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

/// A periodic B-spline so near to a circle that the loft is a frustum, wherever it starts and however it runs.
fn circle_to_closed_spline(b: &mut Bench) -> Outcome {
    const POLES: usize = 64;
    let ([r, top, h], start, step) =
        (b.sizes(), b.between(0.0, TAU), b.sign() * TAU / POLES as f64);
    let reach = top * 3.0 / (2.0 + libm::cos(step));
    let poles = (0..POLES)
        .map(|i| DVec2::from_angle(start + step * i as f64) * reach)
        .map(|p| b.at(p.x, p.y, h));
    let knots = Knots::periodic(3, &Vec::from_iter((0..=POLES).map(|i| (i as f64, 1))))?;
    let spline = Curve::bspline(knots, poles.collect(), None)?;
    let (spline, circle) = (b.ring(spline)?, b.circle([0.0; 3], r)?);
    // A smooth loft pairs by angle, where a ruled one pairs with the circle's rational form.
    let middle = b.circle([0.0, 0.0, h / 2.0], r.midpoint(top))?;
    let mut sections = [circle, middle, spline];
    if b.toss() {
        sections.reverse();
    }
    let solid =
        make::loft_solid_with(&mut b.model, &sections, &LoftOptions::default().smooth(true))?;
    made(solid, PI * prismoid([r; 2], [top; 2], h), "Plane BSpline")
}

/// The same curve with one corner, twice: the corners must pair up.
fn teardrops(b: &mut Bench) -> Outcome {
    let ([r, h], mut sections) = (b.sizes(), Vec::new());
    for z in [0.0, h] {
        let poles =
            [(0.0, 0.0), (2.0 * r, -r), (2.0 * r, r), (0.0, 0.0)].map(|(x, y)| b.at(x, y, z));
        sections.push(b.ring(Curve::bezier(poles.into(), None)?)?);
    }
    made(make::loft_solid(&mut b.model, &sections)?, 0.6 * r * r * h, "Plane BSpline")
}

/// The volume lies between those of the frusta to the square's inner and outer circles; twist would pinch it.
fn round_to_square(b: &mut Bench) -> Outcome {
    let [r, h] = b.sizes();
    let square = [(r, r), (-r, r), (-r, -r), (r, -r)].map(|(x, y)| b.at(x, y, h));
    let rounded =
        make::polygon_with(&mut b.model, &square, &CornerOptions::default().round(r / 2.0))?;
    let mut sections =
        [b.circle([0.0; 3], r)?, b.disguised(&rounded)?, b.rectangle([-r, r], [-r, r], 2.0 * h)?];
    if b.toss() {
        sections.reverse();
    }
    let options = LoftOptions::default().smooth(b.toss());
    let solid = make::loft_solid_with(&mut b.model, &sections, &options)?;
    let volume = measure::volume(&b.model, &solid)?;
    if !(3.55..3.8).contains(&(volume / (2.0 * r * r * h))) {
        return Err(format!("the mean section is {} r²", volume / (2.0 * r * r * h)).into());
    }
    made(solid, volume, "Plane BSpline")
}

fn pointed_lofts(b: &mut Bench) -> Outcome {
    let [r, up, down, aside] = b.sizes();
    let options =
        LoftOptions::default().start_point(b.at(0.0, 0.0, -down)).end_point(b.at(aside, 0.0, up));
    let (section, area, surfaces) = if b.toss() {
        (b.circle([0.0; 3], r)?, PI * r * r, "Cone BSpline")
    } else {
        (b.rectangle([0.0, r], [-r, r], 0.0)?, 2.0 * r * r, "Plane")
    };
    made(
        make::loft_solid_with(&mut b.model, [section], &options)?,
        area * (up + down) / 3.0,
        surfaces,
    )
}

/// Through three sections at equal distances, the radius is a parabola.
fn smooth_circles(b: &mut Bench) -> Outcome {
    let [r, waist, h] = b.sizes();
    let sections =
        [b.circle([0.0, 0.0, -h], r)?, b.circle([0.0; 3], waist)?, b.circle([0.0, 0.0, h], r)?];
    let solid =
        make::loft_solid_with(&mut b.model, &sections, &LoftOptions::default().smooth(true))?;
    made(
        solid,
        2.0 * PI * h * (8.0 * waist * waist + 4.0 * waist * r + 3.0 * r * r) / 15.0,
        "Plane BSpline",
    )
}

fn smooth_rectangles(b: &mut Bench) -> Outcome {
    let ([x, waist, y, h], mut sections) = (b.sizes(), Vec::new());
    for (width, z) in [(x, -h), (waist, 0.0), (x, h)] {
        sections.push(b.rectangle([0.0, width], [0.0, y], z)?);
    }
    let solid =
        make::loft_solid_with(&mut b.model, &sections, &LoftOptions::default().smooth(true))?;
    made(solid, 2.0 * h * y * (2.0 * waist + x) / 3.0, "Plane BSpline")
}

fn smooth_to_points(b: &mut Bench) -> Outcome {
    let [r, h] = b.sizes();
    let options = LoftOptions::default()
        .smooth(true)
        .start_point(b.at(0.0, 0.0, -h))
        .end_point(b.at(0.0, 0.0, h));
    let (section, area) = if b.toss() {
        (b.circle([0.0; 3], r)?, PI * r * r)
    } else {
        (b.rectangle([-r, r], [-r, r], 0.0)?, 4.0 * r * r)
    };
    made(
        make::loft_solid_with(&mut b.model, [section], &options)?,
        area * h * 16.0 / 15.0,
        "BSpline",
    )
}

/// Squares at right angles, whose points correlate as well in either direction until their planes are turned.
fn bent_loft(b: &mut Bench) -> Outcome {
    let [r, y] = b.sizes();
    let mut upright =
        [(r, 0.0), (r, y), (2.0 * r, y), (2.0 * r, 0.0)].map(|(z, y)| b.at(0.0, y, z));
    if b.toss() {
        upright.reverse();
    }
    let sections =
        [b.rectangle([r, 2.0 * r], [0.0, y], 0.0)?, make::polygon(&mut b.model, &upright)?];
    made(make::loft_solid(&mut b.model, &sections)?, 1.5 * r * r * y, "Plane")
}
