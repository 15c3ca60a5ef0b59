//! New vertices, edges and faces, and how they are built into a shape.

use glam::DVec3;
use rustc_hash::FxHashSet;

use super::verify::verify;
use super::{Adjacency, Attempt, Failure, Growth, Support};
use crate::algo::{self, Completion};
use crate::edit::Edited;
use crate::edit::regroup::separate_solids;
use crate::edit::remove::rebuild_without;
use crate::geom::bounds::Bounds;
use crate::geom::intersect::Branch;
use crate::geom::{CONFUSION, Curve, Interval};
use crate::topo::{
    Data, Edge, Face, FaceData, Flag, Images, Inventory, Kind, Location, Model, Shape,
    Substitutions, Vertex, Wire,
};

/// The fewest parts that a new edge is sampled in.
const PARTS: usize = 8;

/// How many times the tolerance of an old edge of the changed faces a gap may be.
const REMEASURED: f64 = 2.0;

#[derive(Clone, Debug)]
pub(in crate::edit) struct DraftVertex {
    pub point: DVec3,
    pub replaces: Vec<Vertex>,
}

/// Where a new edge starts or ends.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::edit) enum End {
    Old(Vertex),
    /// In [`Draft::vertices`].
    New(usize),
}

#[derive(Clone, Debug)]
pub(in crate::edit) struct DraftEdge {
    pub curve: Curve,
    /// From its start to its end, so falling if it runs against its curve.
    pub run: Interval,
    pub ends: [End; 2],
    /// The faces on its left and its right; none at the border of a sheet.
    pub sides: [Option<usize>; 2],
    /// Each oriented to run the same way.
    pub replaces: Vec<Edge>,
    /// Points of the stretches that it adds to those, however short they are.
    pub gains: Vec<DVec3>,
}

impl DraftEdge {
    pub fn along(
        branch: &Branch<'_>,
        run: Interval,
        ends: [End; 2],
        sides: [Option<usize>; 2],
        replaces: Vec<Edge>,
    ) -> Attempt<Self> {
        let (curve, _) = branch.curve(run.sorted())?;
        Ok(Self { curve, run, ends, sides, replaces, gains: Vec::new() })
    }

    pub fn points(&self) -> impl Iterator<Item = DVec3> {
        let parts = PARTS.max(self.curve.breaks(self.run.sorted()).len());
        self.run.steps(parts).map(|t| self.curve.point(t)).chain(self.gains.iter().copied())
    }
}

/// Old faces that become one, or one for each region that their edges bound.
#[derive(Clone, Debug)]
pub(in crate::edit) struct DraftFace {
    /// By number. The support is that of the first.
    pub members: Vec<usize>,
    pub support: Support,
    /// Whether it may close over a pole or around its surface, where its edges do not show how much surface it needs.
    pub closes: bool,
}

/// A change to a shape, whose faces are numbered by an [`Adjacency`].
#[derive(Clone, Debug, Default)]
pub(in crate::edit) struct Draft {
    pub vertices: Vec<DraftVertex>,
    pub edges: Vec<DraftEdge>,
    /// Every face that gains or loses an edge, once.
    pub faces: Vec<DraftFace>,
    /// Forward edges that go, besides those that are replaced.
    pub dropped: Vec<Edge>,
    pub removed: Vec<usize>,
    /// Boxes around all that changes.
    pub regions: Vec<Bounds>,
    /// The largest gap that the new faces may have.
    pub tolerance: f64,
}

/// Makes the shapes of a draft.
struct Maker<'a> {
    model: &'a mut Model,
    adjacency: &'a Adjacency,
    draft: &'a Draft,
    /// Where the new shapes are placed, so that they are stored as their neighbours are.
    frame: Location,
    /// The forward edges that go, and their vertices.
    gone: FxHashSet<Shape>,
    /// The new edges of each old face, with the face on their left.
    gained: rustc_hash::FxHashMap<usize, Vec<(usize, Edge)>>,
    images: Images,
}

/// The edit, followed by widening the vertices in the cusps of what these faces have become.
fn holding_cusps(model: &mut Model, edited: Edited, faces: &[Face]) -> Attempt<Edited> {
    let mut cusps = Vec::new();
    for face in faces.iter().flat_map(|face| edited.history.follow(face)) {
        cusps.extend(crate::make::cusps_of_face(model, &face)?);
    }
    if cusps.is_empty() {
        return Ok(edited);
    }
    let (mut least, mut substitutions) =
        (algo::LeastTolerances::default(), Substitutions::default());
    cusps.iter().try_for_each(|(vertex, tolerance)| least.require(model, vertex, *tolerance))?;
    least.raise(model, &mut substitutions);
    let mut inventory = Inventory::of(model, edited.shape())?;
    let rebuilt = model.rebuild(&mut inventory, substitutions)?;
    Ok(edited.then(&Edited::new(model, inventory, rebuilt)?))
}

