//! A shell: whether its faces hang together and, in a solid, close up and agree on the outside.

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::fault::Faults;
use super::finding::landmark;
use super::visit::Broken;
use super::{Code, conventions};
use crate::algo::{Coedge, Incidence, Sheets};
use crate::topo::{DisjointSets, Edge, Face, Model, Result, Shape, Vertex};

/// The faces of the shell under check, and how they meet.
struct Adjacency<'m> {
    model: &'m Model,
    faces: Vec<Face>,
    incidence: Incidence,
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
        let faces: Vec<Face> = model.explore(shell)?.collect();
        let incidence = Incidence::of_coedges(model, &faces, |_| Ok(true))?;
        Ok(Self { model, faces, incidence })
    }

    /// Forgets internal and external uses.
    fn keep_boundary(&mut self) {
        for coedges in self.incidence.edges.values_mut() {
            coedges.retain(|coedge| coedge.orientation.is_boundary());
        }
    }

    /// The edges that have a length and bound something.
    fn proper_edges(&self) -> impl Iterator<Item = (&Edge, &[Coedge])> + Clone {
        let is_point = |edge| self.model.is_degenerated(edge) == Ok(true);
        let edges = self.incidence.edges.iter().map(|(edge, coedges)| (edge, &coedges[..]));
        edges.filter(move |(edge, coedges)| !coedges.is_empty() && !is_point(edge))
    }

    fn check_connected(
        &self,
        counts: impl Fn(&Shape) -> bool,
        faults: &mut Faults,
    ) -> Result<bool> {
        let pieces = self.incidence.components(|_| true);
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
        let is_sound = |coedges: &[Coedge]| {
            coedges.iter().all(|coedge| !broken.contains(&self.faces[coedge.face].key()))
        };
        let sound_edges = self.proper_edges().filter(|(_, coedges)| is_sound(coedges));
        if let Some((edge, _)) = sound_edges.clone().find(|(_, coedges)| coedges.len() > 2) {
            let pieces = self.incidence.components(|coedges| coedges.len() == 2);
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
            .filter(|(_, coedges)| coedges.len() == 1)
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
        edges: impl Iterator<Item = (&'a Edge, &'a [Coedge])> + Clone,
        faults: &mut Faults,
    ) -> Result<()> {
        let Some((clash, coedges)) =
            edges.clone().find(|(_, coedges)| coedges.len() > 1 && !Coedge::are_balanced(coedges))
        else {
            return Ok(());
        };
        let count = self.faces.len();
        let (mut sheets, mut patches) = (Sheets::new(count), DisjointSets::new(count));
        let mut one_sided = Vec::new();
        for (_, coedges) in edges {
            let &[a, b] = coedges else { continue };
            if !sheets.join(a.face, b.face, a.clashes_with(b)) {
                one_sided.push(a.face);
            }
            if !a.clashes_with(b) {
                patches.join(a.face, b.face);
            }
        }
        let one_sided =
            FxHashSet::from_iter(one_sided.into_iter().map(|face| sheets.place(face).0));
        // The majority of a sheet's faces is right, or in a tie its first face.
        let (mut votes, mut sizes) = (vec![[0_usize; 2]; 2 * count], vec![0_usize; count]);
        for face in 0..count {
            let (sheet, is_turned) = sheets.place(face);
            votes[sheet][usize::from(is_turned)] += 1;
            sizes[patches.find(face)] += 1;
        }
        let before = faults.list.len();
        for face in patches.least_members() {
            let (sheet, is_turned) = sheets.place(face);
            if one_sided.contains(&sheet) {
                faults.add(Code::UnorientableShell).point = landmark(self.model, clash)?;
                return Ok(());
            }
            if is_turned != (votes[sheet][1] > votes[sheet][0]) {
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
            let text = format!(
                "the {} faces at {{0}} do not pair up in opposite directions",
                coedges.len()
            );
            faults.add(Code::BranchingShell).saying(text, &[clash]).point =
                landmark(self.model, clash)?;
        }
        Ok(())
    }

    fn check_conventions(&self, shell: &Shape, faults: &mut Faults) -> Result<()> {
        for (edge, coedges) in self.proper_edges().filter(|(_, coedges)| coedges.len() > 2) {
            faults.add(Code::NonManifoldEdge).on(edge).measuring(coedges.len() as f64, 2.0);
        }
        let mut uses = self.proper_edges().map(|(_, coedges)| coedges.len()).peekable();
        let is_closed = uses.peek().is_some() && uses.all(|count| count % 2 == 0);
        conventions::check_closed_flag(self.model, shell, is_closed, faults)
    }
}
