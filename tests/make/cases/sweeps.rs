//! Extrusions and revolutions. Profiles lie in the XY plane and turn about the Y axis; Pappus's theorems give the
//! sizes.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use brepwright::geom::{Curve, Surface, Transform};
use brepwright::make::{self, Profile};
use brepwright::topo::{Face, Location, Shape};

use super::{Bench, Outcome, made};

super::cases! {
    extruded_half_cone, revolved_half_cone, scaled_hole,
    extruded_vertex, extruded_arc, arc_extruded_in_its_plane, extruded_wire, extruded_plate, obliquely_extruded_disc,
    extruded_spline_face, extruded_dome, extruded_shell, extruded_compound, revolved_vertex, revolved_spoke,
    revolved_skew_line, revolved_wire, revolved_triangle_on_the_axis, revolved_triangle_on_its_tip, revolved_half_disc,
    revolved_disc, revolved_apple, revolved_lemon, revolved_face_with_a_hole, revolved_bracket, revolved_spline_face,
    revolved_ellipse, revolved_face_beside_the_axis,
}

/// The profile, half of the time mirrored in the XY plane, and half of the time reversed.
fn disguised<P: Profile>(b: &mut Bench, profile: &P) -> Outcome<P> {
    let mut shape = profile.as_ref().clone();
    if b.toss() {
        shape =
            shape.moved(&Location::new(Transform::plane_mirror(b.frame.origin(), b.frame.z())?));
    }
    Ok(if b.toss() { shape.reversed() } else { shape }.cast()?)
}

/// The extrusion up or down by `height`, leaning by `lean` times that.
fn extrude<P: Profile>(b: &mut Bench, profile: &P, height: f64, lean: f64) -> Outcome<P::Swept> {
    let vector = b.along(lean, lean / 2.0, 1.0) * height * b.sign();
    let profile = disguised(b, profile)?;
    Ok(make::extrude(&mut b.model, &profile, vector)?)
}

