//! Finding the faces of different solids that lie against each other, by sampling each on the other.

use glam::DVec3;

use super::rim::Rim;
use crate::algo::FaceDomain;
use crate::algo::containment::Containment;
use crate::edit::{Result, face_samples};
use crate::geom::BoxTree;
use crate::measure::PreparedFace;
use crate::parallel;
use crate::topo::{Edge, Face, Model, Shape, ShapeMap, Solid};

/// How many points of each edge show that it runs along the other face's boundary, at least.
const ALONG_BOUNDARY: usize = 3;

/// How many points of each edge are tried for lying inside the other face, where the two do not coincide.
const ACROSS_FACE: usize = 48;

/// The cosine of the angle between the outward normals of faces that lie against each other, at most.
const OPPOSED: f64 = -0.9999;

/// Two faces that coincide, each oriented as its solid has it.
pub(super) struct Contact {
    pub faces: [Face; 2],
    /// How far apart they may be.
    pub reach: f64,
}

struct SolidFace<'m> {
    face: Face,
    solid: usize,
    domain: FaceDomain<'m>,
    prepared: PreparedFace<'m>,
    rim: Rim<'m>,
    /// Points inside it.
    inside: Vec<DVec3>,
    /// The largest of its edges' tolerances.
    tolerance: f64,
}

/// The faces that coincide, and those that overlap in part.
pub(super) fn find(
    model: &Model,
    shape: &Shape,
    tolerance: f64,
) -> Result<(Vec<Contact>, Vec<[Face; 2]>)> {
    let faces = outer_faces(model, shape)?;
    let faces = parallel::map(&faces, |(face, solid)| SolidFace::new(model, face, *solid));
    let faces: Vec<_> = faces.into_iter().filter_map(Result::transpose).collect::<Result<_>>()?;
    let indices = Vec::from_iter(0..faces.len());
    let tree = BoxTree::new(indices.clone(), |&index| faces[index].prepared.bounds);
    let found = parallel::map(&indices, |&index| {
        let this = &faces[index];
        let near = tree.overlapping(this.prepared.bounds.padded(tolerance)).copied();
        let mut near = Vec::from_iter(near.filter(|&other| faces[other].solid > this.solid));
        near.sort_unstable();
        Vec::from_iter(near.into_iter().filter_map(|other| {
            let reach = tolerance.max(this.tolerance + faces[other].tolerance);
            Some(([index, other], this.contact_with(&faces[other], reach)?, reach))
        }))
    });
    let (mut contacts, mut overlaps, mut is_taken) =
        (Vec::new(), Vec::new(), vec![false; faces.len()]);
    for (pair, is_whole, reach) in found.into_iter().flatten() {
        let faces = pair.map(|index| faces[index].face.clone());
        if is_whole && pair.iter().all(|&index| !is_taken[index]) {
            pair.into_iter().for_each(|index| is_taken[index] = true);
            contacts.push(Contact { faces, reach });
        } else {
            overlaps.push(faces);
        }
    }
    Ok((contacts, overlaps))
}

/// The faces that bound just one solid, with its number; none unless there are several solids.
fn outer_faces(model: &Model, shape: &Shape) -> Result<Vec<(Face, usize)>> {
    let solids = model.subshapes::<Solid>(shape)?;
    let mut uses = ShapeMap::<(usize, usize)>::default();
    for (number, solid) in solids.iter().enumerate().filter(|_| solids.len() > 1) {
        for face in model.explore::<Face>(solid)?.filter(|face| face.orientation().is_boundary()) {
            let (count, solid) = uses.entry(&face);
            (*count, *solid) = (*count + 1, number);
        }
    }
    let single = uses.iter().filter(|(_, (count, _))| *count == 1);
    single.map(|(face, &(_, solid))| Ok((face.cast()?, solid))).collect()
}

impl<'m> SolidFace<'m> {
    /// `None` for a face without a surface or without bounds.
    fn new(model: &'m Model, face: &Face, solid: usize) -> Result<Option<Self>> {
        let forward = face.forward();
        let domain = FaceDomain::new(model, &forward)?.filter(FaceDomain::is_bounded);
        let Some((domain, prepared)) = domain.zip(PreparedFace::new(model, &forward)?) else {
            return Ok(None);
        };
        let mut tolerance = model.tolerance(face)?;
        for edge in model.explore::<Edge>(face)? {
            tolerance = tolerance.max(model.tolerance(&edge)?);
        }
        let inside = face_samples::inside(&domain)
            .into_iter()
            .map(|uv| domain.surface().point(uv))
            .collect();
        let rim = Rim::of(model, &forward)?;
        Ok(Some(Self { face: face.clone(), solid, domain, prepared, rim, inside, tolerance }))
    }

    /// The normal that leads out of the solid, where the face is nearest to a point.
    fn outward(&self, point: DVec3) -> DVec3 {
        let (surface, [low, high]) = (self.domain.surface(), self.domain.bounds());
        let local = surface.location().transform().inverse().point(point);
        let uv =
            surface.stored_geometry().closest(local, low.x..=high.x, low.y..=high.y).parameter();
        face_samples::normal(surface, uv) * if self.face.is_reversed() { -1.0 } else { 1.0 }
    }

    /// Whether two faces that lie against each other do so all over; `None` if they do nowhere.
    fn contact_with(&self, other: &Self, reach: f64) -> Option<bool> {
        let are_opposed = |point| self.outward(point).dot(other.outward(point)) <= OPPOSED;
        if self.lies_within(other, reach) && other.lies_within(self, reach) {
            return are_opposed(*self.inside.first()?).then_some(true);
        }
        // Planes that are not opposed anywhere are told at once, and are the most common neighbours.
        let are_planes = [self, other]
            .map(|this| this.domain.surface().stored_geometry().plane_frame().is_some());
        if are_planes == [true; 2] && !are_opposed(*self.inside.first()?) {
            return None;
        }
        let is_covered = |this: &Self, by: &Self| {
            let bounds = by.prepared.bounds.padded(reach);
            let points = this.inside.iter().copied().chain(this.rim.points(ACROSS_FACE));
            // One point in common may be a mere tangency.
            let mut common = points.filter(|&point| {
                bounds.contains(point)
                    && by.prepared.locate(point, reach) == Containment::Inside
                    && are_opposed(point)
            });
            common.nth(1).is_some()
        };
        (is_covered(self, other) || is_covered(other, self)).then_some(false)
    }

    fn lies_within(&self, other: &Self, reach: f64) -> bool {
        self.rim.points(ALONG_BOUNDARY).all(|point| other.rim.nearest(point, reach).is_some())
            && self
                .inside
                .iter()
                .all(|&point| other.prepared.locate(point, reach) != Containment::Outside)
    }
}
