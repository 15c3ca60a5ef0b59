//! A shell: whether its faces hang together and, in a solid, close up and agree on the outside.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::fault::Faults;
use super::finding::landmark;
use super::visit::Broken;
use super::{Code, conventions};
use crate::topo::{DisjointSets, Edge, Model, Orientation, Result, Shape, Vertex};

/// One face's use of an edge.
#[derive(Clone, Copy)]
struct Side {
    face: u32,
    orientation: Orientation,
}

type Sides = SmallVec<[Side; 2]>;

/// Which faces meet at each edge.
struct Adjacency<'m> {
    model: &'m Model,
    faces: Vec<Shape>,
    edges: IndexMap<Edge, Sides, FxBuildHasher>,
}

pub(super) fn check(
    model: &Model,
    shell: &Shape,
    in_solid: bool,
    broken: &Broken,
    faults: &mut Faults,
) -> Result<()> {
    let is_boundary = in_solid && shell.orientation().is_boundary();
    let mut adjacency = Adjacency::new(model, &shell.forward())?;
    if adjacency.faces.is_empty() {
        faults.add(Code::EmptyShell);
        return Ok(());
    }
    let mut seen = FxHashSet::with_capacity_and_hasher(adjacency.faces.len(), FxBuildHasher);
    if let Some(face) = adjacency.faces.iter().find(|face| !seen.insert(face.forward())) {
        faults.add(Code::RepeatedFace).on(face);
        return Ok(());
    }
    if !adjacency.check_connected(|_| true, faults)? {
        return Ok(());
    }
    adjacency.keep_boundary();
    let before = faults.list.len();
    if is_boundary && adjacency.check_connected(|face| face.orientation().is_boundary(), faults)? {
        adjacency.check_as_boundary(broken, faults)?;
    }
    // A broken face changes how often its edges are used.
    let is_sound = faults.list.len() == before
        && !adjacency.faces.iter().any(|face| broken.contains(&face.key()));
    if is_sound && faults.wants_warnings() {
        adjacency.check_conventions(shell, faults)?;
    }
    Ok(())
}

impl<'m> Adjacency<'m> {
    fn new(model: &'m Model, shell: &Shape) -> Result<Self> {
        let faces: Vec<Shape> = model.children(shell)?.collect();
        let mut edges =
            IndexMap::<Edge, Sides, _>::with_capacity_and_hasher(2 * faces.len(), FxBuildHasher);
        for (face, shape) in (0..).zip(&faces) {
            for edge in model.explore::<Edge>(shape)? {
                edges
                    .entry(edge.forward())
                    .or_default()
                    .push(Side { face, orientation: edge.orientation() });
            }
        }
        Ok(Self { model, faces, edges })
    }

    /// Forgets internal and external uses.
    fn keep_boundary(&mut self) {
        for (_, sides) in self.edges.iter_mut() {
            sides.retain(|side| side.orientation.is_boundary());
        }
    }

    /// The edges that have a length and bound something.
    fn proper_edges(&self) -> impl Iterator<Item = (&Edge, &Sides)> + Clone {
        let is_point = |edge| self.model.is_degenerated(edge) == Ok(true);
        self.edges.iter().filter(move |(edge, sides)| !sides.is_empty() && !is_point(edge))
    }

    fn face(&self, side: Side) -> &Shape {
        &self.faces[side.face as usize]
    }

    /// The faces, grouped across the edges that `joins` accepts.
    fn pieces(&self, joins: impl Fn(&Sides) -> bool) -> DisjointSets {
        let mut pieces = DisjointSets::new(self.faces.len());
        for pair in
            self.edges.values().filter(|sides| joins(sides)).flat_map(|sides| sides.windows(2))
        {
            pieces.join(pair[0].face as usize, pair[1].face as usize);
        }
        pieces
    }

    fn check_connected(
        &self,
        counts: impl Fn(&Shape) -> bool,
        faults: &mut Faults,
    ) -> Result<bool> {
        let pieces = self.pieces(|_| true);
        let mut leaders =
            pieces.least_members().map(|face| &self.faces[face]).filter(|face| counts(face));
        let (Some(first), Some(stray)) = (leaders.next(), leaders.next()) else { return Ok(true) };
        let text = format!(
            "the shell falls into {} pieces: nothing joins {{0}} to {{1}}",
            2 + leaders.count()
        );
        faults.add(Code::DisconnectedShell).saying(text, &[first, stray]).point =
            landmark(self.model, stray)?;
        Ok(false)
    }

    fn check_as_boundary(&self, broken: &Broken, faults: &mut Faults) -> Result<()> {
        self.check_openings(broken, faults)?;
        let is_sound =
            |sides: &Sides| sides.iter().all(|&side| !broken.contains(&self.face(side).key()));
        let sound_edges = self.proper_edges().filter(|(_, sides)| is_sound(sides));
        if let Some((edge, _)) = sound_edges.clone().find(|(_, sides)| sides.len() > 2) {
            let pieces = self.pieces(|sides| sides.len() == 2);
            if pieces
                .least_members()
                .filter(|&face| self.faces[face].orientation().is_boundary())
                .count()
                > 1
            {
                let text =
                    "parts of the shell meet only at edges with more than two faces, such as {0}";
                faults.add(Code::BranchingShell).saying(text, &[edge]).point =
                    landmark(self.model, edge)?;
                return Ok(());
            }
        }
        self.check_orientation(sound_edges, faults)
    }

