//! Finding where planar loops cross or touch.

use glam::DVec2;

use super::planar_loop::{Piece, PlanarLoop};
use crate::geom::{Boxes, CONFUSION};
use crate::make::{Error, Result};

/// A piece, and the loop that can halve it.
#[derive(Clone, Copy)]
struct Stretch<'a> {
    outline: &'a PlanarLoop<'a>,
    piece: Piece,
}

/// Fails if loops that are seen in one frame cross or touch themselves or each other.
pub(crate) fn refuse_crossings(outlines: &[PlanarLoop]) -> Result<()> {
    let places: Vec<(usize, usize)> = (outlines.iter().enumerate())
        .flat_map(|(number, outline)| (0..outline.pieces.len()).map(move |index| (number, index)))
        .collect();
    let stretch = |(number, index): (usize, usize)| {
        let outline = &outlines[number];
        Stretch { outline, piece: outline.pieces[index] }
    };
    let following =
        |(number, index): (usize, usize)| (number, (index + 1) % outlines[number].pieces.len());
    let bounds = |place: &(usize, usize)| stretch(*place).piece.bounds(CONFUSION);
    let boxes = Boxes::new(places.iter().map(bounds));
    let mut near = Vec::new();
    for (number, &a) in places.iter().enumerate() {
        boxes.search(bounds(&a), number + 1, &mut near);
        let others = near.iter().map(|&other| places[other]);
        let mut others = others.filter(|&b| b != following(a) && a != following(b));
        let found = stretch(a)
            .contact_with_next(stretch(following(a)))
            .or_else(|| others.find_map(|b| stretch(a).contact(stretch(b))));
        if let Some(point) = found {
            return Err(Error::Crossing { point: outlines[a.0].frame.to_world(point.extend(0.0)) });
        }
    }
    Ok(())
}

impl Stretch<'_> {
    fn halves(self) -> [Self; 2] {
        self.outline.halves(&self.piece).map(|piece| Self { piece, ..self })
    }

    fn shrunk_to(mut self, point: DVec2) -> Self {
        (self.piece.ends, self.piece.sag) = ([point; 2], 0.0);
        self
    }

    /// Where the two come within the least tolerance of each other.
    fn contact(self, other: Self) -> Option<DVec2> {
        let (distance, point) = chord_gap(&self.piece, &other.piece);
        if distance > self.piece.sag + other.piece.sag + CONFUSION {
            return None;
        }
        let (coarse, fine) =
            if self.piece.sag > other.piece.sag { (self, other) } else { (other, self) };
        if coarse.piece.is_coarser_than(CONFUSION / 4.0) {
            coarse.halves().into_iter().find_map(|half| half.contact(fine))
        } else {
            Some(point)
        }
    }

    /// Where this piece meets the one that follows it, other than at their joint. They may be tangent there, even in a
    /// cusp, so the search stops well before they come within the tolerance of each other anyway.
    fn contact_with_next(self, next: Self) -> Option<DVec2> {
        let ([start, joint], [_, end]) = (self.piece.ends, next.piece.ends);
        if (joint - start).dot(end - joint) > 0.0 {
            return None;
        }
        let precision = 1000.0 * self.outline.tolerance;
        if self.piece.sag >= next.piece.sag && self.piece.is_coarser_than(precision) {
            let [far, near] = self.halves();
            far.contact(next).or_else(|| near.contact_with_next(next))
        } else if next.piece.is_coarser_than(precision) {
            let [near, far] = next.halves();
            self.contact(far).or_else(|| self.contact_with_next(near))
        } else {
            self.contact(next.shrunk_to(end)).or_else(|| next.contact(self.shrunk_to(start)))
        }
    }
}

/// The distance between two chords, and a point of one where it is reached.
fn chord_gap(first: &Piece, second: &Piece) -> (f64, DVec2) {
    let ([a, b], [c, d]) = (first.ends, second.ends);
    let [side_a, side_b] = [a, b].map(|point| (d - c).perp_dot(point - c));
    let mut candidates = [(a, second), (b, second), (c, first), (d, first), (a, second)];
    if (side_a < 0.0) != (side_b < 0.0) {
        candidates[4].0 = a.lerp(b, side_a / (side_a - side_b));
    }
    let gaps = candidates.map(|(point, chord)| (chord.chord_distance(point), point));
    gaps.into_iter().fold(gaps[0], |best, gap| if gap.0 < best.0 { gap } else { best })
}
