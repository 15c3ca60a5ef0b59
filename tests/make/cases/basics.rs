//! Primitives, edges, faces and solids from their boundaries.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use brepwright::geom::{Curve, Curve2d, Frame2d, Knots, Surface};
use brepwright::glam::{DVec2, DVec3, dvec2};
use brepwright::make::{self, BlockOptions, RoundOptions};
use brepwright::topo::Face;

use super::{Bench, Outcome, made};

super::cases! {
    cuboid, wedge, cylinder, cone, sphere, torus, arc, polyline, helix, circle_on_a_cone, circle_on_a_plane,
    plate_with_holes, crescent, cusped_face, cylinder_face, cone_face, sphere_face, torus_face, plane_face, offset_face,
    closed_spline_face, pointed_spline_face, l_shaped_polyhedron, hollow_polyhedron, solid_with_cavities, shell_of_faces,
}

fn round(b: &mut Bench) -> Outcome<(RoundOptions, f64)> {
    let angle = b.angle();
    Ok((RoundOptions::default().frame(b.either_hand()?).angle(angle), angle))
}

fn planes_if_partial(angle: f64, partial: &'static str, full: &'static str) -> &'static str {
    if angle < TAU { partial } else { full }
}

fn cuboid(b: &mut Bench) -> Outcome {
    let (size, options) = (DVec3::from(b.sizes()), BlockOptions::default().frame(b.either_hand()?));
    made(make::cuboid_with(&mut b.model, size, &options)?, size.element_product(), "Plane")
}

fn wedge(b: &mut Bench) -> Outcome {
    let ([x, y, z, left, near], options) =
        (b.sizes(), BlockOptions::default().frame(b.either_hand()?));
    let [wide, deep] = b.sizes().map(|size| if b.toss() { size } else { 0.0 });
    let solid = make::wedge_with(
        &mut b.model,
        (x, y, z).into(),
        (-left, wide - left),
        (near, near + deep),
        &options,
    )?;
    made(solid, y / 6.0 * (x * z + wide * deep + (x + wide) * (z + deep)), "Plane")
}

fn cylinder(b: &mut Bench) -> Outcome {
    let ([r, h], (options, angle)) = (b.sizes(), round(b)?);
    made(
        make::cylinder_with(&mut b.model, r, h, &options)?,
        angle / 2.0 * r * r * h,
        "Plane Cylinder",
    )
}

fn cone(b: &mut Bench) -> Outcome {
    let ([r, other, h], (options, angle)) = (b.sizes(), round(b)?);
    let mut radii = [r, if b.toss() { other } else { 0.0 }];
    b.shuffle(&mut radii);
    let [low, top] = radii;
    let volume = angle / 6.0 * h * (low * low + low * top + top * top);
    made(make::cone_with(&mut b.model, low, top, h, &options)?, volume, "Plane Cone")
}

fn sphere(b: &mut Bench) -> Outcome {
    let ([r], (options, angle)) = (b.sizes(), round(b)?);
    let surfaces = planes_if_partial(angle, "Plane Sphere", "Sphere");
    made(make::sphere_with(&mut b.model, r, &options)?, angle * 2.0 / 3.0 * r * r * r, surfaces)
}

fn torus(b: &mut Bench) -> Outcome {
    let ([r, gap], (options, angle)) = (b.sizes(), round(b)?);
    let surfaces = planes_if_partial(angle, "Plane Torus", "Torus");
    made(
        make::torus_with(&mut b.model, r + gap, r, &options)?,
        angle * (r + gap) * PI * r * r,
        surfaces,
    )
}

fn arc(b: &mut Bench) -> Outcome {
    let ([r], angle, part) = (b.sizes(), b.between(0.1, 6.2), b.between(0.1, 0.9));
    made(
        b.arc([0.0, part * angle, angle].map(|at| (r * libm::cos(at), r * libm::sin(at))))?,
        r * angle,
        "",
    )
}

fn polyline(b: &mut Bench) -> Outcome {
    let [x, y, z] = b.sizes();
    let points = [b.at(0.0, 0.0, 0.0), b.at(x, 0.0, 0.0), b.at(x, y, 0.0), b.at(x, y, z)];
    made(make::polyline(&mut b.model, &points)?, x + y + z, "")
}

fn helix(b: &mut Bench) -> Outcome {
    let ([r, rise], turns) = (b.sizes(), b.between(1.0, 20.0));
    let (barrel, step) = (Surface::cylinder(b.either_hand()?, r)?, dvec2(turns, rise));
    let (barrel, line) = (b.model.insert(barrel), Curve2d::line(DVec2::ZERO, step)?);
    let edge = make::edge_on_surface(&mut b.model, barrel, line, (0.0, step.length()))?;
    made(edge, libm::hypot(r * turns, rise), "")
}

