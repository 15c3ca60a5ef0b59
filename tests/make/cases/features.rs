//! Faces from wires in space, holes, pockets, bosses and imprints, and filled openings.

use std::f64::consts::{PI, TAU};

use brepwright::edit::{self, CapOptions};
use brepwright::geom::{Curve, Frame, Surface};
use brepwright::glam::{DVec2, DVec3};
use brepwright::make::{self, BlockOptions, FaceOptions, RoundOptions};
use brepwright::measure;
use brepwright::topo::{Face, Shape, Wire};

use super::{Bench, Outcome, made};

super::cases! {
    spherical_cap, slanted_band, window_on_cylinder, band_of_torus, features_on_a_block, drilled_ball, cross_hole,
    boss_on_a_ball, hole_into_a_cavity, imprint_on_a_cylinder, refilled_wall, patched_saddle,
}

impl Bench {
    /// Along an axis of the frame half of the time, so as to meet seams and poles.
    fn direction(&mut self) -> DVec3 {
        if self.toss() {
            self.frame.axes()[self.below(3)] * self.sign()
        } else {
            self.vector().normalize()
        }
    }

    fn circle_about(&mut self, centre: DVec3, axis: DVec3, radius: f64) -> Outcome<Wire> {
        let frame = Frame::from_z_and_x(centre, axis, self.vector())?;
        self.ring(Curve::circle(frame, radius)?)
    }

    fn ball(&mut self, radius: f64) -> Outcome<Shape> {
        Ok(make::sphere_with(&mut self.model, radius, &RoundOptions::default().frame(self.frame))?
            .into())
    }

    /// A cylinder of height 4r with a circle of half its radius beside it, and the direction from that to its axis.
    fn shaft(&mut self, r: f64) -> Outcome<(Shape, Wire, DVec3)> {
        let shaft = make::cylinder_with(
            &mut self.model,
            r,
            4.0 * r,
            &RoundOptions::default().frame(self.frame),
        )?;
        let out = DVec2::from_angle(if self.toss() { 0.0 } else { self.between(0.0, TAU) });
        let inward = self.along(-out.x, -out.y, 0.0);
        Ok((
            shaft.into(),
            self.circle_about(self.at(0.0, 0.0, 2.0 * r) - inward * r, inward, r / 2.0)?,
            inward,
        ))
    }
}

fn spherical_cap(b: &mut Bench) -> Outcome {
    let ([r], axis, sine) = (b.sizes(), b.direction(), b.between(0.1, 0.9));
    let rim =
        b.circle_about(b.frame.origin() + axis * r * sine, axis, r * (1.0 - sine * sine).sqrt())?;
    let (options, side) = match b.toss() {
        true => (FaceOptions::default(), 1.0),
        false => (FaceOptions::default().containing(b.frame.origin() - axis * r), -1.0),
    };
    let cap =
        make::face_on_surface_with(&mut b.model, Surface::sphere(b.frame, r)?, [rim], &options)?;
    made(cap, TAU * r * r * (1.0 - side * sine), "Sphere")
}

fn slanted_band(b: &mut Bench) -> Outcome {
    let ([r, h], slope) = (b.sizes(), b.between(0.1, 0.4));
    let frame = Frame::from_z_and_x(
        b.at(0.0, 0.0, h),
        b.along(0.0, -slope, 1.0),
        b.along(0.0, 1.0, slope),
    )?;
    let rims =
        [b.ring(Curve::ellipse(frame, r * libm::hypot(1.0, slope), r)?)?, b.circle([0.0; 3], r)?];
    made(
        make::face_on_surface(&mut b.model, Surface::cylinder(b.frame, r)?, rims)?,
        TAU * r * h,
        "Cylinder",
    )
}

