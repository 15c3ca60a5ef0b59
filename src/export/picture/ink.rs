//! The layer of lines and text that lies over the shading.

use glam::DVec2;

use super::camera::Camera;

/// What is drawn. Where two overlap, the later in this list shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Pen {
    Seam,
    Edge,
    Loose,
    Free,
    Vertex,
    AxisX,
    AxisY,
    AxisZ,
    Halo,
    HiddenWarning,
    Warning,
    HiddenError,
    Error,
    Leader,
    Paper,
    Text,
}

impl Pen {
    pub fn colour(self) -> [u8; 3] {
        match self {
            Self::Seam => [84, 108, 138],
            Self::Edge | Self::Vertex => [24, 32, 46],
            Self::Loose => [28, 78, 170],
            Self::Free => [200, 20, 170],
            Self::AxisX => [176, 84, 72],
            Self::AxisY => [72, 140, 80],
            Self::AxisZ => [72, 104, 184],
            Self::Halo | Self::Paper => [255; 3],
            Self::HiddenWarning => [150, 208, 150],
            Self::Warning => [20, 150, 50],
            Self::HiddenError => [244, 140, 140],
            Self::Error => [226, 20, 20],
            Self::Leader | Self::Text => [10; 3],
        }
    }

    /// Half the width of its lines, in the camera's units.
    pub fn radius(self) -> f64 {
        match self {
            Self::Seam | Self::Leader => 0.5,
            Self::Edge | Self::AxisX | Self::AxisY | Self::AxisZ => 0.7,
            Self::Loose | Self::Text | Self::Warning | Self::HiddenWarning => 0.9,
            Self::Free | Self::Error | Self::HiddenError => 1.4,
            Self::Vertex | Self::Halo | Self::Paper => 2.8,
        }
    }
}

pub(super) struct Ink {
    size: [usize; 2],
    unit: f64,
    samples: Vec<Option<Pen>>,
}

impl Ink {
    pub fn new(camera: &Camera) -> Self {
        let size = camera.samples();
        Self { size, unit: camera.unit(), samples: vec![None; size[0] * size[1]] }
    }

    #[inline]
    pub fn at(&self, [x, y]: [usize; 2]) -> Option<Pen> {
        self.samples[y * self.size[0] + x]
    }

    pub fn dot(&mut self, pen: Pen, centre: DVec2) {
        self.disc(pen, centre, pen.radius() * self.unit);
    }

    pub fn disc(&mut self, pen: Pen, centre: DVec2, radius: f64) {
        let span = |middle: f64, half: f64, limit: usize| {
            let first_at = |bound: f64| ((bound - 0.5).ceil() as usize).min(limit);
            first_at(middle - half)..first_at(middle + half)
        };
        for y in span(centre.y, radius, self.size[1]) {
            let rise = y as f64 + 0.5 - centre.y;
            let half = (radius * radius - rise * rise).max(0.0).sqrt();
            for x in span(centre.x, half, self.size[0]) {
                let sample = &mut self.samples[y * self.size[0] + x];
                *sample = (*sample).max(Some(pen));
            }
        }
    }

    pub fn line(&mut self, pen: Pen, from: DVec2, to: DVec2) {
        steps(from.distance(to)).for_each(|fraction| self.dot(pen, from.lerp(to, fraction)));
    }

    pub fn path(&mut self, pen: Pen, points: impl Iterator<Item = DVec2> + Clone) {
        points.clone().zip(points.skip(1)).for_each(|(from, to)| self.line(pen, from, to));
    }
}

/// Fractions from 0 to 1 that are less than a sample apart over this length.
pub(super) fn steps(length: f64) -> impl Iterator<Item = f64> {
    let count = if length.is_finite() { (length * 1.5) as u32 + 1 } else { 0 };
    (0..=count).filter(move |_| count > 0).map(move |step| f64::from(step) / f64::from(count))
}
