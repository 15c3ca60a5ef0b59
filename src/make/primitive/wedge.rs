//! Wedges.

use glam::{DVec3, dvec3};

use super::block::{BlockOptions, block_tolerance};
use crate::geom::Interval;
use crate::make::Result;
use crate::make::limits::{in_range, require, stands_out, tolerance_among};
use crate::make::polyhedron::polyhedron_within;
use crate::topo::{Model, Solid};

/// The corners of a box's faces. A corner's number has one bit for each axis, which is set on the far side.
const FACES: [[usize; 4]; 6] =
    [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];

/// The [`cuboid`](super::cuboid) whose face at the greatest Y is changed to cover `top_x` and `top_z`. Either range may
/// be a single number, which makes a ridge, and both make a pyramid.
///
/// ```
/// use brepwright::glam::dvec3;
/// use brepwright::make;
/// use brepwright::topo::{Face, Model};
///
/// let mut model = Model::new();
/// let ramp = make::wedge(&mut model, dvec3(4.0, 1.0, 2.0), (0.0, 0.0), (0.0, 2.0))?;
/// assert_eq!(model.subshapes::<Face>(&ramp)?.len(), 5);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// As [`cuboid`](super::cuboid), and if a range is not finite or runs backwards.
#[doc(alias = "BRepPrimAPI_MakeWedge")]
pub fn wedge(
    model: &mut Model,
    size: DVec3,
    top_x: impl Into<Interval>,
    top_z: impl Into<Interval>,
) -> Result<Solid> {
    wedge_with(model, size, top_x, top_z, &BlockOptions::default())
}

/// A [`wedge`] in any frame.
///
/// # Errors
/// As [`wedge`].
pub fn wedge_with(
    model: &mut Model,
    size: DVec3,
    top_x: impl Into<Interval>,
    top_z: impl Into<Interval>,
    options: &BlockOptions,
) -> Result<Solid> {
    let (top_x, top_z) = (top_x.into(), top_z.into());
    let points: [DVec3; 8] = std::array::from_fn(|corner| {
        let [x, y, z] = [0, 1, 2].map(|axis| (corner >> axis & 1) as f64);
        let local =
            if y == 0.0 { dvec3(x, y, z) * size } else { dvec3(top_x.at(x), size.y, top_z.at(z)) };
        options.frame.to_world(local)
    });
    let tolerance = block_tolerance(&options.frame, size)?.max(tolerance_among(points));
    let mut merged_bits = 0;
    for (argument, range, bit) in [("top's extent in X", top_x, 1), ("top's extent in Z", top_z, 4)]
    {
        [range.first, range.last].into_iter().try_for_each(|end| in_range(argument, end))?;
        require(range.length() >= 0.0, argument, "positive or zero", range.length())?;
        if range.length() == 0.0 {
            merged_bits |= bit;
        } else {
            stands_out(argument, range.length(), tolerance)?;
        }
    }
    let loops = FACES.map(|corners| {
        let corners =
            corners.map(|corner| if corner & 2 == 0 { corner } else { corner & !merged_bits });
        (0..4)
            .filter(|&at| corners[at] != corners[(at + 1) % 4])
            .map(|at| corners[at])
            .collect::<Vec<_>>()
    });
    let loops: Vec<_> =
        loops.iter().map(Vec::as_slice).filter(|corners| corners.len() > 2).collect();
    polyhedron_within(model, &points, &loops, tolerance)
}