/// Of arcs and lines, with a hole like it.
fn window_on_cylinder(b: &mut Bench) -> Outcome {
    let ([r, h], middle, half, mut wires) =
        (b.sizes(), b.between(-3.0, 3.0), b.between(0.5, 2.5), Vec::new());
    for share in [0.5, 1.0] {
        let at = |b: &Bench, u: f64, v: f64| {
            let out = DVec2::from_angle(middle + u * half * share) * r;
            b.at(out.x, out.y, v * h * share)
        };
        let mut edges = Vec::new();
        for side in [-1.0, 1.0] {
            let ([start, through, end], across) =
                ([-side, 0.0, side].map(|u| at(b, u, side)), at(b, side, -side));
            edges.extend([
                make::arc(&mut b.model, start, through, end)?,
                make::segment(&mut b.model, end, across)?,
            ]);
        }
        wires.push(b.wire(&edges)?);
    }
    made(
        make::face_on_surface(&mut b.model, Surface::cylinder(b.frame, r)?, wires)?,
        3.0 * half * r * h,
        "Cylinder",
    )
}

fn band_of_torus(b: &mut Bench) -> Outcome {
    let ([r], start, angle, mut rims) =
        (b.sizes(), b.between(0.0, TAU), b.between(0.5, 2.8), Vec::new());
    for out in [start, start + angle].map(DVec2::from_angle) {
        rims.push(b.circle_about(
            b.at(3.0 * r * out.x, 3.0 * r * out.y, 0.0),
            b.along(-out.y, out.x, 0.0),
            r,
        )?);
    }
    made(
        make::face_on_surface(&mut b.model, Surface::torus(b.frame, 3.0 * r, r)?, rims)?,
        TAU * r * 3.0 * r * angle,
        "Torus",
    )
}

/// A square hole, a round pocket and a round boss.
fn features_on_a_block(b: &mut Bench) -> Outcome {
    let ([r, length], options) = (b.sizes(), BlockOptions::default().frame(b.frame));
    let mut block: Shape =
        make::cuboid_with(&mut b.model, DVec3::new(12.0, 4.0, 3.0) * r, &options)?.into();
    let (mut top, up, z) = (b.model.face(&block, 6)?, b.frame.z(), b.between(0.0, 5.0) * r);
    for form in 0..3 {
        let x = (2.0 + 4.0 * f64::from(form)) * r;
        let profile = if form == 0 {
            b.rectangle([x - r, x + r], [r, 3.0 * r], z)?
        } else {
            b.circle([x, 2.0 * r, z], r)?
        };
        let edited = match form {
            0 => edit::hole(&mut b.model, &block, &top, &profile, -up)?,
            1 => edit::pocket(&mut b.model, &block, &top, &profile, -up, length)?,
            _ => edit::boss(&mut b.model, &block, &top, &profile, up, 2.0 * length)?,
        };
        (top, block) = (edited.history().follow_one(&top)?, edited.into_shape());
    }
    made(block, 132.0 * r * r * r + PI * r * r * length, "Plane Cylinder")
}

fn drilled_ball(b: &mut Bench) -> Outcome {
    let ([r], axis, share) = (b.sizes(), b.direction(), b.between(0.2, 0.8));
    let (ball, circle) = (b.ball(r)?, b.circle_about(b.frame.origin(), axis, r * share)?);
    let face = b.model.face(&ball, 1)?;
    let ring = edit::hole(&mut b.model, &ball, &face, &circle, axis)?.into_shape();
    made(ring, 4.0 / 3.0 * PI * r * r * r * libm::pow(1.0 - share * share, 1.5), "Cylinder Sphere")
}

fn cross_hole(b: &mut Bench) -> Outcome {
    /// The common volume of crossing cylinders of radii 1 and 1/2, by the midpoint rule over the angle.
    fn common() -> f64 {
        let sines = (0..64).map(|step| libm::sin((f64::from(step) + 0.5) * PI / 64.0));
        sines.map(|sine| (1.0 - sine * sine) * (1.0 - sine * sine / 4.0).sqrt()).sum::<f64>() * PI
            / 64.0
    }
    let [r] = b.sizes();
    let (shaft, circle, inward) = b.shaft(r)?;
    let wall = b.model.face(&shaft, 1)?;
    made(
        edit::hole(&mut b.model, &shaft, &wall, &circle, inward)?.into_shape(),
        (4.0 * PI - common()) * r * r * r,
        "Plane Cylinder",
    )
}

