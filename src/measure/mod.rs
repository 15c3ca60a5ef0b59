//! Sizes, bounds, boundaries, and inside or outside, from the exact geometry.
//!
//! | To find | Use |
//! |---|---|
//! | A size | [`length`], [`area`], [`volume`] |
//! | Its centre and inertia too | [`length_properties`], [`area_properties`], [`volume_properties`] |
//! | The tight box | [`bounds()`] |
//! | Whether a point is inside | [`Classifier`], [`classify_on_face`] |
//! | Holes and handles | [`free_boundaries`], [`euler_characteristic`], [`genus`] |
//! | A face, edge or vertex without its number | [`select()`] |
//!
//! Measuring what is unbounded is an [error](Error::Unbounded). Where there is nothing to measure, a size is 0, and
//! properties and bounds are `None`.
//!
//! ```
//! use brepwright::measure::{self, Classifier, Containment};
//! use brepwright::{glam::dvec3, make, topo::Model};
//!
//! let mut model = Model::new();
//! let can = make::cylinder(&mut model, 10.0, 20.0)?;
//! let solid = measure::volume_properties(&model, &can)?.ok_or("no solid")?;
//! assert!((solid.mass() - 2000.0 * std::f64::consts::PI).abs() < 1e-9);
//! assert!(solid.centre().abs_diff_eq(dvec3(0.0, 0.0, 10.0), 1e-9));
//!
//! let classifier = Classifier::new(&model, &can)?;
//! assert_eq!(classifier.classify(dvec3(7.0, 7.0, 1.0), 1e-7), Containment::Inside);
//! assert_eq!(classifier.classify(dvec3(6.0, 8.0, 1.0), 1e-7), Containment::OnBoundary);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod classifier;
mod element;
mod error;
mod euler;
mod extent;
mod fans;
mod free;
mod green;
mod mass;
mod moments;
mod path;
mod prepared_face;
mod select;

pub use crate::algo::containment::Containment;
pub use crate::geom::bounds::Bounds;
pub use classifier::{Classifier, classify_on_face};
pub use error::Error;
pub use euler::{euler_characteristic, genus};
pub use extent::bounds;
pub use free::{FreeBoundary, free_boundaries};
pub use mass::{
    MassProperties, area, area_properties, length, length_properties, volume, volume_properties,
};
pub use select::{Selection, select};

pub(crate) use error::if_bounded;
pub(crate) use extent::LooseBounds;
pub(crate) use mass::{enclosed_volume, is_inside_out};
#[cfg(feature = "export")]
pub(crate) use path::polyline;
pub(crate) use prepared_face::PreparedFace;

type Result<T, E = Error> = std::result::Result<T, E>;
