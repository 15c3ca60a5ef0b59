//! The skin of a sweep or a loft as a mesh of samples, to find where it passes through itself.

use glam::DVec3;

use super::{Error, Result};
use crate::geom::Boxes;

/// A point this far outside a triangle, as a share of its size, still counts as on its border.
const BORDER_SHARE: f64 = 1e-6;

/// The same points of a profile, at one station after another.
pub(super) struct Skin {
    pub rows: Vec<Vec<DVec3>>,
    /// The points of a row that are joined to the one after them.
    pub links: Vec<usize>,
    /// Whether the last row is the first again.
    pub is_ring: bool,
    pub tolerance: f64,
}

impl Skin {
    /// Fails with `problem` if an edge of one quadrilateral passes through another, two or more bands further on.
    pub fn refuse_self_intersection(&self, problem: &'static str) -> Result<()> {
        let (bands, width) = (self.rows.len() - 1, self.links.len());
        if bands < 3 {
            return Ok(());
        }
        let quad = |number: usize| {
            let (low, high, link) = (
                &self.rows[number / width],
                &self.rows[number / width + 1],
                self.links[number % width],
            );
            [low[link], low[link + 1], high[link + 1], high[link]]
        };
        let bounds = |number: usize| {
            let [a, b, c, d] = quad(number);
            [a.min(b).min(c).min(d) - self.tolerance, a.max(b).max(c).max(d) + self.tolerance]
                .map(Into::into)
        };
        let (boxes, mut near) = (Boxes::<3>::new((0..bands * width).map(bounds)), Vec::new());
        for number in 0..bands * width {
            boxes.search(bounds(number), (number / width + 2) * width, &mut near);
            near.retain(|other| !(self.is_ring && number < width && other / width == bands - 1));
            let pairs = near.iter().flat_map(|&other| [[number, other], [other, number]]);
            if let Some(point) =
                pairs.into_iter().find_map(|[a, b]| self.piercing(quad(a), quad(b)))
            {
                return Err(Error::Folded { point, problem });
            }
        }
        Ok(())
    }

    /// Where a side of the first quadrilateral passes through the second.
    fn piercing(&self, quad: [DVec3; 4], [a, b, c, d]: [DVec3; 4]) -> Option<DVec3> {
        [[a, b, c], [a, c, d]].into_iter().find_map(|corners| {
            let area = (corners[1] - corners[0]).cross(corners[2] - corners[0]);
            let normal = area.try_normalize()?;
            let is_inside = |point: &DVec3| {
                let shares = (0..3)
                    .map(|side| (corners[side] - *point).cross(corners[(side + 1) % 3] - *point));
                shares.into_iter().all(|share| share.dot(normal) >= -BORDER_SHARE * area.length())
            };
            let crossings = (0..4).filter_map(|side| {
                let ends = [quad[side], quad[(side + 1) % 4]];
                let [from, to] = ends.map(|end| (end - corners[0]).dot(normal));
                let crosses = from * to <= 0.0 && (from - to).abs() > 4.0 * self.tolerance;
                crosses.then(|| ends[0].lerp(ends[1], from / (from - to)))
            });
            crossings.into_iter().find(is_inside)
        })
    }
}
