//! Finding where planar loops cross or touch.

use glam::DVec2;

use super::planar_loop::{InPlane, PlanarLoop};
use crate::geom::SlantedBoxes;
use crate::geom::chord::{Contact, PlaneCurve, Stretch};
use crate::make::{Error, Result};

/// Fails if loops that are seen in one frame cross or touch themselves or each other.
pub(crate) fn refuse_crossings(loops: &[PlanarLoop]) -> Result<()> {
    let places: Vec<(usize, usize)> = (loops.iter().enumerate())
        .flat_map(|(number, ring)| (0..ring.pieces.len()).map(move |index| (number, index)))
        .collect();
    let stretch = |(number, index): (usize, usize)| loops[number].stretch(index);
    let following =
        |(number, index): (usize, usize)| (number, (index + 1) % loops[number].pieces.len());
    let bounds = |place: &(usize, usize)| stretch(*place).chord.bounds(loops[place.0].touch);
    let hull = |number: usize| stretch(places[number]).chord.hull(loops[places[number].0].touch);
    let mut boxes = SlantedBoxes::new(places.len(), |number| bounds(&places[number]), hull);
    for (number, &a) in places.iter().enumerate() {
        let others = boxes.meeting(number, bounds(&a)).map(|other| places[other]);
        let mut others = others.filter(|&b| b != following(a) && a != following(b));
        let ring = &loops[a.0];
        let found = contact_with_next(stretch(a), stretch(following(a)), ring.tolerance)
            .or_else(|| others.find_map(|b| contact(stretch(a), stretch(b))));
        if let Some(Contact { parameters: [t, _], .. }) = found {
            let point = ring.frame.to_world(stretch(a).curve.point(t).extend(0.0));
            return Err(Error::Crossing { point });
        }
    }
    Ok(())
}

/// Where two stretches meet. An overlap counts even where it runs from one joint to another, and so has no free end.
fn contact(a: Stretch<InPlane>, b: Stretch<InPlane>) -> Option<Contact> {
    let t = b.foot(a.chord.middle);
    if b.curve.point(t).distance(a.chord.middle) <= a.touch {
        return Some(Contact { parameters: [a.chord.range.at(0.5), t], overlaps: true });
    }
    a.contacts(b).first().copied()
}

/// Where a stretch meets the one that follows it, other than at their joint. They may be tangent there, even in a cusp.
fn contact_with_next(
    stretch: Stretch<InPlane>,
    next: Stretch<InPlane>,
    tolerance: f64,
) -> Option<Contact> {
    let ([start, joint], [_, end]) =
        (stretch.curve.ends(stretch.chord), next.curve.ends(next.chord));
    if (joint - start).dot(end - joint) > 0.0 {
        return None;
    }
    let reach = stretch.touch + 2.0 * tolerance;
    let is_on_next = |point: DVec2| next.curve.point(next.foot(point)).distance(point) <= reach;
    stretch.contacts(next).into_iter().find(|&Contact { parameters: [t, _], overlaps }| {
        let halfway = stretch.curve.point(t.midpoint(stretch.foot(joint)));
        stretch.curve.point(t).distance(joint) > reach && (overlaps || !is_on_next(halfway))
    })
}