    /// Reports each connected run of edges that only one face uses, unless a broken face explains it.
    fn check_openings(&self, broken: &Broken, faults: &mut Faults) -> Result<()> {
        let free: Vec<&Edge> = self
            .proper_edges()
            .filter(|(_, sides)| sides.len() == 1)
            .map(|(edge, _)| edge)
            .collect();
        if free.is_empty() {
            return Ok(());
        }
        let mut suspect = FxHashSet::default();
        for face in self.faces.iter().filter(|face| broken.contains(&face.key())) {
            suspect.extend(self.model.explore::<Vertex>(face)?.map(|vertex| vertex.forward()));
        }
        let (mut openings, mut first_edge) = (DisjointSets::new(free.len()), FxHashMap::default());
        let mut is_explained = vec![!suspect.is_empty(); free.len()];
        for (number, edge) in free.iter().enumerate() {
            for vertex in self.model.explore::<Vertex>(edge)?.map(|vertex| vertex.forward()) {
                is_explained[number] &= suspect.contains(&vertex);
                openings.join(*first_edge.entry(vertex).or_insert(number), number);
            }
        }
        let mut sizes = vec![0_usize; free.len()];
        for number in 0..free.len() {
            let leader = openings.find(number);
            sizes[leader] += 1;
            is_explained[leader] &= is_explained[number];
        }
        for leader in openings.least_members().filter(|&leader| !is_explained[leader]) {
            let text = match sizes[leader] {
                1 => "the solid's shell has an opening along {0}".to_owned(),
                size => {
                    format!("the solid's shell has an opening of {size} edges, among them {{0}}")
                }
            };
            faults.add(Code::OpenShell).saying(text, &[free[leader]]).point =
                landmark(self.model, free[leader])?;
        }
        Ok(())
    }

    /// Two faces agree if they run along their edge in opposite directions.
    fn check_orientation<'a>(
        &self,
        edges: impl Iterator<Item = (&'a Edge, &'a Sides)> + Clone,
        faults: &mut Faults,
    ) -> Result<()> {
        let balance = |sides: &Sides| sides.iter().map(|side| side.orientation.sign()).sum::<f64>();
        let Some((clash, sides)) =
            edges.clone().find(|(_, sides)| sides.len() > 1 && balance(sides) != 0.0)
        else {
            return Ok(());
        };
        // Member 2n is face n as it is, and 2n + 1 is that face reversed.
        let mut agreeing = DisjointSets::new(2 * self.faces.len());
        let mut patches = DisjointSets::new(self.faces.len());
        for (_, sides) in edges.filter(|(_, sides)| sides.len() == 2) {
            let (a, b, clashes) =
                (sides[0].face as usize, sides[1].face as usize, balance(sides) != 0.0);
            agreeing.join(2 * a, 2 * b + usize::from(clashes));
            agreeing.join(2 * a + 1, 2 * b + usize::from(!clashes));
            if !clashes {
                patches.join(a, b);
            }
        }
        let (mut votes, mut sizes) =
            (vec![0_usize; 2 * self.faces.len()], vec![0_usize; self.faces.len()]);
        for face in 0..self.faces.len() {
            votes[agreeing.find(2 * face)] += 1;
            sizes[patches.find(face)] += 1;
        }
        let before = faults.list.len();
        for face in patches.least_members() {
            let [with, against] = [2 * face, 2 * face + 1].map(|member| agreeing.find(member));
            if with == against {
                faults.add(Code::UnorientableShell).point = landmark(self.model, clash)?;
                return Ok(());
            }
            if (votes[with], against) < (votes[against], with) {
                let fault = faults.add(Code::FlippedFace).on(&self.faces[face]);
                if sizes[face] > 1 {
                    let text = format!(
                        "the face starts a patch of {} that points the other way than the rest of its shell",
                        sizes[face]
                    );
                    fault.saying(text, &[]);
                }
            }
        }
        if faults.list.len() == before {
            let text =
                format!("the {} faces at {{0}} do not pair up in opposite directions", sides.len());
            faults.add(Code::BranchingShell).saying(text, &[clash]).point =
                landmark(self.model, clash)?;
        }
        Ok(())
    }

    fn check_conventions(&self, shell: &Shape, faults: &mut Faults) -> Result<()> {
        for (edge, sides) in self.proper_edges().filter(|(_, sides)| sides.len() > 2) {
            faults.add(Code::NonManifoldEdge).on(edge).measuring(sides.len() as f64, 2.0);
        }
        let mut uses = self.proper_edges().map(|(_, sides)| sides.len()).peekable();
        let is_closed = uses.peek().is_some() && uses.all(|count| count % 2 == 0);
        conventions::check_closed_flag(self.model, shell, is_closed, faults)
    }
}
