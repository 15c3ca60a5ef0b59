//! Tests of frames, transforms, curves, surfaces and meshes.

mod closest;
mod constraints;
mod derivatives;
mod images;
mod intersections;
mod occt;
mod projection;
mod records;
mod splines;
mod support;
mod transforms;
