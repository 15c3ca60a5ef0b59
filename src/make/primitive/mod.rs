//! Boxes, cylinders, cones, spheres and tori, with the topology and parametrisation that OpenCASCADE gives them.

mod block;
mod round;
mod turned;

pub use block::{BlockOptions, cuboid, cuboid_with};
pub use round::{
    RoundOptions, cone, cone_with, cylinder, cylinder_with, sphere, sphere_with, torus, torus_with,
};
