//! Lines of constant u and v, so close that each cell between them is nearly flat.
//!
//! They give a curved face its first inner nodes, and tell its edges how finely to divide.

use glam::{DVec2, dvec2};

use super::size_field::SizeField;
use super::spacing::Spacing;

/// The lines of one face.
pub(super) struct Grid {
    /// The values of u and of v, rising, the ends of the face included.
    pub lines: [Vec<f64>; 2],
    /// Lengths for the face's u and v ranges at which a step in any direction costs about the same accuracy.
    pub proportions: DVec2,
}

impl Grid {
    pub fn new(size_field: &SizeField) -> Self {
        let needs = DVec2::from(size_field.spacings.each_ref().map(Spacing::need));
        let lines = size_field.spacings.each_ref().map(Spacing::divide);
        let cells = DVec2::from(lines.each_ref().map(|lines| (lines.len() - 1) as f64));
        // A straight direction is short, so that triangles run along it.
        let straight = 0.05 * size_field.lengths / size_field.lengths.max_element();
        let proportions = DVec2::select(cells.cmpgt(DVec2::ONE), cells, needs.max(straight));
        Self { lines, proportions }
    }

    /// The numbers of the two lines at each crossing on the rim, counter-clockwise from the lowest.
    pub fn rim(&self) -> impl Iterator<Item = (usize, usize)> {
        let [right, top] = self.lines.each_ref().map(|lines| lines.len() - 1);
        let half = (0..right).map(|i| (i, 0)).chain((0..top).map(move |j| (right, j)));
        half.clone().chain(half.map(move |(i, j)| (right - i, top - j)))
    }

    /// Where a point is, counted in cells.
    pub fn cell(&self, uv: DVec2) -> DVec2 {
        DVec2::from([0, 1].map(|axis| {
            let (lines, t) = (&self.lines[axis], uv[axis]);
            let index = lines[1..lines.len() - 1].partition_point(|&line| line <= t);
            let part = (t - lines[index]) / (lines[index + 1] - lines[index]);
            // A boundary can bulge a little beyond the samples that the grid was laid out for.
            index as f64 + if part.is_nan() { 0.0 } else { part.clamp(-1.0, 2.0) }
        }))
    }

    /// The crossings of the lines that lie inside a boundary and clear of it. `sides` are in cells.
    pub fn seeds(&self, sides: impl Iterator<Item = ([DVec2; 2], bool)>) -> Vec<DVec2> {
        const CLEARANCE: f64 = 0.35;
        let [columns, rows] = self.lines.each_ref().map(Vec::len);
        if columns < 3 || rows < 3 {
            return Vec::new();
        }
        // Each crossing has a bit for being crowded, and one for the boundary passing between it and the one before.
        let (crowded, passes) = (1, 2);
        let mut marks = vec![0_u8; columns * rows];
        for ([a, b], is_boundary) in sides {
            let steps = ((b - a).abs().max_element() / CLEARANCE).ceil().max(1.0) as usize;
            for point in (0..=steps).map(|step| a.lerp(b, step as f64 / steps as f64)) {
                let near = (point + 0.5).as_usizevec2();
                if (point - near.as_dvec2()).length_squared() < 1.5 * CLEARANCE * CLEARANCE
                    && near.x < columns
                    && near.y < rows
                {
                    marks[near.y * columns + near.x] |= crowded;
                }
            }
            let passed = a.y.min(b.y).ceil() as usize..(a.y.max(b.y).ceil() as usize).min(rows);
            for row in passed.filter(|_| is_boundary) {
                let column = (a.x + (b.x - a.x) * (row as f64 - a.y) / (b.y - a.y)).ceil() as usize;
                marks[row * columns + column.min(columns - 1)] ^= passes;
            }
        }
        let mut seeds = Vec::new();
        for row in 1..rows - 1 {
            let (start, mut inside) = (seeds.len(), false);
            for (column, mark) in marks[row * columns..][..columns - 1].iter().enumerate() {
                inside ^= mark & passes != 0;
                if inside && column > 0 && mark & crowded == 0 {
                    seeds.push(dvec2(self.lines[0][column], self.lines[1][row]));
                }
            }
            // To and fro, so that each seed is next to the one before.
            if row % 2 == 0 {
                seeds[start..].reverse();
            }
        }
        seeds
    }
}
