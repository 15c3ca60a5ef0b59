//! Boxes, wedges, cylinders, cones, spheres and tori. All but the wedge have the topology and parametrisation that
//! OpenCASCADE gives them.

mod block;
mod round;
mod turned;
mod wedge;

pub use block::{BlockOptions, cuboid, cuboid_with};
pub use round::{
    RoundOptions, cone, cone_with, cylinder, cylinder_with, sphere, sphere_with, torus, torus_with,
};
pub use wedge::{wedge, wedge_with};
