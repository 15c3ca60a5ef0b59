//! A face's mesh as it is seen from outside: placed, welded to its neighbours, and facing outwards.

use glam::{DVec3, Vec3};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Result;
use super::rounding::Rounding;
use super::weld::Welder;
use crate::geom::Triangulation;
use crate::parallel;
use crate::topo::{Face, Model};

#[derive(Default)]
pub(super) struct FaceMesh {
    pub points: Vec<DVec3>,
    /// A unit vector for each point, or none if they were not asked for.
    pub normals: Vec<Vec3>,
    pub triangles: Vec<[u32; 3]>,
}

/// Makes the meshes of faces that lie in one frame.
pub(super) struct FaceMeshes<'m> {
    model: &'m Model,
    welder: Welder,
    shading: Option<Shading>,
}

/// The normals of each face TShape, computed once however often it is placed.
struct Shading {
    faces: IndexSet<Face, FxBuildHasher>,
    normals: Vec<Option<Vec<DVec3>>>,
}

impl<'m> FaceMeshes<'m> {
    pub fn without_normals(model: &'m Model) -> Self {
        Self { model, welder: Welder::default(), shading: None }
    }

    pub fn with_normals<'f>(
        model: &'m Model,
        faces: impl IntoIterator<Item = &'f Face>,
    ) -> Result<Self> {
        let faces: IndexSet<Face, _> =
            faces.into_iter().map(|face| face.bare().cast()).collect::<Result<_, _>>()?;
        let normals = parallel::map(&Vec::from_iter(&faces), |face| node_normals(model, face));
        let normals = normals.into_iter().collect::<Result<_>>()?;
        Ok(Self { shading: Some(Shading { faces, normals }), ..Self::without_normals(model) })
    }

    /// Later faces are then not welded to earlier ones.
    pub fn forget_neighbours(&mut self) {
        self.welder = Welder::default();
    }

    /// The mesh of a face, which is empty if it has none.
    fn of(&mut self, face: &Face) -> Result<FaceMesh> {
        let Some(mesh) = self.model.triangulation(face)? else { return Ok(FaceMesh::default()) };
        let (mesh, location) = (mesh.stored_geometry(), face.location());
        let mut placed = FaceMesh {
            points: mesh.nodes().iter().map(|&node| location.point(node)).collect(),
            normals: Vec::new(),
            triangles: mesh.triangles().to_vec(),
        };
        self.welder.weld(self.model, face, &mut placed.points)?;
        if face.is_reversed() != location.transform().is_mirror() {
            placed.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        }
        let Some(shading) = &self.shading else { return Ok(placed) };
        let index = shading.faces.get_index_of(&face.bare().cast::<Face>()?);
        let Some(normals) = index.and_then(|index| shading.normals[index].as_ref()) else {
            return Ok(placed.faceted());
        };
        let sign = if face.is_reversed() { -1.0 } else { 1.0 };
        placed.normals = normals.iter().map(|&n| unit(location.vector(n * sign))).collect();
        Ok(placed)
    }

    /// The mesh of a face, with both sides if the face does not bound its solid, so that it encloses no volume.
    pub fn sides_of(&mut self, face: &Face) -> Result<FaceMesh> {
        let mut placed = self.of(face)?;
        if !face.orientation().is_boundary() {
            let count = placed.points.len() as u32;
            let back = placed.triangles.iter().map(|&[a, b, c]| [a + count, c + count, b + count]);
            placed.triangles.extend(back.collect::<Vec<_>>());
            placed.normals.extend(placed.normals.iter().map(|&n| -n).collect::<Vec<_>>());
            placed.points.extend_from_within(..);
        }
        Ok(placed)
    }
}

impl FaceMesh {
    /// The points as the file will have them. Triangles that then have two corners in one place are dropped.
    pub fn round(&mut self, rounding: &mut Rounding) -> Result<Vec<DVec3>> {
        let points = rounding.apply(&self.points)?;
        self.triangles.retain(|triangle| {
            let [a, b, c] = triangle.map(|node| points[node as usize]);
            a != b && b != c && c != a
        });
        Ok(points)
    }

    /// Each triangle with corners and a normal of its own.
    fn faceted(&self) -> Self {
        let mut facets = Self::default();
        for triangle in &self.triangles {
            let next = facets.points.len() as u32;
            facets.points.extend(triangle.map(|node| self.points[node as usize]));
            facets.normals.extend([unit(area_vector(&self.points, *triangle)); 3]);
            facets.triangles.push([next, next + 1, next + 2]);
        }
        facets
    }
}

pub(super) fn area_vector(points: &[DVec3], triangle: [u32; 3]) -> DVec3 {
    let [a, b, c] = triangle.map(|node| points[node as usize]);
    (b - a).cross(c - a)
}

pub(super) fn unit(vector: DVec3) -> Vec3 {
    vector.normalize_or(DVec3::Z).as_vec3() + Vec3::ZERO
}

/// The normal at each node of an unplaced, forward face; `None` if nothing says that its mesh is smooth.
fn node_normals(model: &Model, face: &Face) -> Result<Option<Vec<DVec3>>> {
    let Some(mesh) = model.triangulation(face)?.map(|mesh| mesh.stored_geometry()) else {
        return Ok(None);
    };
    let has_surface = model.face_data(face)?.surface.is_some();
    if !has_surface && mesh.normals().is_none() {
        return Ok(None);
    }
    let mut normals = averaged_normals(mesh);
    for (node, normal) in normals.iter_mut().enumerate() {
        let exact = match mesh.uv().filter(|_| has_surface) {
            Some(uv) => model.normal(face, uv[node])?,
            None => mesh.normals().and_then(|all| Vec3::from(all[node]).as_dvec3().try_normalize()),
        };
        // At a singular point, the surface can answer for its other sheet.
        *normal = exact.filter(|exact| exact.dot(*normal) >= 0.0).unwrap_or(*normal);
    }
    Ok(Some(normals))
}

fn averaged_normals(mesh: &Triangulation) -> Vec<DVec3> {
    let mut normals = vec![DVec3::ZERO; mesh.nodes().len()];
    for &triangle in mesh.triangles() {
        let area = area_vector(mesh.nodes(), triangle);
        triangle.iter().for_each(|&node| normals[node as usize] += area);
    }
    normals
}
