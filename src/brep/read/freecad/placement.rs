//! FreeCAD's placements and scales as locations.

use glam::{DAffine3, DMat4, DQuat, DVec3};

use super::archive::{Archive, damaged};
use super::objects::{Link, Placement};
use crate::brep::Problem;
use crate::geom::Transform;
use crate::topo::Location;

const NO_PLACEMENT: Placement = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0];

/// `None` unless the map is a similarity.
fn location(map: DAffine3) -> Option<Location> {
    if map == DAffine3::IDENTITY {
        return Some(Location::IDENTITY);
    }
    let [x, y, z, _] = DMat4::from(map).transpose().to_cols_array_2d();
    Transform::from_rows([x, y, z]).ok().map(Location::new)
}

pub(super) fn placed(placement: Option<Placement>) -> Result<Location, Problem> {
    let [x, y, z, rotation @ ..] = placement.unwrap_or(NO_PLACEMENT);
    let rotation = DQuat::from_array(rotation);
    let map = DAffine3::from_rotation_translation(rotation / rotation.length(), [x, y, z].into());
    location(map).ok_or_else(|| damaged("a placement is no rigid motion"))
}

/// `None` for unequal scales, which no location can hold.
pub(super) fn scaled(scale: Option<DVec3>) -> Option<Location> {
    location(DAffine3::from_scale(scale.unwrap_or(DVec3::ONE)))
}

pub(super) fn is_rigid(location: &Location) -> bool {
    !location.transform().is_mirror() && location.scale().is_none()
}

/// The placements and scales of an array whose elements are no objects.
pub(super) struct Elements {
    placements: Vec<Placement>,
    scales: Vec<[f64; 3]>,
}

impl Elements {
    pub fn read(archive: &mut Archive, link: &Link) -> Result<Self, Problem> {
        let (placements, scales) = (list(archive, &link.placements)?, list(archive, &link.scales)?);
        Ok(Self { placements, scales })
    }

    pub fn len(&self) -> usize {
        self.placements.len().max(self.scales.len())
    }

    /// Where an element is; `None` if its scales are unequal. One beyond the lists is not moved.
    pub fn location(&self, index: usize) -> Result<Option<Location>, Problem> {
        let placement = placed(self.placements.get(index).copied())?;
        Ok(scaled(self.scales.get(index).copied().map(DVec3::from))
            .map(|scale| &placement * &scale))
    }
}

/// A member that holds a 32-bit count, and then so many items of `N` little-endian doubles.
fn list<const N: usize>(archive: &mut Archive, member: &str) -> Result<Vec<[f64; N]>, Problem> {
    if member.is_empty() {
        return Ok(Vec::new());
    }
    let bytes = archive.unpack(member)?;
    let items = bytes.split_first_chunk().and_then(|(count, rest)| {
        let (items, _) = rest.as_chunks::<8>().0.as_chunks::<N>();
        items.get(..u32::from_le_bytes(*count) as usize)
    });
    let items = items.ok_or_else(|| damaged(format_args!("{member}: the list is cut off")))?;
    Ok(items.iter().map(|item| item.map(f64::from_le_bytes)).collect())
}
