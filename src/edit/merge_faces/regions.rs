//! Which faces become one: region growing from a seed face, across the edges that only part two faces of one shell.
//!
//! Every face is measured against the seed's surface, not its neighbour's, so small steps cannot add up.

use glam::DVec3;
use smallvec::SmallVec;

use super::join::Join;
use super::surface::SeedSurface;
use crate::algo::Incidence;
use crate::edit::Result;
use crate::edit::face_samples::normal;
use crate::topo::{
    ChildList, Data, Edge, Face, FaceData, Kind, Model, Orientation, Shape, ShapeMap, Vertex,
};
use crate::{measure, parallel};

/// The cosine of the angle by which neighbours on one surface may seem to differ, as slivers from a mesh do.
const LEAST_COSINE: f64 = 0.99;

/// The shells or compounds that hold a face, by number, and how.
type Owners = SmallVec<[(usize, Orientation); 1]>;

/// A face across an edge, and whether the two disagree on the outside when both are forward.
#[derive(Clone, Copy)]
struct Neighbour {
    face: usize,
    is_flipped: bool,
}

pub(super) fn find(model: &mut Model, body: &Shape, tolerance: f64) -> Result<Vec<Join>> {
    let (faces, owners) = owned_faces(model, body)?;
    let incidence = Incidence::of(model, &faces)?;
    let neighbours = tangent_neighbours(model, &faces, &owners, &incidence);
    let mut region_of = vec![None; faces.len()];
    let mut regions = Vec::new();
    let numbers = Vec::from_iter(0..faces.len());
    let areas = parallel::map(&numbers, |&face| {
        (!neighbours[face].is_empty()).then(|| measure::area(model, &faces[face]).ok())?
    });
    for seed in seeds(model, &faces, &areas) {
        if region_of[seed].is_some() {
            continue;
        }
        let mut surface = SeedSurface::new(model, &faces[seed], tolerance);
        let mut members = vec![Neighbour { face: seed, is_flipped: false }];
        region_of[seed] = Some(regions.len());
        let mut next = 0;
        while let Some(&member) = members.get(next) {
            for &Neighbour { face, is_flipped } in &neighbours[member.face] {
                if region_of[face].is_none() && surface.admits(&faces[face])? {
                    region_of[face] = Some(regions.len());
                    members.push(Neighbour { face, is_flipped: is_flipped != member.is_flipped });
                }
            }
            next += 1;
        }
        if members.len() > 1 {
            regions.push((members, surface.into_choice()?));
        } else {
            // A later seed may have more of the surface.
            region_of[seed] = None;
        }
    }

    let mut joins = Vec::with_capacity(regions.len());
    for (region, (members, choice)) in regions.into_iter().enumerate() {
        let matching = |member: &Neighbour| {
            let face = &faces[member.face];
            if member.is_flipped != choice.is_reversed { face.reversed() } else { face.clone() }
        };
        let old = Vec::from_iter(members.iter().map(matching));
        let is_inside = |edge: &Edge| {
            // A degenerated edge is not listed. It is made anew where the merged face needs one, as a seam is.
            incidence.edges.get(&edge.forward()).is_none_or(|coedges| {
                coedges.len() == 2
                    && coedges.iter().all(|coedge| region_of[coedge.face] == Some(region))
            })
        };
        let surface = Some(choice.placed(model));
        let (children, tolerance) = boundary(model, &old, is_inside)?;
        let data = FaceData { tolerance, natural_restriction: false, surface, triangulation: None };
        joins.push(Join {
            new: model.assemble_new(Kind::Face, Data::Face(data), children)?,
            faces: old.iter().map(Face::forward).collect(),
            old: old.into_iter().map(Shape::from).collect(),
            area: members.iter().map(|member| areas[member.face]).sum(),
            vertex_tolerance: 0.0,
        });
    }
    Ok(joins)
}

