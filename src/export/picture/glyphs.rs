//! Stroke lettering for the digits and the three axes.

use glam::{DVec2, dvec2};

use super::ink::{Ink, Pen};

/// The distance from one character to the next, in heights.
pub(super) const PITCH: f64 = 0.8;

/// Coordinates run from -3 to 3 across and from -5 to 5 upwards.
enum Stroke {
    Lines(&'static [[f64; 2]]),
    /// Part of an ellipse: its centre, its radii, and from and to which angle in degrees.
    Arc([f64; 2], [f64; 2], [f64; 2]),
}

use Stroke::{Arc, Lines};

const FULL: [f64; 2] = [0.0, 360.0];

fn strokes(character: char) -> &'static [Stroke] {
    match character {
        '0' => &[Arc([0.0, 0.0], [2.8, 5.0], FULL)],
        '1' => &[Lines(&[[-2.0, 3.0], [0.6, 5.0], [0.6, -5.0]])],
        '2' => &[
            Arc([0.0, 2.3], [2.7, 2.7], [165.0, -35.0]),
            Lines(&[[2.2, 0.75], [-2.8, -5.0], [2.9, -5.0]]),
        ],
        '3' => &[
            Arc([-0.2, 2.7], [2.6, 2.3], [150.0, -90.0]),
            Arc([-0.2, -2.3], [3.0, 2.7], [95.0, -155.0]),
        ],
        '4' => &[Lines(&[[1.5, -5.0], [1.5, 5.0], [-3.0, -2.2], [3.0, -2.2]])],
        '5' => &[
            Lines(&[[2.5, 5.0], [-2.0, 5.0], [-2.4, 0.4]]),
            Arc([-0.2, -1.8], [3.0, 3.2], [137.0, -150.0]),
        ],
        '6' => &[Arc([0.0, -2.0], [2.8, 3.0], FULL), Arc([1.6, -1.5], [4.4, 6.5], [88.0, 185.0])],
        '7' => &[Lines(&[[-2.8, 5.0], [2.8, 5.0], [-1.0, -5.0]])],
        '8' => &[Arc([0.0, 2.7], [2.4, 2.3], FULL), Arc([0.0, -2.3], [2.8, 2.7], FULL)],
        '9' => &[Arc([0.0, 2.0], [2.8, 3.0], FULL), Arc([-1.6, 1.5], [4.4, 6.5], [5.0, -92.0])],
        'X' => &[Lines(&[[-3.0, 5.0], [3.0, -5.0]]), Lines(&[[3.0, 5.0], [-3.0, -5.0]])],
        'Y' => &[Lines(&[[-3.0, 5.0], [0.0, 0.0], [3.0, 5.0]]), Lines(&[[0.0, 0.0], [0.0, -5.0]])],
        'Z' => &[Lines(&[[-3.0, 5.0], [3.0, 5.0], [-3.0, -5.0], [3.0, -5.0]])],
        _ => &[],
    }
}

/// Writes `text` so that it is centred on `centre` and `height` samples high.
pub(super) fn write(ink: &mut Ink, pen: Pen, text: &str, centre: DVec2, height: f64) {
    for (index, character) in text.chars().enumerate() {
        let across = (index as f64 - (text.len() - 1) as f64 / 2.0) * PITCH * height;
        let place = |point: DVec2| centre + dvec2(across, 0.0) + point * dvec2(0.1, -0.1) * height;
        for stroke in strokes(character) {
            match *stroke {
                Lines(points) => ink.path(pen, points.iter().map(|&point| place(point.into()))),
                Arc(middle, radii, degrees) => {
                    let on_ellipse = |unit| DVec2::from(middle) + unit * DVec2::from(radii);
                    ink.path(pen, arc(degrees).map(on_ellipse).map(place))
                }
            }
        }
    }
}

/// Points on the unit circle, from one angle in degrees to another.
pub(super) fn arc([from, to]: [f64; 2]) -> impl Iterator<Item = DVec2> + Clone {
    const STEPS: u32 = 24;
    (0..=STEPS).map(move |step| {
        let angle = from + (to - from) * f64::from(step) / f64::from(STEPS);
        let (sin, cos) = libm::sincos(angle.to_radians());
        dvec2(cos, sin)
    })
}