fn circle_on_a_cone(b: &mut Bench) -> Outcome {
    let ([r, v], angle) = (b.sizes(), b.angle());
    let line = Curve2d::line(dvec2(1.0, v), DVec2::X * b.sign())?;
    let cone = b.model.insert(Surface::cone(b.frame, r, 0.5)?);
    let edge = make::edge_on_surface(&mut b.model, cone, line, (2.0, 2.0 + angle))?;
    assert!(matches!(b.model.curve(&edge)?.unwrap().stored_geometry(), Curve::Circle(_)));
    made(edge, angle * (r + v * libm::sin(0.5)), "")
}

fn circle_on_a_plane(b: &mut Bench) -> Outcome {
    let ([r], angle, frame) = (b.sizes(), b.angle(), b.either_hand()?);
    let plane = b.model.insert(Surface::plane(frame));
    made(
        make::edge_on_surface(&mut b.model, plane, Curve2d::circle(Frame2d::XY, r)?, (0.0, angle))?,
        angle * r,
        "",
    )
}

fn plate_with_holes(b: &mut Bench) -> Outcome {
    let ([r, side, short], far) = (b.sizes(), 10.0 * b.unit);
    let outer = b.rectangle([-far, far], [-far, far], 0.0)?;
    let ellipse = Curve::ellipse(b.level(far / 2.0, far / 2.0, 0.0)?, 2.0 * short, short)?;
    let holes = [
        b.circle([-far / 2.0, 0.0, 0.0], r)?,
        b.rectangle([0.0, side], [-side, 0.0], 0.0)?,
        b.ring(ellipse)?,
    ];
    made(
        b.face(&outer, &holes)?,
        4.0 * far * far - PI * (r * r + 2.0 * short * short) - side * side,
        "Plane",
    )
}

/// The hole comes nearer to the rim than any polygon of either would show.
fn crescent(b: &mut Bench) -> Outcome {
    let [r] = b.sizes();
    let (outer, hole) = (b.circle([0.0; 3], r)?, b.circle([0.0999 * r, 0.0, 0.0], 0.9 * r)?);
    made(b.face(&outer, &[hole])?, PI * r * r * 0.19, "Plane")
}

/// Three half circles that meet in cusps.
fn cusped_face(b: &mut Bench) -> Outcome {
    let [p, q] = b.sizes();
    let mut half = |from: f64, to: f64| {
        b.arc([(from, 0.0), (from.midpoint(to), (to - from) / 2.0), (to, 0.0)])
    };
    let edges = [half(-p, q)?, half(-p, 0.0)?, half(0.0, q)?];
    made(b.face_of(&edges)?, PI * p * q / 4.0, "Plane")
}

/// The face over a random range of angles, and the length of that range.
fn around(b: &mut Bench, surface: Surface, v: (f64, f64)) -> Outcome<(Face, f64)> {
    let (from, angle) = (b.between(-7.0, 7.0), b.angle());
    Ok((make::face(&mut b.model, surface, (from, from + angle), v)?, angle))
}

fn cylinder_face(b: &mut Bench) -> Outcome {
    let ([r, h], frame) = (b.sizes(), b.either_hand()?);
    let (face, angle) = around(b, Surface::cylinder(frame, r)?, (-h, h))?;
    made(face, angle * r * 2.0 * h, "Cylinder")
}

fn cone_face(b: &mut Bench) -> Outcome {
    let ([r, slant], frame, sine) = (b.sizes(), b.either_hand()?, libm::sin(0.4));
    let (face, angle) = around(b, Surface::cone(frame, r, 0.4)?, (-r / sine, slant - r / sine))?;
    made(face, angle / 2.0 * slant * slant * sine, "Cone")
}

fn sphere_face(b: &mut Bench) -> Outcome {
    let ([r], frame) = (b.sizes(), b.either_hand()?);
    let [south, north] =
        [-1.0, 1.0].map(|sign| sign * if b.toss() { FRAC_PI_2 } else { b.between(0.1, 1.5) });
    let (face, angle) = around(b, Surface::sphere(frame, r)?, (south, north))?;
    made(face, angle * r * r * (libm::sin(north) - libm::sin(south)), "Sphere")
}

fn torus_face(b: &mut Bench) -> Outcome {
    let ([r, gap], frame, v) = (b.sizes(), b.either_hand()?, b.angle());
    let (face, angle) = around(b, Surface::torus(frame, r + gap, r)?, (0.0, v))?;
    made(face, angle * r * ((r + gap) * v + r * libm::sin(v)), "Torus")
}

fn plane_face(b: &mut Bench) -> Outcome {
    let ([u, v], frame) = (b.sizes(), b.either_hand()?);
    made(make::face(&mut b.model, Surface::plane(frame), (-u, u), (0.0, v))?, 2.0 * u * v, "Plane")
}

fn offset_face(b: &mut Bench) -> Outcome {
    let [r, more, h] = b.sizes();
    let tube = Surface::extrusion(Curve::circle(b.frame, r)?, b.frame.z())?;
    let (face, angle) = around(b, Surface::offset(tube, more)?, (0.0, h))?;
    made(face, angle * (r + more) * h, "Offset")
}