fn boss_on_a_ball(b: &mut Bench) -> Outcome {
    let ([r, height], axis) = (b.sizes(), b.direction());
    let (ball, circle) = (b.ball(r)?, b.circle_about(b.frame.origin(), axis, 0.6 * r)?);
    let (face, cap) = (b.model.face(&ball, 1)?, PI * r * r * r * 0.04 * 2.8 / 3.0);
    let knob = edit::boss(&mut b.model, &ball, &face, &circle, axis, height)?.into_shape();
    made(
        knob,
        PI * r * r * (4.0 / 3.0 * r + 0.36 * (height + 0.2 * r)) - cap,
        "Plane Cylinder Sphere",
    )
}

fn hole_into_a_cavity(b: &mut Bench) -> Outcome {
    let ([r], axis) = (b.sizes(), b.direction());
    let (outer, inner) = (b.ball(2.0 * r)?, b.ball(r)?);
    let shells = [b.model.shell(&outer, 1)?, b.model.shell(&inner, 1)?];
    let (hollow, circle) =
        (make::solid(&mut b.model, shells)?, b.circle_about(b.frame.origin(), axis, 0.6 * r)?);
    let face = b.model.face(&hollow, 1)?;
    // Half of what a through hole leaves of each ball, and the other half whole.
    let left = |radius: f64| {
        2.0 / 3.0 * PI * (radius * radius * radius + libm::pow(radius * radius - 0.36 * r * r, 1.5))
    };
    made(
        edit::hole(&mut b.model, &hollow, &face, &circle, axis)?.into_shape(),
        left(2.0 * r) - left(r),
        "Cylinder Sphere",
    )
}

fn imprint_on_a_cylinder(b: &mut Bench) -> Outcome {
    let [r] = b.sizes();
    let (shaft, circle, inward) = b.shaft(r)?;
    let wall = b.model.face(&shaft, 1)?;
    let marked = edit::imprint(&mut b.model, &shaft, &wall, &circle, inward)?;
    let [_, spot] = &marked.history().follow(&wall)[..] else {
        return Err("the wall is not in two".into());
    };
    if !(0.80..0.82).contains(&(measure::area(&b.model, spot)? / (r * r))) {
        return Err("the second part is not the inside".into());
    }
    made(marked.into_shape(), 4.0 * PI * r * r * r, "Plane Cylinder")
}

fn refilled_wall(b: &mut Bench) -> Outcome {
    let [r] = b.sizes();
    let (shaft, circle, inward) = b.shaft(r)?;
    let wall = b.model.face(&shaft, 1)?;
    let marked = edit::imprint(&mut b.model, &shaft, &wall, &circle, inward)?;
    let opened =
        edit::remove_faces(&mut b.model, marked.shape(), &marked.history().follow(&wall)[1..])?;
    let filled = edit::cap_with(&mut b.model, opened.shape(), &CapOptions::default().fill(true))?;
    made(filled.into_shape(), 4.0 * PI * r * r * r, "Plane Cylinder")
}

/// A box whose top corners are raised and lowered in turn, so that any symmetric patch leaves its volume as it was.
fn patched_saddle(b: &mut Bench) -> Outcome {
    let ([r, h], warp) = (b.sizes(), b.between(0.05, 0.4));
    let top = [(r, r, warp), (-r, r, -warp), (-r, -r, warp), (r, -r, -warp)]
        .map(|(x, y, z)| b.at(x, y, h * (1.0 + z)));
    let sections = [b.rectangle([-r, r], [-r, r], 0.0)?, make::polygon(&mut b.model, &top)?];
    let walls = make::loft(&mut b.model, &sections)?;
    let filled = edit::cap_with(&mut b.model, &walls, &CapOptions::default().fill(true))?;
    if b.model.subshapes::<Face>(filled.shape())?.len() != 6 {
        return Err("an opening is left".into());
    }
    made(filled.into_shape(), 4.0 * r * r * h, "Plane BSpline")
}