/// The distinct forward faces, and what holds each.
fn owned_faces(model: &Model, body: &Shape) -> Result<(Vec<Face>, Vec<Owners>)> {
    let mut owners = ShapeMap::<Owners>::default();
    let (mut walk, mut seen) = (model.walk(body)?, ShapeMap::<()>::default());
    while let Some(owner) = walk.next() {
        if owner.kind() < Kind::Face && seen.insert(&owner) {
            for face in model.children(&owner.forward())?.filter(|child| child.kind() == Kind::Face)
            {
                owners.entry(&face.forward()).push((seen.len(), face.orientation()));
            }
            walk.descend(owner);
        }
    }
    let faces = owners.shapes().iter().map(Shape::cast).collect::<Result<_, _>>()?;
    Ok((faces, owners.values().to_vec()))
}

/// For each face, those that it could be merged with if they lie on its surface.
fn tangent_neighbours(
    model: &Model,
    faces: &[Face],
    owners: &[Owners],
    incidence: &Incidence,
) -> Vec<SmallVec<[Neighbour; 3]>> {
    let edges =
        Vec::from_iter(incidence.edges.iter().filter(|(edge, _)| !incidence.inner.contains(*edge)));
    let pairs = parallel::filter_map(&edges, |&(edge, coedges)| {
        let [a, b] = coedges[..] else { return None };
        let is_flipped = a.clashes_with(b);
        let matching = |&(owner, way): &(usize, Orientation)| {
            (owner, if is_flipped { way.reversed() } else { way })
        };
        let are_held_alike = owners[a.face].iter().map(matching).eq(owners[b.face].iter().copied());
        if a.face == b.face || !are_held_alike {
            return None;
        }
        let [first, second] = [a, b].map(|coedge| {
            normal_beside(model, &edge.oriented(coedge.orientation), &faces[coedge.face])
        });
        let cosine = first?.dot(second?) * if is_flipped { -1.0 } else { 1.0 };
        (cosine >= LEAST_COSINE).then_some((a.face, b.face, is_flipped))
    });
    let mut neighbours = vec![SmallVec::new(); faces.len()];
    for (a, b, is_flipped) in pairs {
        neighbours[a].push(Neighbour { face: b, is_flipped });
        neighbours[b].push(Neighbour { face: a, is_flipped });
    }
    neighbours
}

/// `None` where the face has no surface or no pcurve, and so cannot be merged.
fn normal_beside(model: &Model, edge: &Edge, face: &Face) -> Option<DVec3> {
    /// Off the middle, where symmetric faces have their poles.
    const ALONG_EDGE: f64 = 0.43;
    let (surface, pcurve) = (model.surface(face).ok()??, model.pcurve(edge, face).ok()??);
    Some(normal(&surface, pcurve.point(pcurve.range().at(ALONG_EDGE))))
}

/// The faces whose area is given: those on elementary surfaces first, and of those the largest, which fix their
/// surface best.
fn seeds(model: &Model, faces: &[Face], areas: &[Option<f64>]) -> Vec<usize> {
    let mut ranked = Vec::from_iter(areas.iter().enumerate().filter_map(|(index, &area)| {
        let is_free_form = model.surface(&faces[index]).ok()??.stored_geometry().frame().is_none();
        Some((is_free_form, area?, index))
    }));
    ranked.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
    ranked.into_iter().map(|(.., index)| index).collect()
}

/// One wire of all the edges that are not inside the region, in no order; the faces' own vertices; and their least
/// tolerance, which none of those edges is below.
fn boundary(
    model: &mut Model,
    faces: &[Face],
    is_inside: impl Fn(&Edge) -> bool,
) -> Result<(ChildList, f64)> {
    let (mut edges, mut children, mut tolerance) = (Vec::new(), ChildList::new(), f64::INFINITY);
    for face in faces {
        tolerance = tolerance.min(model.tolerance(face)?);
        children.extend(model.children(face)?.filter(|child| child.cast::<Vertex>().is_ok()));
        let kept = model
            .explore::<Edge>(face)?
            .filter(|edge| !edge.orientation().is_boundary() || !is_inside(edge));
        edges.extend(kept.map(Shape::from));
    }
    if !edges.is_empty() {
        children.insert(0, model.group(Kind::Wire, edges)?);
    }
    Ok((children, tolerance))
}