/// A circle of radius `r` as a closed, clamped B-spline, joined by lines to one of `top_radius` at height `h`.
fn spline_tube(b: &mut Bench, r: f64, top_radius: f64, h: f64) -> Outcome<Face> {
    let square = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)];
    let pole = |(x, y): (i32, i32), r: f64, z| b.at(f64::from(x) * r, f64::from(y) * r, z);
    let poles = square
        .iter()
        .flat_map(|&corner| [pole(corner, r, 0.0), pole(corner, top_radius, h)])
        .collect();
    let weights = square
        .iter()
        .flat_map(|(x, y)| [if x * y == 0 { 1.0 } else { 0.5_f64.sqrt() }; 2])
        .collect();
    let u_knots = Knots::new(2, &[(0.0, 3), (1.0, 2), (2.0, 2), (3.0, 2), (4.0, 3)])?;
    let surface =
        Surface::bspline(u_knots, Knots::new(1, &[(0.0, 2), (1.0, 2)])?, poles, Some(weights))?;
    Ok(make::face(&mut b.model, surface, (0.0, 4.0), (0.0, 1.0))?)
}

fn closed_spline_face(b: &mut Bench) -> Outcome {
    let [r, h] = b.sizes();
    let face = spline_tube(b, r, r, h)?;
    assert!(b.model.is_seam(&b.model.edge(&face, 2)?, &face)?);
    made(face, TAU * r * h, "BSpline")
}

fn pointed_spline_face(b: &mut Bench) -> Outcome {
    let [r, h] = b.sizes();
    let face = spline_tube(b, r, 0.0, h)?;
    assert!(b.model.is_degenerated(&b.model.edge(&face, 3)?)?);
    made(face, PI * r * libm::hypot(r, h), "BSpline")
}

/// Adds the points and the randomly wound loops of a prism from height `-h` to `h`.
fn prism(
    b: &mut Bench,
    corners: &[(f64, f64)],
    h: f64,
    (points, loops): &mut (Vec<DVec3>, Vec<Vec<usize>>),
) {
    let (first, n) = (points.len(), corners.len());
    points.extend(
        [-h, h]
            .iter()
            .flat_map(|&z| corners.iter().map(move |&(x, y)| (x, y, z)))
            .map(|(x, y, z)| b.at(x, y, z)),
    );
    let sides = (0..n).map(|i| vec![i, (i + 1) % n, n + (i + 1) % n, n + i]);
    for mut indices in sides.chain([(0..n).collect(), (n..2 * n).collect()]) {
        if b.toss() {
            indices.reverse();
        }
        loops.push(indices.iter().map(|index| first + index).collect());
    }
    b.shuffle(loops);
}

fn l_shaped_polyhedron(b: &mut Bench) -> Outcome {
    let ([x, y, h], mut mesh) = (b.sizes(), Default::default());
    prism(
        b,
        &[(0.0, 0.0), (2.0 * x, 0.0), (2.0 * x, y), (x, y), (x, 2.0 * y), (0.0, 2.0 * y)],
        h,
        &mut mesh,
    );
    made(make::polyhedron(&mut b.model, &mesh.0, &mesh.1)?, 6.0 * x * y * h, "Plane")
}

fn hollow_polyhedron(b: &mut Bench) -> Outcome {
    let ([r, h], mut mesh) = (b.sizes(), Default::default());
    for scale in [1.0, 2.0] {
        prism(
            b,
            &[(r * scale, 0.0), (0.0, r * scale), (-r * scale, 0.0), (0.0, -r * scale)],
            h * scale,
            &mut mesh,
        );
    }
    made(make::polyhedron(&mut b.model, &mesh.0, &mesh.1)?, 28.0 * r * r * h, "Plane")
}

fn solid_with_cavities(b: &mut Bench) -> Outcome {
    let ([r, ball, tube], options) = (b.sizes(), RoundOptions::default().frame(b.frame));
    let solids = [
        make::sphere_with(&mut b.model, 10.0 * r, &options)?,
        make::sphere_with(&mut b.model, ball, &options)?,
        make::torus_with(&mut b.model, 6.0 * b.unit, tube, &options)?,
    ];
    let mut shells = Vec::new();
    for solid in solids {
        let shell = b.model.shell(&solid, 1)?;
        shells.push(if b.toss() { shell.reversed() } else { shell });
    }
    b.shuffle(&mut shells);
    let volume = 4.0 / 3.0 * PI * (1000.0 * r * r * r - ball * ball * ball)
        - TAU * 6.0 * b.unit * PI * tube * tube;
    made(make::solid(&mut b.model, &shells)?, volume, "Sphere Torus")
}

fn shell_of_faces(b: &mut Bench) -> Outcome {
    let original = cylinder(b)?;
    let faces = b.model.subshapes::<Face>(&original.shape)?;
    let mut faces: Vec<_> =
        faces.into_iter().map(|face| if b.toss() { face.reversed() } else { face }).collect();
    b.shuffle(&mut faces);
    let shell = make::shell(&mut b.model, &faces)?;
    made(make::solid(&mut b.model, [shell])?, original.size, original.surfaces)
}
