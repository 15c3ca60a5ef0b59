//! Polygons and triangulations that approximate edges and faces.

use glam::{DVec2, DVec3};

use super::error::{all_finite, count, finite, finite_points};
use super::{Error, Transform};

/// A polyline in space that approximates an edge.
#[doc(alias = "Poly_Polygon3D")]
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon3d {
    nodes: Vec<DVec3>,
    parameters: Option<Vec<f64>>,
    deflection: f64,
}

impl Polygon3d {
    /// The polygon through `nodes`, which lie at `parameters` on the edge's curve.
    ///
    /// # Errors
    /// If a number is not finite, or there is not one parameter for each node.
    pub fn new(
        nodes: Vec<DVec3>,
        parameters: Option<Vec<f64>>,
        deflection: f64,
    ) -> Result<Self, Error> {
        finite_points("node", &nodes)?;
        check_per_node("parameters", parameters.as_deref(), nodes.len(), |t| [t])?;
        Ok(Self { nodes, parameters, deflection: finite("deflection", deflection)? })
    }

    /// The polygon moved by a transformation that multiplies lengths by `size` and parameters by `parameter_scale`.
    pub(crate) fn transformed(
        &self,
        by: &Transform,
        size: f64,
        parameter_scale: f64,
    ) -> Result<Self, Error> {
        Self::new(
            self.nodes.iter().map(|&node| by.point(node)).collect(),
            self.parameters()
                .map(|parameters| parameters.iter().map(|t| t * parameter_scale).collect()),
            self.deflection * size,
        )
    }

    /// The points, in order.
    pub fn nodes(&self) -> &[DVec3] {
        &self.nodes
    }

    /// Each node's parameter on the edge's curve.
    pub fn parameters(&self) -> Option<&[f64]> {
        self.parameters.as_deref()
    }

    getters! {
        /// How far the polygon may be from the curve.
        deflection: f64,
    }
}

/// A path through the nodes of a [`Triangulation`] that approximates an edge.
#[doc(alias = "Poly_PolygonOnTriangulation")]
#[derive(Clone, Debug, PartialEq)]
pub struct PolygonOnTriangulation {
    nodes: Vec<u32>,
    parameters: Option<Vec<f64>>,
    deflection: f64,
}

impl PolygonOnTriangulation {
    /// The path through `nodes`, counted from 0, which lie at `parameters` on the edge's curve.
    ///
    /// # Errors
    /// If a number is not finite, or there is not one parameter for each node.
    pub fn new(
        nodes: Vec<u32>,
        parameters: Option<Vec<f64>>,
        deflection: f64,
    ) -> Result<Self, Error> {
        check_per_node("parameters", parameters.as_deref(), nodes.len(), |t| [t])?;
        Ok(Self { nodes, parameters, deflection: finite("deflection", deflection)? })
    }

    /// Indices into the triangulation's nodes, from 0. Nothing guarantees that it has so many.
    pub fn nodes(&self) -> &[u32] {
        &self.nodes
    }

    /// Each node's parameter on the edge's curve.
    pub fn parameters(&self) -> Option<&[f64]> {
        self.parameters.as_deref()
    }

    getters! {
        /// How far the polygon may be from the curve.
        deflection: f64,
    }
}

/// Triangles that approximate a face. They run counter-clockwise in (u, v), whatever the face's orientation.
#[doc(alias = "Poly_Triangulation")]
#[derive(Clone, Debug, PartialEq)]
pub struct Triangulation {
    nodes: Vec<DVec3>,
    uv: Option<Vec<DVec2>>,
    triangles: Vec<[u32; 3]>,
    normals: Option<Vec<[f32; 3]>>,
    deflection: f64,
}

impl Triangulation {
    /// The mesh of `triangles`, whose corners are indices into `nodes`, from 0.
    ///
    /// # Errors
    /// If a number is not finite, a corner is not a node, or `uv` or `normals` has not one entry for each node.
    pub fn new(
        nodes: Vec<DVec3>,
        uv: Option<Vec<DVec2>>,
        triangles: Vec<[u32; 3]>,
        normals: Option<Vec<[f32; 3]>>,
        deflection: f64,
    ) -> Result<Self, Error> {
        finite_points("node", &nodes)?;
        check_per_node("(u, v) pairs", uv.as_deref(), nodes.len(), |uv| uv.to_array())?;
        check_per_node("normals", normals.as_deref(), nodes.len(), |normal| normal.map(f64::from))?;
        let corners = triangles.as_flattened();
        if let Some(corner) = corners.iter().position(|&node| node as usize >= nodes.len()) {
            return Err(Error::NodeOutOfRange {
                triangle: corner / 3,
                node: corners[corner],
                nodes: nodes.len(),
            });
        }
        Ok(Self { nodes, uv, triangles, normals, deflection: finite("deflection", deflection)? })
    }

    /// The points.
    pub fn nodes(&self) -> &[DVec3] {
        &self.nodes
    }

    /// Each node's parameters on the face's surface.
    pub fn uv(&self) -> Option<&[DVec2]> {
        self.uv.as_deref()
    }

    /// Each triangle's corners, as indices into the nodes, from 0.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// Each node's normal, which need not have unit length.
    pub fn normals(&self) -> Option<&[[f32; 3]]> {
        self.normals.as_deref()
    }

    /// The mesh moved by a transformation that multiplies lengths by `size` and (u,v) points by `uv_scale`.
    pub(crate) fn transformed(
        &self,
        by: &Transform,
        size: f64,
        uv_scale: DVec2,
    ) -> Result<Self, Error> {
        // Normals follow the triangles' winding, which a mirror turns round.
        let normal = |normal: &[f32; 3]| {
            (by.vector(glam::Vec3::from(*normal).as_dvec3()) / by.scale()).as_vec3().to_array()
        };
        Self::new(
            self.nodes.iter().map(|&node| by.point(node)).collect(),
            self.uv().map(|uv| uv.iter().map(|&uv| uv * uv_scale).collect()),
            self.triangles.clone(),
            self.normals().map(|normals| normals.iter().map(normal).collect()),
            self.deflection * size,
        )
    }

    getters! {
        /// How far the triangles may be from the surface.
        deflection: f64,
    }
}

fn check_per_node<T: Copy, const N: usize>(
    argument: &'static str,
    values: Option<&[T]>,
    nodes: usize,
    numbers: impl Fn(T) -> [f64; N],
) -> Result<(), Error> {
    let Some(values) = values else { return Ok(()) };
    count(argument, values.len(), nodes)?;
    all_finite(argument, values.iter().flat_map(|&value| numbers(value)))
}
