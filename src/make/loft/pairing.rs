//! Giving a loft's sections as many legs each, which run alike.
//!
//! The rails of a loft are lines through the sections, at a fraction of each. A corner takes the rail that arrives
//! nearest to it, or else starts one of its own, which cuts every other section.

use super::perimeter::Perimeter;
use super::twist;
use crate::make::Result;
use crate::make::curve_chain::CurveChain;

/// How far a rail bends to meet a corner, as a fraction of the section.
const REACH: f64 = 0.2;

/// Added to the offset, so that a corner midway between two rails chooses as all its like do.
const BIAS: f64 = 1e-6;

/// The sections must be all open or all closed.
pub(super) fn paired(sections: Vec<CurveChain>, is_smooth: bool) -> Result<Vec<CurveChain>> {
    let mut counts: Vec<usize> = sections.iter().map(|section| section.legs.len()).collect();
    counts.sort_unstable();
    counts.dedup();
    // One or two corners may lie on the far side of the next section's.
    if counts.len() == 1 && (counts[0] > 2 || !sections[0].is_closed()) {
        let mut paired = Vec::with_capacity(sections.len());
        for section in sections {
            paired.push(match paired.last() {
                Some(before) => twist::by_corners(section, before)?,
                None => section,
            });
        }
        return Ok(paired);
    }
    // Smooth joints are worth a rail only where the sections agree on them.
    let keeps_smooth_joints = counts.iter().filter(|&&count| count > 1).count() <= 1;
    let (mut perimeters, mut rails) = (Vec::<Perimeter>::new(), Rails::default());
    for section in sections {
        let section = Perimeter::new(section, keeps_smooth_joints);
        let (section, offset) = match perimeters.last() {
            Some(before) => twist::by_fractions(section, before)?,
            None => (section, 0.0),
        };
        rails.extend_to(&section, offset);
        perimeters.push(section);
    }
    // OpenCASCADE's Boolean operations take a face that meets itself in a crease to intersect itself.
    if let Some(&[only]) = rails.rows.last().map(Vec::as_slice)
        && rails.meet_corners
        && is_smooth
    {
        rails.insert(only + 0.5);
    }
    perimeters.iter().zip(&rails.rows).map(|(section, fractions)| section.cut(fractions)).collect()
}

#[derive(Default)]
struct Rails {
    /// For each section, the increasing fractions of its rails.
    rows: Vec<Vec<f64>>,
    /// Until one does, there is a single rail that only marks where the sections start.
    meet_corners: bool,
}

impl Rails {
    fn extend_to(&mut self, section: &Perimeter, offset: f64) {
        let corners = &section.corners;
        let before = self
            .rows
            .last()
            .cloned()
            .unwrap_or_else(|| if section.is_closed() { vec![0.0] } else { vec![0.0, 1.0] });
        self.meet_corners |= !section.is_closed();
        let gap = |rail: usize, corner: usize| {
            let gap = corners[corner] - (before[rail] + offset + BIAS);
            if section.is_closed() { gap - gap.round() } else { gap }
        };
        let nearest = |count: usize, gap: &dyn Fn(usize) -> f64| {
            (0..count).min_by(|&a, &b| gap(a).abs().total_cmp(&gap(b).abs()))
        };
        // Mutual nearest neighbours keep their order.
        let (mut bends, mut loose) = (Vec::new(), Vec::new());
        for (corner, &fraction) in corners.iter().enumerate() {
            match nearest(before.len(), &|rail| gap(rail, corner)) {
                Some(rail)
                    if self.meet_corners
                        && gap(rail, corner).abs() <= REACH
                        && nearest(corners.len(), &|other| gap(rail, other)) == Some(corner) =>
                {
                    bends.push((before[rail], gap(rail, corner) + BIAS));
                }
                _ => loose.push(fraction),
            }
        }
        bends.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.rows.push(before.iter().map(|&rail| rail + offset + bend_at(&bends, rail)).collect());
        loose.iter().for_each(|&fraction| self.insert(fraction));
        if !self.meet_corners && !loose.is_empty() {
            self.rows.iter_mut().for_each(|row| _ = row.remove(0));
            self.meet_corners = true;
        }
    }

    /// Adds a rail through this fraction of the last section, which divides the same gap of each alike.
    fn insert(&mut self, fraction: f64) {
        let Some(last) = self.rows.last() else { return };
        let fraction = last[0] + (fraction - last[0]).rem_euclid(1.0);
        let place = last.partition_point(|&rail| rail <= fraction);
        let gap = |row: &[f64]| row.get(place).copied().unwrap_or(row[0] + 1.0) - row[place - 1];
        let share = (fraction - last[place - 1]) / gap(last);
        self.rows.iter_mut().for_each(|row| row.insert(place, row[place - 1] + share * gap(row)));
    }
}

/// Interpolates linearly, with the period 1, between rails and how far they bend.
fn bend_at(bends: &[(f64, f64)], rail: f64) -> f64 {
    let (Some(first), Some(last)) = (bends.first(), bends.last()) else { return 0.0 };
    let place = bends.partition_point(|bend| bend.0 <= rail);
    let low = place.checked_sub(1).map_or((last.0 - 1.0, last.1), |index| bends[index]);
    let high = bends.get(place).copied().unwrap_or((first.0 + 1.0, first.1));
    if rail == low.0 { low.1 } else { low.1 + (high.1 - low.1) * (rail - low.0) / (high.0 - low.0) }
}
