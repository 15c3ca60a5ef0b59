//! Points, directions, placements and transformations.

use glam::{DAffine3, DVec3};

use super::context::Context;
use crate::geom::{Frame, Transform};
use crate::step::error::Result;
use crate::step::part21::{Blame, Entity, Field};

/// Coordinates in the plane are given z = 0.
fn coordinates(entity: Entity<'_>) -> Result<DVec3> {
    let (list, mut coordinates) = (entity.at(1).list()?, DVec3::ZERO);
    if !(2..=3).contains(&list.len()) {
        return Err(entity.at(1).is_not("two or three coordinates"));
    }
    for (index, coordinate) in list.enumerate() {
        coordinates[index] = coordinate.number()?;
    }
    Ok(coordinates)
}

/// A unit vector.
pub(super) fn direction(field: Field<'_>) -> Result<DVec3> {
    let entity = field.entity_of(&["DIRECTION"])?;
    coordinates(entity)?
        .try_normalize()
        .ok_or_else(|| entity.is_not("a direction that is not zero"))
}

fn optional_direction(field: Field<'_>) -> Result<Option<DVec3>> {
    field.given().map(direction).transpose()
}

/// The frame with the standard's defaults for axes that are not given.
fn frame(origin: DVec3, z: Option<DVec3>, x: Option<DVec3>) -> Result<Frame, crate::geom::Error> {
    let z = z.unwrap_or(DVec3::Z);
    let along = |x| Frame::from_z_and_x(origin, z, x);
    // Some systems write an X axis along Z where it does not matter, as on a plane.
    along(x.unwrap_or(DVec3::X)).or_else(|_| along(DVec3::X)).or_else(|_| along(DVec3::Y))
}

impl Context {
    pub fn length(self, field: Field<'_>) -> Result<f64> {
        Ok(field.number()? * self.length)
    }

    pub fn point(self, field: Field<'_>) -> Result<DVec3> {
        self.point_of(field.entity_of(&["CARTESIAN_POINT"])?)
    }

    pub fn point_of(self, entity: Entity<'_>) -> Result<DVec3> {
        crate::geom::finite_point("point", coordinates(entity)? * self.length).blame(entity)
    }

    /// A vector's unit direction and its length.
    pub fn vector(self, field: Field<'_>) -> Result<(DVec3, f64)> {
        let vector = field.entity_of(&["VECTOR"])?;
        let (direction, length) = (direction(vector.at(1))?, self.length(vector.at(2))?);
        Ok((if length < 0.0 { -direction } else { direction }, length.abs()))
    }

    pub fn frame(self, field: Field<'_>) -> Result<Frame> {
        let entity =
            field.entity_of(&["AXIS2_PLACEMENT_3D", "AXIS2_PLACEMENT_2D", "AXIS1_PLACEMENT"])?;
        let axis = |index| optional_direction(entity.at(index));
        let (z, x) = match entity.kind() {
            "AXIS2_PLACEMENT_3D" => (axis(2)?, axis(3)?),
            "AXIS2_PLACEMENT_2D" => (None, axis(2)?),
            _ => (axis(2)?, None),
        };
        frame(self.point(entity.at(1))?, z, x).blame(entity)
    }

    /// What takes the world's axes to a placement, or what a transformation operator does.
    pub fn transform(self, field: Field<'_>) -> Result<Transform> {
        let entity = field.entity()?;
        if entity.kind() != "CARTESIAN_TRANSFORMATION_OPERATOR_3D" {
            let frame = self.frame(field)?;
            let [x, y, z] = frame.axes();
            return Transform::from_affine(DAffine3::from_cols(x, y, z, frame.origin()))
                .blame(entity);
        }
        // The editions of the schemas differ in how many names come first.
        let at = |index| entity.at(entity.fields().len().saturating_sub(5) + index);
        let axis = |index| optional_direction(at(index));
        let frame = frame(self.point(at(2))?, axis(4)?, axis(0)?).blame(entity)?;
        let scale = at(3).given().map_or(Ok(1.0), Field::number)?;
        let [x, y, z] = frame.axes().map(|axis| axis * scale);
        let is_mirror = axis(1)?.is_some_and(|given| given.dot(frame.y()) < 0.0);
        let y = if is_mirror { -y } else { y };
        // The standard has no negative scale. OpenCASCADE writes a mirror as one, which turns the origin too.
        Transform::from_affine(DAffine3::from_cols(x, y, z, frame.origin() * scale.signum()))
            .blame(entity)
    }
}