impl Draft {
    /// The shape with the change, if that is valid wherever the input was. A failure leaves nothing in the model.
    pub fn apply(
        &self,
        model: &mut Model,
        root: &Shape,
        adjacency: &Adjacency,
        keep_solids: bool,
    ) -> Attempt<Edited> {
        model.transaction(|model| self.build(model, root, adjacency, keep_solids))
    }

    fn build(
        &self,
        model: &mut Model,
        root: &Shape,
        adjacency: &Adjacency,
        keep_solids: bool,
    ) -> Attempt<Edited> {
        let (outlined, faces) = self.outline(model, root, adjacency)?;
        let mut inventory = Inventory::of(model, outlined.shape())?;
        // An old edge that gets a new pcurve is as far from its surface as ever, but is measured at other points.
        let mut max_tolerance = self.tolerance;
        for face in &faces {
            for edge in model.explore::<Edge>(face)? {
                max_tolerance = max_tolerance.max(REMEASURED * model.tolerance(&edge)?);
            }
        }
        let completion = Completion { max_tolerance, several_regions: true };
        let completed = algo::complete_faces(model, &mut inventory, &faces, &completion)?;
        let old = |index: usize| &adjacency.faces[self.faces[index].members[0]];
        for (index, outcome) in completed.outcomes.iter().enumerate() {
            if let Err(problem) = outcome {
                return Err(Failure::new(
                    format!("the new edges of {{}} bound no face: {problem}"),
                    [old(index)],
                )
                .into());
            }
        }
        let finished = Edited::new(model, inventory, (completed.shape, completed.images))?;
        let finished = holding_cusps(model, finished, &faces)?;
        let faces: Vec<_> = faces.iter().map(|face| finished.history.follow(face)).collect();
        let mut edited = outlined.then(&finished);
        if !keep_solids {
            edited = separate_solids(
                model,
                root,
                edited,
                faces.iter().any(|pieces: &Vec<Face>| pieces.len() > 1),
            )?;
        }

        let members = self.faces.iter().map(|face| {
            face.members.iter().map(|&member| adjacency.faces[member].clone()).collect()
        });
        let growth = Growth {
            faces: members.zip(faces).collect(),
            regions: &self.regions,
            tolerance: self.tolerance,
        };
        verify(model, root, &growth, &edited)?;
        Ok(edited)
    }

    /// The shape with faces that have their new edges but lack pcurves and seams, and those faces.
    fn outline(
        &self,
        model: &mut Model,
        root: &Shape,
        adjacency: &Adjacency,
    ) -> Attempt<(Edited, Vec<Face>)> {
        let mut inventory = Inventory::of(model, root)?;
        let placed = self.faces.first().map(|face| adjacency.faces[face.members[0]].location());
        let frame = placed
            .filter(|location| location.scale().is_none() && !location.transform().is_mirror())
            .cloned()
            .unwrap_or(Location::IDENTITY);
        let (gone, gained, images) = Default::default();
        let mut maker = Maker { model, adjacency, draft: self, frame, gone, gained, images };
        maker.edges()?;
        let faces = self.faces.iter().map(|face| maker.face(face)).collect::<Attempt<Vec<_>>>()?;
        let Maker { mut images, .. } = maker;

        let merged = self.faces.iter().flat_map(|face| &face.members[1..]);
        let removed = self
            .removed
            .iter()
            .chain(merged)
            .map(|&face| Shape::from(adjacency.faces[face].forward()));
        let replaced = self
            .faces
            .iter()
            .zip(faces)
            .map(|(old, new)| [adjacency.faces[old.members[0]].clone().into(), new.into()]);
        // Solids are kept, since their shells cannot be measured before the faces are complete.
        let (shape, rebuilt) = rebuild_without(
            model,
            &mut inventory,
            &removed.collect(),
            &Vec::from_iter(replaced),
            true,
        )?;

        let mut built = Vec::new();
        for DraftFace { members, .. } in &self.faces {
            let first = &adjacency.faces[members[0]];
            let new = rebuilt
                .get(first)
                .and_then(|images| images.first())
                .ok_or_else(|| Failure::new("{} would be lost", [first]))?;
            for other in members[1..].iter().map(|&face| &adjacency.faces[face]) {
                *images.entry(other) = [if other.is_reversed() == first.is_reversed() {
                    new.clone()
                } else {
                    new.reversed()
                }]
                .into();
            }
            built.push(if first.is_reversed() { new.reversed() } else { new.clone() }.cast()?);
        }
        for (old, new) in rebuilt.iter() {
            if !images.contains(old) {
                *images.entry(old) = new.clone();
            }
        }
        Ok((Edited::new(model, inventory, (shape, images))?, built))
    }
}

