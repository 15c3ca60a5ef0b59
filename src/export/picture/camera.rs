//! The parallel projection from the model to the picture.

use glam::{DMat3, DVec2, DVec3, Vec3, Vec3Swizzles};

/// Picture coordinates count samples: X to the right, Y downwards, and Z towards the viewer.
pub(super) struct Camera {
    pub rotation: DMat3,
    /// The size in pixels.
    pub pixels: [usize; 2],
    /// Samples along each side of a pixel.
    pub density: usize,
}

impl Camera {
    /// `None` if the direction is zero or not finite.
    pub fn new(direction: DVec3, size: [u32; 2]) -> Option<Self> {
        let towards = (direction / direction.abs().max_element()).try_normalize()?;
        let right = DVec3::Z.cross(towards).try_normalize().unwrap_or(DVec3::X);
        let rotation = DMat3::from_cols(right, right.cross(towards), towards).transpose();
        let pixels = size.map(|side| side as usize);
        Some(Self {
            rotation,
            pixels,
            density: if pixels[0] * pixels[1] > 3 << 20 { 2 } else { 3 },
        })
    }

    /// The size in samples.
    pub fn samples(&self) -> [usize; 2] {
        self.pixels.map(|side| side * self.density)
    }

    pub fn extent(&self) -> DVec2 {
        self.samples().map(|side| side as f64).into()
    }

    /// The samples in one unit of lines and text, which is a pixel up to the default size and then grows with it.
    pub fn unit(&self) -> f64 {
        let shorter = self.pixels[0].min(self.pixels[1]) as f64;
        self.density as f64 * (shorter / 768.0).max(1.0).sqrt()
    }

    /// Moves a scene into picture coordinates, so that it fills the picture but for a margin.
    pub fn frame(&self, points: &mut [DVec3], normals: &mut [Vec3]) {
        points.iter_mut().for_each(|point| *point = self.rotation * *point);
        let rotation = self.rotation.as_mat3();
        normals.iter_mut().for_each(|normal| *normal = rotation * *normal);

        let finite = points.iter().filter(|point| point.is_finite());
        let (low, high) = finite.fold((DVec3::MAX, DVec3::MIN), |(low, high), &point| {
            (low.min(point), high.max(point))
        });
        let (centre, half) = (low / 2.0 + high / 2.0, high / 2.0 - low / 2.0);
        /// The least share of its depth that a shape seen end on is taken to be wide, so that rounding is not magnified.
        const LEAST_WIDTH: f64 = 1e-6;
        let half = half.xy().max(DVec2::splat(half.z * LEAST_WIDTH));
        let scale = (0.43 * self.extent() / half).min_element();
        let scale = if scale.is_finite() { scale } else { 1.0 };
        let middle = (self.extent() / 2.0).extend(0.0);
        points.iter_mut().for_each(|point| *point = (*point - centre) * scale + middle);
    }
}
