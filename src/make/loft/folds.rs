//! Refusing a loft that folds back or passes through itself, as far as samples show.

use glam::DVec3;

use crate::geom::chord::polygon_encloses;
use crate::make::curve_chain::CurveChain;
use crate::make::planar::{chain, plane_through};
use crate::make::skin::Skin;
use crate::make::{Error, PlanarLoop, Result, fit_plane, furthest_from_plane, refuse_crossings};
use crate::topo::{Model, Wire};

/// How many samples go round a section whose legs are not all straight.
const SAMPLES: usize = 48;

/// Two bands lie on each other if the sine of their angle is less than this.
const FLAT_FOLD: f64 = 1e-6;

const FOLDS_BACK: &str =
    "the loft folds back on itself; give the sections in order, clear of each other";

const OVERSHOOTS: &str = "the loft folds back on itself; give the sections in order and clear of each other, \
                          and more of them where their shape changes quickly";

/// Points at the same places of each section, ending with the first again if it is closed.
pub(super) fn rows(sections: &[CurveChain], [start, end]: [Option<DVec3>; 2]) -> Vec<Vec<DVec3>> {
    let count = sections[0].legs.len();
    let steps = |leg: usize| {
        let is_straight = sections.iter().all(|section| section.legs[leg].curve.is_straight());
        if is_straight { 2 } else { SAMPLES.div_ceil(count).max(4) }
    };
    let steps: Vec<usize> = (0..count).map(steps).collect();
    let row = |section: &CurveChain| {
        let legs = section.legs.iter().zip(&steps);
        let points = legs.flat_map(|(leg, &steps)| {
            leg.range.steps(steps).take(steps).map(|t| leg.curve.point(t))
        });
        points.chain([section.legs[count - 1].end()]).collect()
    };
    let at = |point: Option<DVec3>| point.map(|point| vec![point; steps.iter().sum::<usize>() + 1]);
    at(start).into_iter().chain(sections.iter().map(row)).chain(at(end)).collect()
}

/// No band may be pinched, lie on the one before it or cross it, or pass through another.
pub(super) fn refuse_folds(skin: &Skin) -> Result<()> {
    let pinched = skin.rows.windows(2).find_map(|band| {
        let ruling = |at: usize| band[1][at] - band[0][at];
        // Rulings in a flat ring point all ways, but only at a pinch do neighbours point straight against each other.
        let turns_over = |&&at: &&usize| {
            let (a, b) = (ruling(at), ruling(at + 1));
            a.dot(b) < 0.0 && a.cross(b).length() < -0.5 * a.dot(b)
        };
        skin.links.iter().find(turns_over).map(|&at| band[0][at])
    });
    let doubled = skin.rows.windows(3).find_map(|rows| {
        let opening = |&at: &usize| {
            let [back, on] = [0, 2].map(|row| (rows[row][at] - rows[1][at]).normalize_or_zero());
            let tangent = (rows[1][at + 1] - rows[1][at]).normalize_or_zero();
            (back.dot(on) > 0.0).then(|| (back.cross(on).dot(tangent), rows[1][at]))
        };
        let openings: Vec<_> = skin.links.iter().map(opening).collect();
        openings.windows(2).find_map(|pair| {
            let ((sine, point), (next, _)) = pair[0].zip(pair[1])?;
            (sine.abs() < FLAT_FOLD || sine * next < 0.0).then_some(point)
        })
    });
    match pinched.or(doubled) {
        Some(point) => Err(Error::Folded { point, problem: FOLDS_BACK }),
        None => skin.refuse_self_intersection(FOLDS_BACK),
    }
}

/// A section that lies in a plane must not cross itself there.
pub(super) fn refuse_crossed_section(model: &Model, section: &Wire) -> Result<()> {
    let edges = chain(model, section)?;
    let plane = fit_plane(model, &edges)?;
    for edge in &edges {
        if furthest_from_plane(model, edge, &plane)?.0 > model.tolerance(edge)? {
            return Ok(());
        }
    }
    refuse_crossings(&[PlanarLoop::new(model, &edges, &plane)?])
}

/// Every point of a smooth loft must move to the same side of its closed section, or else keep going its way.
pub(super) fn require_progress(skin: &Skin, is_closed: bool) -> Result<()> {
    let area = |row: &[DVec3]| {
        row.windows(2).map(|ends| (ends[0] - row[0]).cross(ends[1] - row[0])).sum::<DVec3>()
    };
    let mut way = None;
    for (index, band) in skin.rows.windows(2).enumerate() {
        let normal = area(&band[0]) + area(&band[1]);
        for (at, (&from, &to)) in band[0].iter().zip(&band[1]).enumerate() {
            let goes_on = if is_closed {
                let advance = (to - from).dot(normal);
                advance * *way.get_or_insert(advance.signum()) > 0.0
            } else {
                index == 0 || (to - from).dot(from - skin.rows[index - 1][at]) > 0.0
            };
            // A section that shrinks through a point or a line comes out turned round.
            let step = |row: &[DVec3]| row[(at + 1).min(row.len() - 1)] - row[at];
            if !goes_on || step(&band[0]).dot(step(&band[1])) < -skin.tolerance * skin.tolerance {
                return Err(Error::Folded { point: from, problem: OVERSHOOTS });
            }
        }
    }
    Ok(())
}

/// The skin must not pass through the planar face inside one of its rows.
pub(super) fn refuse_pierced_cap(skin: &Skin, cap: &[DVec3]) -> Result<()> {
    let Some(plane) = plane_through(cap) else { return Ok(()) };
    let outline: Vec<_> = cap.iter().map(|&point| plane.to_local(point).truncate()).collect();
    let along = skin.rows.windows(2).flat_map(|band| band[0].iter().zip(&band[1]));
    let across = skin.rows.iter().flat_map(|row| row.iter().zip(&row[1..]));
    for (from, to) in
        along.chain(across).map(|(&from, &to)| (plane.to_local(from), plane.to_local(to)))
    {
        if from.z * to.z < 0.0 && from.z.abs().min(to.z.abs()) > 4.0 * skin.tolerance {
            let point = from.lerp(to, from.z / (from.z - to.z));
            if polygon_encloses(&outline, point.truncate()) {
                return Err(Error::Folded { point: plane.to_world(point), problem: FOLDS_BACK });
            }
        }
    }
    Ok(())
}
