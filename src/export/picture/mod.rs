//! Shaded pictures, drawn in software.

mod camera;
mod glyphs;
mod ink;
mod labels;
mod outlines;
mod raster;
mod scene;
mod shading;

use std::fmt;
use std::io::{self, Write};
use std::path::Path;

use glam::DVec3;

use super::{Error, Result};
use crate::atomic::write_atomically;
use crate::check::{Code, Severity};
use crate::topo::{Model, Name, Shape};
use camera::Camera;
use ink::Ink;
use raster::Raster;
use scene::Scene;

/// The most pixels along a side.
const LARGEST_SIDE: u32 = 4096;

/// How [`render_with`] draws.
#[derive(Clone, Debug)]
pub struct RenderOptions {
    size: [u32; 2],
    direction: DVec3,
    labels: bool,
    check: bool,
    warnings: bool,
}

impl Default for RenderOptions {
    fn default() -> Self {
        Self {
            size: [1024, 768],
            direction: DVec3::new(1.0, -1.4, 1.0),
            labels: false,
            check: true,
            warnings: false,
        }
    }
}

impl RenderOptions {
    /// The size in pixels, up to 4096 each way. By default, 1024 by 768.
    #[must_use]
    pub fn size(self, width: u32, height: u32) -> Self {
        Self { size: [width, height], ..self }
    }

    /// The direction from the shape towards the viewer. Z points up in the picture; seen along Z, X points right.
    /// By default (1, −1.4, 1): from the front, the right and above.
    #[must_use]
    pub fn direction(self, direction: DVec3) -> Self {
        Self { direction, ..self }
    }

    /// Whether each visible face gets its number. By default, not.
    #[must_use]
    pub fn labels(self, labels: bool) -> Self {
        Self { labels, ..self }
    }

    /// Whether to check the shape and mark its errors in red. By default, yes.
    #[must_use]
    pub fn check(self, check: bool) -> Self {
        Self { check, ..self }
    }

    /// Whether the check also marks the places of warnings, in green. By default, not.
    #[must_use]
    pub fn warnings(self, warnings: bool) -> Self {
        Self { warnings, ..self }
    }

    fn camera(&self) -> Result<Camera> {
        for (argument, side) in ["picture's width", "picture's height"].into_iter().zip(self.size) {
            if !(1..=LARGEST_SIDE).contains(&side) {
                let rule = "from 1 to 4096 pixels";
                return Err(Error::InvalidArgument { argument, rule, value: side.into() });
            }
        }
        Camera::new(self.direction, self.size).ok_or_else(|| Error::InvalidArgument {
            argument: "length of the direction of view",
            rule: "finite and not zero",
            value: self.direction.length(),
        })
    }
}

/// A picture of a shape, from [`render`].
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    size: [u32; 2],
    pixels: Vec<[u8; 3]>,
    unlabelled: Vec<Name>,
    marked: Vec<(Severity, Code)>,
}

impl Picture {
    /// The width and the height, in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// Red, green and blue, row by row from the top.
    pub fn pixels(&self) -> &[[u8; 3]] {
        &self.pixels
    }

    /// The visible faces whose labels found no room. A larger picture has more.
    pub fn unlabelled(&self) -> &[Name] {
        &self.unlabelled
    }

    /// What the marks stand for: one entry for each marked finding of [`check`](crate::check::check).
    pub fn marked(&self) -> &[(Severity, Code)] {
        &self.marked
    }

    /// Writes a PNG to a stream.
    ///
    /// # Errors
    /// [`Error::Io`].
    pub fn write(&self, output: impl Write) -> Result<()> {
        let mut encoder = png::Encoder::new(output, self.size[0], self.size[1]);
        encoder.set_color(png::ColorType::Rgb);
        let written = encoder.write_header().and_then(|mut writer| {
            writer.write_image_data(self.pixels.as_flattened())?;
            writer.finish()
        });
        written.map_err(|error| match error {
            png::EncodingError::IoError(error) => error.into(),
            other => io::Error::from(other).into(),
        })
    }

    /// Writes a `.png` file, which is replaced atomically.
    ///
    /// # Errors
    /// [`Error::UnknownExtension`]; [`Error::Io`].
    pub fn write_file(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
            return Err(Error::UnknownExtension { path: path.into(), expected: ".png" });
        }
        write_atomically(path, |file| self.write(file)).map_err(|error| error.in_file(path))
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Picture").field("size", &self.size).finish_non_exhaustive()
    }
}

/// Draws a meshed shape. A face without a mesh shows as its edges.
///
/// Outsides are blue and insides amber. Edges that have only one face are magenta, and the errors that
/// checking finds are red.
///
/// ```
/// use brepwright::{export, make, mesh, topo::Model};
///
/// let mut model = Model::new();
/// let ball = make::sphere(&mut model, 1.0)?;
/// mesh::tessellate(&mut model, &ball)?;
/// let mut png = Vec::new();
/// export::render(&model, &ball)?.write(&mut png)?;
/// assert!(png.starts_with(b"\x89PNG"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::TooLarge`]; a dead handle.
pub fn render(model: &Model, shape: &Shape) -> Result<Picture> {
    render_with(model, shape, &RenderOptions::default())
}

/// [`render`], with options.
///
/// # Errors
/// As [`render`], and [`Error::InvalidArgument`] for the size or the direction.
pub fn render_with(model: &Model, shape: &Shape, options: &RenderOptions) -> Result<Picture> {
    let camera = options.camera()?;
    let mut scene = Scene::new(model, shape, options)?;
    camera.frame(&mut scene.points, &mut scene.normals);

    let raster = Raster::new(&scene, &camera);
    let mut ink = Ink::new(&camera);
    outlines::draw(&scene, &raster, &camera, &mut ink);
    let unlabelled = if options.labels { labels::draw(&raster, &camera, &mut ink) } else { vec![] };
    let marked =
        scene.findings.iter().map(|finding| (finding.severity(), finding.code())).collect();
    let pixels = shading::resolve(&raster, &ink, &camera);
    Ok(Picture { size: options.size, pixels, unlabelled, marked })
}
