//! Which triangle is nearest at each sample.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::camera::Camera;
use super::scene::{Scene, Triangle};

const NOTHING: u32 = u32::MAX;

pub(super) struct Raster<'s> {
    pub scene: &'s Scene,
    pub size: [usize; 2],
    nearest: Vec<u32>,
    facets: Vec<Facet>,
}

/// The plane of a triangle, in picture coordinates.
pub(super) struct Facet {
    origin: DVec3,
    slope: DVec2,
    pub faces_viewer: bool,
}

impl Facet {
    fn new([a, b, c]: [DVec3; 3]) -> Self {
        let normal = (b - a).cross(c - a);
        // Y points down, which turns the winding round.
        Self { origin: a, slope: -normal.xy() / normal.z, faces_viewer: normal.z < 0.0 }
    }

    pub fn depth(&self, at: DVec2) -> f64 {
        self.origin.z + self.slope.dot(at - self.origin.xy())
    }
}

impl<'s> Raster<'s> {
    pub fn new(scene: &'s Scene, camera: &Camera) -> Self {
        let size = camera.samples();
        let mut raster =
            Self { scene, size, nearest: vec![NOTHING; size[0] * size[1]], facets: Vec::new() };
        let mut depths = vec![f32::NEG_INFINITY; raster.nearest.len()];
        for triangle in &scene.triangles {
            let corners = raster.corners(triangle);
            let facet = Facet::new(corners);
            if facet.slope.is_finite() {
                raster.fill(corners, &facet, &mut depths);
            }
            raster.facets.push(facet);
        }
        raster
    }

    /// Draws the triangle whose facet comes next.
    fn fill(&mut self, mut corners: [DVec3; 3], facet: &Facet, depths: &mut [f32]) {
        // Where faces coincide, an outside wins over an inside, and then the first over the later ones.
        let handicap = if facet.faces_viewer { 0.0 } else { 0.1 };
        corners.sort_by(|a, b| a.y.total_cmp(&b.y));
        let [top, middle, bottom] = corners;
        let first_at = |bound: f64, limit: usize| ((bound - 0.5).ceil() as usize).min(limit);
        for row in first_at(top.y, self.size[1])..first_at(bottom.y, self.size[1]) {
            let y = row as f64 + 0.5;
            let cross = |a: DVec3, b: DVec3| a.x + (b.x - a.x) * ((y - a.y) / (b.y - a.y));
            let short = if y < middle.y { cross(top, middle) } else { cross(middle, bottom) };
            let long = cross(top, bottom);
            let [from, to] = [short.min(long), short.max(long)].map(|x| first_at(x, self.size[0]));
            for column in from..to {
                let depth = (facet.depth(DVec2::new(column as f64 + 0.5, y)) - handicap) as f32;
                let sample = row * self.size[0] + column;
                if depth > depths[sample] + 0.02 {
                    (depths[sample], self.nearest[sample]) = (depth, self.facets.len() as u32);
                }
            }
        }
    }

    pub fn corners(&self, triangle: &Triangle) -> [DVec3; 3] {
        triangle.corners.map(|corner| self.scene.points[corner as usize])
    }

    /// The triangle that shows at a sample.
    #[inline]
    pub fn at(&self, [x, y]: [usize; 2]) -> Option<(&Triangle, &Facet)> {
        let is_inside = x < self.size[0] && y < self.size[1];
        let index = if is_inside { self.nearest[y * self.size[0] + x] } else { NOTHING } as usize;
        self.scene.triangles.get(index).zip(self.facets.get(index))
    }

    /// Whether no triangle hides the point.
    ///
    /// Planes are evaluated at the very point, so an edge is never hidden by its own faces, however steep they are.
    pub fn shows(&self, point: DVec3) -> bool {
        const ALLOWANCE: f64 = 1.5;
        let [x, y] = (point.xy() - 0.5).to_array().map(|coordinate| coordinate as usize);
        let [right, below] = [x, y].map(|coordinate| coordinate.saturating_add(1));
        [[x, y], [right, y], [x, below], [right, below]].into_iter().any(|sample| {
            self.at(sample).is_none_or(|(_, facet)| facet.depth(point.xy()) <= point.z + ALLOWANCE)
        })
    }
}

pub(super) fn centre_of([x, y]: [usize; 2]) -> DVec2 {
    DVec2::new(x as f64 + 0.5, y as f64 + 0.5)
}