impl Maker<'_> {
    fn edges(&mut self) -> Attempt<()> {
        let into_frame = self.frame.transform().inverse();
        let mut vertices = Vec::new();
        for DraftVertex { point, replaces } in &self.draft.vertices {
            let vertex = self
                .model
                .builder()
                .make_vertex(into_frame.point(*point), CONFUSION)?
                .located(&self.frame);
            replaces
                .iter()
                .for_each(|old| *self.images.entry(old) = [vertex.clone().into()].into());
            vertices.push(vertex);
        }
        for (index, new) in self.draft.edges.iter().enumerate() {
            let mut builder = self.model.builder();
            let edge = builder.make_edge();
            builder.set_curve(&edge, new.curve.transformed(&into_frame)?, CONFUSION)?;
            builder.set_range(&edge, new.run.sorted())?;
            let mut edge = edge.located(&self.frame);
            let mut ends = new.ends.each_ref().map(|end| match end {
                End::Old(vertex) => vertex.forward(),
                End::New(number) => vertices[*number].clone(),
            });
            let is_against = new.run.length() < 0.0;
            if is_against {
                ends.reverse();
            }
            builder.add(&edge, &ends[0])?;
            builder.add(&edge, &ends[1].reversed())?;
            if is_against {
                edge = edge.reversed();
            }
            for old in &new.replaces {
                *self.images.entry(old) =
                    [if old.is_reversed() { edge.reversed() } else { edge.clone() }.into()].into();
            }
            for (side, coedge) in new.sides.into_iter().zip([edge.clone(), edge.reversed()]) {
                side.into_iter().for_each(|face| {
                    self.gained.entry(face).or_default().push((index, coedge.clone()))
                });
            }
        }
        for edge in self.draft.edges.iter().flat_map(|new| &new.replaces).chain(&self.draft.dropped)
        {
            self.gone.insert(edge.forward().into());
            self.gone
                .extend(self.model.explore::<Vertex>(edge)?.map(|vertex| vertex.forward().into()));
        }
        Ok(())
    }

    /// The new face, oriented as its first member is used.
    fn face(&mut self, DraftFace { members, support, closes }: &DraftFace) -> Attempt<Face> {
        let old = &self.adjacency.faces[members[0]];
        let gained =
            Vec::from_iter(members.iter().filter_map(|face| self.gained.remove(face)).flatten());
        let mut points =
            Vec::from_iter(gained.iter().flat_map(|(index, _)| self.draft.edges[*index].points()));
        for &other in &members[1..] {
            for edge in self.adjacency.coedges(self.model, other)? {
                points.extend(
                    super::EdgePiece::of(self.model, &edge)?.points().iter().map(|at| at.point),
                );
            }
        }
        let is_kept = support.is_stored_whole()
            || (!closes && support.stored_reaches(&points, 10.0 * CONFUSION));
        let mut data = FaceData {
            triangulation: None,
            natural_restriction: false,
            ..self.model.face_data(old)?.clone()
        };
        let mut frame = old.location().clone();
        if !is_kept {
            frame = self.frame.clone();
            let surface = support.fitted_to(&points)?.transformed(&frame.transform().inverse())?;
            data.surface = Some(self.model.insert(surface).at(&Location::IDENTITY));
        }
        let placed =
            |face: Shape| if support.reversed { face.reversed() } else { face }.located(&frame);
        let keeps_seams = is_kept && !closes && members.len() == 1;
        let children = self.children(
            members,
            keeps_seams,
            gained.into_iter().map(|(_, edge)| edge).collect(),
        )?;
        let template = placed(old.bare());
        let stored = children.iter().map(|child| template.stored_form(child)).collect();
        Ok(placed(self.model.assemble_new(Kind::Face, Data::Face(data), stored)?).cast()?)
    }

    /// The wires that stay whole, and one that holds all the other edges, for completion to sort into loops. Seams and
    /// degenerated edges are left for completion too, unless nothing touches them.
    fn children(
        &mut self,
        members: &[usize],
        keeps_seams: bool,
        mut loose: Vec<Edge>,
    ) -> Attempt<Vec<Shape>> {
        let (model, adjacency) = (&*self.model, self.adjacency);
        let is_inner = |edge: &Edge| {
            let mut around = adjacency.around(edge);
            edge.orientation().is_boundary()
                && around.all(|face| members.contains(&face))
                && adjacency.around(edge).count() != 1
        };
        let mut inner = Vec::new();
        for &face in members {
            inner.extend(model.explore::<Edge>(&adjacency.faces[face])?.filter(is_inner));
        }
        let mut keeps_seams = keeps_seams;
        for edge in &inner {
            keeps_seams &= !model
                .explore::<Vertex>(edge)?
                .any(|vertex| self.gone.contains(&Shape::from(vertex.forward())));
        }
        let stays = |edge: &Edge| {
            !self.gone.contains(&Shape::from(edge.forward())) && (keeps_seams || !is_inner(edge))
        };
        let mut children = Vec::new();
        for &face in members {
            for child in model.children(&adjacency.faces[face])? {
                let edges = Vec::from_iter(model.explore::<Edge>(&child)?);
                if edges.iter().all(stays) {
                    children.push(child);
                } else {
                    loose.extend(edges.into_iter().filter(stays));
                }
            }
        }
        if !loose.is_empty() {
            let mut builder = self.model.builder();
            let wire: Wire = builder.make_wire().located(&self.frame);
            for edge in &loose {
                builder.add(&wire, edge)?;
            }
            builder.set_flag(&wire, Flag::Closed, true)?;
            children.insert(0, wire.into());
        }
        Ok(children)
    }
}