/// The revolution either way, with the size that it has for each radian.
fn revolve<P: Profile>(
    b: &mut Bench,
    profile: &P,
    per_radian: f64,
    surfaces: [&'static str; 2],
) -> Outcome {
    let (profile, angle, sign) = (disguised(b, profile)?, b.angle(), b.sign());
    let (origin, axis) = (b.at(0.0, b.unit, 0.0), b.frame.y() * 3.0 * b.sign());
    let swept = make::revolve(&mut b.model, &profile, origin, axis, angle * sign)?;
    made(swept, per_radian * angle, surfaces[usize::from(angle < TAU)])
}

fn extruded_vertex(b: &mut Bench) -> Outcome {
    let ([h], vertex) = (b.sizes(), make::vertex(&mut b.model, b.frame.origin())?);
    made(extrude(b, &vertex, h, 2.0)?, h * 6.0_f64.sqrt(), "")
}

fn extruded_arc(b: &mut Bench) -> Outcome {
    let [r, h] = b.sizes();
    let arc = b.arc([(r, 0.0), (0.0, r), (0.0, -r)])?;
    made(extrude(b, &arc, h, 0.0)?, 1.5 * PI * r * h, "Cylinder")
}

fn arc_extruded_in_its_plane(b: &mut Bench) -> Outcome {
    let [r, h] = b.sizes();
    let (arc, vector) = (b.arc([(r, 0.0), (0.0, r / 2.0), (-r, 0.0)])?, b.frame.y() * h * b.sign());
    made(make::extrude(&mut b.model, &arc, vector)?, 2.0 * r * h, "Plane")
}

fn half_disc(b: &mut Bench, r: f64) -> Outcome<Face> {
    let edges = [b.arc([(0.0, r), (r, 0.0), (0.0, -r)])?, b.segment([(0.0, r), (0.0, -r)])?];
    b.face_of(&edges)
}

fn extruded_wire(b: &mut Bench) -> Outcome {
    let [r, h] = b.sizes();
    let face = half_disc(b, r)?;
    let wire = b.model.wire(&face, 1)?;
    made(extrude(b, &wire, h, 0.0)?, (PI + 2.0) * r * h, "Plane Cylinder")
}

fn extruded_plate(b: &mut Bench) -> Outcome {
    let ([r, h], far, scale) = (b.sizes(), 3.0 * b.unit, b.between(0.5, 2.0));
    let (outer, hole) = (b.rectangle([-far, far], [-far, far], 0.0)?, b.circle([0.0; 3], r)?);
    let plate = b
        .face(&outer, &[hole])?
        .moved(&Location::new(Transform::scaling(b.frame.origin(), scale)?));
    made(
        extrude(b, &plate, h, 0.0)?,
        (4.0 * far * far - PI * r * r) * scale * scale * h,
        "Plane Cylinder",
    )
}

fn obliquely_extruded_disc(b: &mut Bench) -> Outcome {
    let ([r, h], lean) = (b.sizes(), b.between(0.1, 2.0));
    let rim = b.circle([0.0; 3], r)?;
    let disc = b.face(&rim, &[])?;
    made(extrude(b, &disc, h, lean)?, PI * r * r * h, "Plane Extrusion")
}

fn extruded_spline_face(b: &mut Bench) -> Outcome {
    let [depth, width, h] = b.sizes();
    let outer = b.parabolic_segment(0.0, depth, width, 0.0)?;
    let face = b.face(&outer, &[])?;
    made(extrude(b, &face, h, 0.5)?, 2.0 / 3.0 * depth * width * h, "Plane Extrusion")
}

/// A profile that is curved, placed at a scale, and has a seam and a pole.
fn extruded_dome(b: &mut Bench) -> Outcome {
    let ([r, h], scale) = (b.sizes(), b.between(0.5, 2.0));
    let (surface, v, radius, surfaces) = if b.toss() {
        (
            Surface::sphere(b.either_hand()?, r)?,
            (0.5, FRAC_PI_2),
            r * libm::cos(0.5),
            "Cylinder Sphere",
        )
    } else {
        (Surface::cone(b.either_hand()?, 0.0, 1.0)?, (0.0, r), r * libm::sin(1.0), "Cylinder Cone")
    };
    let dome = make::face(&mut b.model, surface, (0.0, TAU), v)?;
    let dome = dome.moved(&Location::new(Transform::scaling(b.frame.origin(), scale)?));
    made(extrude(b, &dome, h, 0.0)?, PI * radius * radius * scale * scale * h, surfaces)
}

fn extruded_shell(b: &mut Bench) -> Outcome {
    let [x, y, rise, h] = b.sizes();
    let (gable, ridge) =
        ([b.at(-x, 0.0, 0.0), b.at(0.0, 0.0, rise), b.at(x, 0.0, 0.0)], b.frame.y() * y);
    let gable = make::polyline(&mut b.model, &gable)?;
    let roof = make::extrude(&mut b.model, &gable, ridge)?;
    let thick = extrude(b, &roof, h, 0.0)?;
    assert_eq!(b.model.subshapes::<Face>(&thick)?.len(), 11, "the two solids share a face");
    made(thick, 2.0 * x * y * h, "Plane")
}

fn extruded_compound(b: &mut Bench) -> Outcome {
    let [r, h] = b.sizes();
    let face = half_disc(b, r)?;
    let beside = face.moved(&Location::new(Transform::translation(b.frame.x() * 2.0 * r)?));
    let inner = make::compound(&mut b.model, [beside])?;
    let both = make::compound(&mut b.model, [Shape::from(face), inner.into()])?;
    made(extrude(b, &both, h, 0.0)?, PI * r * r * h, "Plane Cylinder")
}

fn revolved_vertex(b: &mut Bench) -> Outcome {
    let [r, y] = b.sizes();
    let point = b.at(r, y, 0.0);
    let vertex = make::vertex(&mut b.model, point)?;
    revolve(b, &vertex, r, [""; 2])
}

fn revolved_spoke(b: &mut Bench) -> Outcome {
    let [r] = b.sizes();
    let mut ends = [(r, 0.0), (if b.toss() { 0.0 } else { r / 2.0 }, 0.0)];
    let area = (r * r - ends[1].0 * ends[1].0) / 2.0;
    b.shuffle(&mut ends);
    let spoke = b.segment(ends)?;
    revolve(b, &spoke, area, ["Plane"; 2])
}

/// Half of a hyperboloid of one sheet, whose radius squared is r² + y².
fn revolved_skew_line(b: &mut Bench) -> Outcome {
    let [r, h] = b.sizes();
    let (start, end) = (b.at(r, 0.0, 0.0), b.at(r, h, h));
    let (line, root) = (make::segment(&mut b.model, start, end)?, 2.0_f64.sqrt());
    let area =
        h / 2.0 * libm::hypot(r, root * h) + r * r / (2.0 * root) * libm::asinh(root * h / r);
    revolve(b, &line, area, ["Revolution"; 2])
}

fn revolved_wire(b: &mut Bench) -> Outcome {
    let [r, h, tip] = b.sizes();
    let edges = [
        b.segment([(0.0, 0.0), (r, 0.0)])?,
        b.segment([(r, 0.0), (r, h)])?,
        b.segment([(r, h), (0.0, h + tip)])?,
    ];
    let wire = b.wire(&edges)?;
    revolve(b, &wire, r * (r / 2.0 + h + libm::hypot(r, tip) / 2.0), ["Plane Cylinder Cone"; 2])
}

fn revolved_polygon(
    b: &mut Bench,
    corners: &[(f64, f64)],
    per_radian: f64,
    surfaces: [&'static str; 2],
) -> Outcome {
    let side = b.sign();
    let outer = b.polygon(&corners.iter().map(|&(x, y)| (side * x, y)).collect::<Vec<_>>(), 0.0)?;
    let face = b.face(&outer, &[])?;
    revolve(b, &face, per_radian, surfaces)
}

fn revolved_triangle_on_the_axis(b: &mut Bench) -> Outcome {
    let [r, h] = b.sizes();
    revolved_polygon(b, &[(0.0, 0.0), (r, 0.0), (0.0, h)], r * r * h / 6.0, ["Plane Cone"; 2])
}

fn revolved_triangle_on_its_tip(b: &mut Bench) -> Outcome {
    let [r, h] = b.sizes();
    revolved_polygon(
        b,
        &[(0.0, 0.0), (r, -h), (r, h)],
        2.0 / 3.0 * r * r * h,
        ["Cylinder Cone", "Plane Cylinder Cone"],
    )
}

/// A C whose two ends stand on the axis, so that a full turn closes a cavity.
fn revolved_bracket(b: &mut Bench) -> Outcome {
    let [r, h] = b.sizes();
    let corners = [(0, -2), (2, -2), (2, 2), (0, 2), (0, 1), (1, 1), (1, -1), (0, -1)];
    let corners = corners.map(|(x, y)| (f64::from(x) * r, f64::from(y) * h));
    revolved_polygon(b, &corners, 7.0 * r * r * h, ["Plane Cylinder"; 2])
}

fn revolved_half_disc(b: &mut Bench) -> Outcome {
    let [r] = b.sizes();
    let face = half_disc(b, r)?;
    revolve(b, &face, 2.0 / 3.0 * r * r * r, ["Sphere", "Plane Sphere"])
}

fn revolved_disc(b: &mut Bench) -> Outcome {
    let [r, gap] = b.sizes();
    let rim = b.circle([r + gap, 0.0, 0.0], r)?;
    let disc = b.face(&rim, &[])?;
    revolve(b, &disc, PI * r * r * (r + gap), ["Torus", "Plane Torus"])
}

/// The part beside the axis of a disc whose centre is `offset` of its radius from the axis.
fn revolved_segment(b: &mut Bench, offset: f64, surfaces: [&'static str; 2]) -> Outcome {
    let ([r], sine) = (b.sizes(), (1.0 - offset * offset).sqrt());
    let (top, bottom) = ((0.0, r * sine), (0.0, -r * sine));
    let edges = [b.arc([top, (r + r * offset, 0.0), bottom])?, b.segment([top, bottom])?];
    let (face, area) = (b.face_of(&edges)?, libm::acos(-offset) + offset * sine);
    revolve(b, &face, (offset * area + 2.0 / 3.0 * sine * sine * sine) * r * r * r, surfaces)
}

fn revolved_apple(b: &mut Bench) -> Outcome {
    revolved_segment(b, 0.6, ["Torus", "Plane Torus"])
}

fn revolved_lemon(b: &mut Bench) -> Outcome {
    revolved_segment(b, -0.6, ["Revolution", "Plane Revolution"])
}

fn revolved_face_with_a_hole(b: &mut Bench) -> Outcome {
    let ([r], far) = (b.sizes(), 3.0 * b.unit);
    let (outer, hole) =
        (b.rectangle([0.0, 2.0 * far], [-far, far], 0.0)?, b.circle([far, 0.0, 0.0], r)?);
    let face = b.face(&outer, &[hole])?;
    revolve(b, &face, (4.0 * far * far - PI * r * r) * far, ["Plane Cylinder Torus"; 2])
}

fn revolved_spline_face(b: &mut Bench) -> Outcome {
    let [depth, height] = b.sizes();
    let outer = b.parabolic_segment(0.0, depth, height, 0.0)?;
    let face = b.face(&outer, &[])?;
    revolve(b, &face, 4.0 / 15.0 * depth * depth * height, ["Revolution", "Plane Revolution"])
}

fn revolved_ellipse(b: &mut Bench) -> Outcome {
    let ([short], out) = (b.sizes(), 5.0 * b.unit);
    let frame = b.level(out, 0.0, 0.0)?;
    let rim = b.ring(Curve::ellipse(frame, 2.0 * short, short)?)?;
    let face = b.face(&rim, &[])?;
    revolve(b, &face, TAU * short * short * out, ["Revolution", "Plane Revolution"])
}

/// The face's plane passes the axis by, so its level edges are skew to it.
fn revolved_face_beside_the_axis(b: &mut Bench) -> Outcome {
    let [x, h, z] = b.sizes();
    let outer = b.rectangle([x, 2.0 * x], [0.0, h], z)?;
    let face = b.face(&outer, &[])?;
    revolve(b, &face, 1.5 * x * x * h, ["Plane Cylinder"; 2])
}

/// Part of a cone's wall that uses the seam once, and the area of its shadow along Z, and its vector area's moment about X.
fn half_cone(b: &mut Bench) -> Outcome<(brepwright::topo::Face, f64, f64)> {
    use brepwright::edit;
    let ([r, h], angle) = (b.sizes(), b.between(1.0, 3.0));
    let options = make::RoundOptions::default().frame(b.frame);
    let (model, mut ends) = (&mut b.model, Vec::new());
    let cone = make::cone_with(model, 2.0 * r, r, h, &options)?;
    let mut wall = model.face(&cone, 1)?;
    for rim in [model.edge(&wall, 1)?, model.edge(&wall, 3)?] {
        let split = edit::split_edge(model, &wall, &rim, angle)?;
        ends.extend(split.history().created().iter().filter_map(|new| new.cast().ok()));
        wall = split.into_shape().cast()?;
    }
    let mut halves =
        edit::split_face(model, &wall, &wall, &ends[0], &ends[1])?.history().follow(&wall);
    halves.sort_by_cached_key(|half| brepwright::measure::area(model, half).map(f64::to_bits).ok());
    Ok((
        b.disguised(&halves[0])?,
        1.5 * r * r * angle,
        (7.0 * r * r - 2.0 * h * h) * r / 3.0 * (1.0 - libm::cos(angle)),
    ))
}

fn extruded_half_cone(b: &mut Bench) -> Outcome {
    let ((face, shadow, _), [h]) = (half_cone(b)?, b.sizes());
    let vector = b.along(0.0, 0.0, h) * b.sign();
    made(make::extrude(&mut b.model, &face, vector)?, shadow * h, "Plane Cylinder Cone")
}

/// By Pappus's theorem, about an axis so far away that the whole face moves to one side of itself.
fn revolved_half_cone(b: &mut Bench) -> Outcome {
    let (face, shadow, moment) = half_cone(b)?;
    let (far, turn) = (20.0 * b.unit, b.between(0.1, 1.0));
    let (origin, axis) = (b.at(0.0, -far, 0.0), b.frame.x());
    let solid = make::revolve(&mut b.model, &face, origin, axis, turn)?;
    made(solid, (shadow * far + moment) * turn, "Cone Torus Revolution")
}

fn scaled_hole(b: &mut Bench) -> Outcome {
    use brepwright::{geom::Transform, topo::Location};
    let ([x, y], ratio) = (b.sizes(), b.between(0.2, 0.9));
    let outer = b.rectangle([-x, x], [-y, y], 0.0)?;
    let hole =
        outer.moved(&Location::new(Transform::scaling(b.at(0.0, 0.0, 0.0), ratio * b.sign())?));
    made(b.face(&outer, &[hole])?, 4.0 * x * y * (1.0 - ratio * ratio), "Plane")
}
