//! Completing faces that have only their real boundaries: pcurves, seams, degenerated edges and tolerances.
//!
//! Each face is worked out alone, in the frame of its surface. Its edges get pcurves ([`read`]) and are chained into
//! loops on the surface ([`chain`], [`loops`]). The loops are sorted into regions ([`region`]), and seams cut each region open
//! until it lies flat in the (u,v) plane ([`seam`]). The result is measured ([`plan`]). Then the plans of all the faces
//! are merged and applied in one rebuild ([`apply`]).

mod apply;
mod boundary;
mod chain;
mod contact;
mod edge_edit;
mod loops;
mod plan;
mod read;
mod region;
mod seam;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use self::boundary::Boundary;
use self::plan::Plan;
use crate::topo::{self, Edge, Face, Images, Inventory, Model, Shape};
use crate::{geom, parallel};

/// How to complete faces.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Completion {
    /// A face is refused if one of its edges or vertices would need more.
    pub max_tolerance: f64,
    /// Whether the loops' directions are trusted, so that a face becomes one face for each region that they bound.
    /// Otherwise a face is one region, and loops that run against that are reversed.
    pub several_regions: bool,
}

/// What a face was given.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Additions {
    pub pcurves: usize,
    /// Stored pcurves that were moved by whole periods.
    pub shifted: usize,
    pub seams: usize,
    pub degenerated: usize,
    pub cuts: usize,
    /// Loops that were reversed, whole or in part.
    pub rewound: usize,
    /// How many faces it became.
    pub regions: usize,
    /// Whether a closed surface gave way to its periodic form, because the face lies across the closure.
    pub made_periodic: bool,
    /// Whether its wires are new.
    pub rechained: bool,
    /// The widest gap that a tolerance had to be raised for.
    pub gap: Option<f64>,
}

/// Why a face cannot be completed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Incomplete {
    #[error("it has no surface")]
    NoSurface,
    #[error("one of its edges has no curve, or lacks an end")]
    UnusableEdge(Edge),
    #[error("a location within it scales")]
    Scaled,
    #[error("its edges do not form closed loops")]
    Open,
    #[error("its boundary closes in space but not on the surface")]
    Gap,
    #[error("its boundary encloses no bounded part of the surface")]
    Unbounded,
    #[error("its loops bound more than one region")]
    SeveralRegions,
    #[error("no seam can be laid across it")]
    NoSeam,
    #[error("its boundary is up to {0:.3e} away from its surface")]
    TooFar(f64),
    #[error(transparent)]
    Geometry(#[from] geom::Error),
    #[error(transparent)]
    Topology(#[from] topo::Error),
}

type Result<T, E = Incomplete> = std::result::Result<T, E>;

/// The root, rebuilt around its completed faces.
pub(crate) struct Completed {
    pub shape: Shape,
    /// For [`History::between`](crate::topo::History).
    pub images: Images,
    /// For each face that was given. One that was refused is as it was, but for edges that it shares.
    pub outcomes: Vec<Result<Additions>>,
}

/// Completes these faces of the inventory's root, in all their instances.
///
/// The material lies to the left of the edges of the forward face, which may be stored in any order, with several
/// loops to a wire. Stored pcurves that have their curve's range are trusted, up to whole periods. A vertex of the face
/// that lies on a pole becomes the pole's vertex. A face whose wires change loses its mesh.
pub(crate) fn complete_faces(
    model: &mut Model,
    inventory: &mut Inventory,
    faces: &[Face],
    completion: &Completion,
) -> topo::Result<Completed> {
    let mut distinct = IndexMap::<_, Face, FxBuildHasher>::default();
    for face in faces {
        model.tshape(face)?;
        distinct.insert(face.key(), face.bare().cast()?);
    }
    let bare: Vec<Face> = distinct.values().cloned().collect();
    let plans = parallel::map(&bare, |face| plan_face(model, face, completion));
    let outcome = |face: &Face| {
        let plan = distinct.get_index_of(&face.key()).map(|index| &plans[index])?;
        Some(plan.as_ref().map(|plan| plan.additions).map_err(Clone::clone))
    };
    let outcomes = faces.iter().filter_map(outcome).collect();
    let substitutions =
        apply::substitutions(model, inventory, plans.into_iter().flatten().collect())?;
    let (shape, images) = model.rebuild(inventory, substitutions)?;
    Ok(Completed { shape, images, outcomes })
}

fn plan_face(model: &Model, face: &Face, completion: &Completion) -> Result<Plan> {
    let surface = model.surface(face)?.ok_or(Incomplete::NoSurface)?;
    let mut boundary = Boundary::read(model, face, &surface)?;
    let loops = boundary.loops(completion.several_regions)?;
    let regions = if completion.several_regions {
        boundary.regions(loops)
    } else {
        vec![boundary.wound_as_one_region(loops)?]
    };
    let flat = regions.into_iter().map(|region| boundary.cut_open(region));
    let flat = flat.collect::<Result<Vec<_>>>()?;
    boundary.into_plan(face, flat, completion.max_tolerance)
}
