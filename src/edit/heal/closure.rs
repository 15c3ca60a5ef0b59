//! From the segments that close a wound to the vertices and edges of a draft.

use std::rc::Rc;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::search::{Origin, Search, Segment, State};
use super::wound::Wound;
use crate::edit::local::{
    Adjacency, Attempt, DraftEdge, DraftVertex, EdgePiece, End, Failure, Support, seam_crossing,
    span_on,
};
use crate::geom::Interval;
use crate::geom::bounds::Bounds;
use crate::geom::intersect::{Branch, flatten};
use crate::topo::{DisjointSets, Edge, Model};

/// How far the chords of a rim may mislead about the size of a hole, as a share of the size of the wound.
const SAG: f64 = 0.02;

/// How one wound is closed. Faces are numbered by the adjacency that it was found in.
#[derive(Clone, Debug)]
pub(super) struct Closure {
    pub removed: Vec<usize>,
    pub vertices: Vec<DraftVertex>,
    pub edges: Vec<DraftEdge>,
    /// Forward edges that go without a successor.
    pub dropped: Vec<Edge>,
    /// The faces around the wound. Of those that become one, the support of the first holds the others.
    pub neighbours: Vec<(usize, Support)>,
    /// Faces that become one.
    pub merged: Vec<[usize; 2]>,
    /// Faces whose surface closes over a ring that is no mere hole.
    pub closing: Vec<usize>,
    /// A box around all that changes.
    pub bounds: Bounds,
    pub tolerance: f64,
    /// Whether a face has a larger hole than before, mostly because another flares out to meet it, as a drill's tip would.
    pub flares: bool,
    /// Whether a hole is smaller, or has only widened to a wall that overhung it.
    pub keeps_a_hole: bool,
}

/// A spoke, or a segment with a length, as part of a new edge.
#[derive(Clone)]
struct Link<'w> {
    /// In the order of travel.
    points: Vec<DVec3>,
    /// The nodes at its ends; none at the end of a spoke that is away from the wound.
    nodes: [Option<usize>; 2],
    faces: [usize; 2],
    branch: Rc<Branch<'w>>,
    /// The spoke, oriented to match.
    old: Option<Edge>,
    is_retreat: bool,
}

impl Link<'_> {
    fn reversed(mut self) -> Self {
        self.points.reverse();
        self.nodes.reverse();
        self.faces.reverse();
        Self { old: self.old.map(|old| old.reversed()), ..self }
    }
}

struct Assembler<'a, 'w> {
    model: &'a Model,
    search: &'a Search<'w>,
    wound: &'w Wound,
    /// Nodes at one place.
    places: DisjointSets,
    /// The links that end at each place.
    links_at: FxHashMap<usize, Vec<usize>>,
    ends: FxHashMap<usize, End>,
    closure: Closure,
}

impl Closure {
    pub fn of(
        model: &Model,
        adjacency: &Adjacency,
        search: &Search<'_>,
        state: &State<'_>,
    ) -> Attempt<Self> {
        let wound = search.wound;
        let closure = Self {
            removed: wound.removed.clone(),
            dropped: wound
                .rim
                .iter()
                .map(|rim| &rim.edge)
                .chain(wound.splits.iter().map(|(edge, _)| edge))
                .map(Edge::forward)
                .collect(),
            neighbours: wound
                .neighbours
                .iter()
                .flat_map(|neighbour| neighbour.faces.clone())
                .collect(),
            merged: wound.splits.iter().map(|(_, faces)| *faces).collect(),
            tolerance: wound.region.tolerance,
            bounds: wound.bounds,
            vertices: Vec::new(),
            edges: Vec::new(),
            closing: Vec::new(),
            flares: false,
            keeps_a_hole: false,
        };
        let places = DisjointSets::new(search.nodes.len());
        let mut assembler = Assembler {
            model,
            search,
            wound,
            places,
            links_at: FxHashMap::default(),
            ends: FxHashMap::default(),
            closure,
        };
        let links = assembler.links(state);
        assembler.merge_faces(&links);
        for chain in assembler.chains(links) {
            assembler.add_chain(adjacency, &chain)?;
        }
        let points = assembler.closure.edges.iter().flat_map(DraftEdge::points);
        let bounds = Bounds::around(points).union(wound.bounds);
        // A filled ring bulges by no more than its own size.
        let is_flat = (0..wound.neighbours.len())
            .all(|neighbour| wound.surface(neighbour).radius().is_infinite());
        let margin = if is_flat {
            wound.region.tolerance
        } else if assembler.closure.closing.is_empty() {
            wound.region.size / 4.0
        } else {
            wound.region.reach
        };
        Ok(Self { bounds: bounds.padded(margin), ..assembler.closure })
    }
}

impl<'w> Assembler<'_, 'w> {
    fn links(&mut self, state: &State<'w>) -> Vec<Link<'w>> {
        let (wound, mut links) = (self.wound, Vec::<Link<'w>>::new());
        for (index, spoke) in wound.spokes.iter().enumerate() {
            // An edge with both ends at the wound is two spokes.
            if let Some(link) =
                links.iter_mut().find(|link| link.old == Some(spoke.edge.reversed()))
            {
                link.nodes[0] = Some(index);
                continue;
            }
            links.push(Link {
                points: spoke.piece.points().iter().map(|at| at.point).collect(),
                nodes: [None, Some(index)],
                faces: spoke.faces,
                branch: Rc::new(spoke.piece.branch(wound.region.reach)),
                old: Some(spoke.edge.clone()),
                is_retreat: false,
            });
        }
        for &Segment { front, ref path, is_retreat, node, .. } in &state.segments {
            let front = &self.search.fronts[front];
            let Some((branch, run)) = path else {
                self.places.join(front.node, node);
                continue;
            };
            let samples = flatten(|t| branch.roughly(t), &Vec::from_iter(run.steps(2)));
            let points = Vec::from_iter(samples.iter().map(|at| branch.point(at.t)));
            let middle = branch.point(run.at(0.5));
            let nearest = front.sides.map(|side| wound.nearest(side, middle));
            for (side, [nearest, other]) in
                front.sides.into_iter().zip([nearest, [nearest[1], nearest[0]]])
            {
                let is_hole = nearest
                    .rim
                    .and_then(|rim| wound.rim[rim].ring)
                    .is_some_and(|ring| wound.rings[ring].is_hole);
                let inward =
                    wound.surface(side).height(nearest.point).normal.cross(nearest.tangent);
                let [widening, overhang] =
                    [middle, other.point].map(|point| (point - nearest.point).dot(inward));
                let flares = widening - 2.0 * overhang.max(0.0) > SAG * wound.region.size;
                self.closure.flares |= is_hole && flares;
                self.closure.keeps_a_hole |= is_hole && !flares;
            }
            let faces = match front.origin {
                Origin::Spoke(spoke) => wound.spokes[spoke].faces,
                _ => nearest.map(|nearest| nearest.face),
            };
            links.push(Link {
                points,
                nodes: [Some(front.node), Some(node)],
                faces,
                branch: branch.clone(),
                old: None,
                is_retreat,
            });
        }
        links
    }

    /// Faces on one surface become one where their edges meet, or where one closes over the other's ring.
    fn merge_faces(&mut self, links: &[Link<'w>]) {
        let (wound, mut first_at) = (self.wound, FxHashMap::default());
        let mut is_reached = vec![false; wound.rings.len()];
        for link in links {
            for face in link.faces {
                let neighbour = wound.neighbour_of(face);
                for node in link.nodes.into_iter().flatten() {
                    self.closure.merged.push([
                        face,
                        *first_at.entry((self.places.find(node), neighbour)).or_insert(face),
                    ]);
                }
                let nearest = wound.nearest(neighbour, link.points[link.points.len() / 2]);
                let ring =
                    nearest.rim.and_then(|rim| wound.rim[rim].ring).filter(|_| link.old.is_none());
                ring.into_iter().for_each(|ring| is_reached[ring] = true);
            }
        }
        for (ring, _) in wound.rings.iter().zip(is_reached).filter(|(_, is_reached)| !is_reached) {
            let (face, faces) =
                (wound.rim[ring.rim[0]].face, &wound.neighbours[ring.neighbour].faces);
            // A ring that a seam ends at may run round a pole, along the border of a surface that stops short of it.
            let is_seamed = wound
                .splits
                .iter()
                .any(|(_, [other, _])| wound.neighbour_of(*other) == ring.neighbour);
            if !ring.is_hole || (is_seamed && !faces[0].1.is_stored_whole()) {
                self.closure.closing.push(face);
            }
            self.closure.merged.extend(ring.rim.iter().map(|&rim| [face, wound.rim[rim].face]));
            if !ring.is_hole {
                self.closure.merged.extend(faces.iter().map(|(other, _)| [face, *other]));
            }
        }
    }

    /// The links in runs between the nodes where three or more meet.
    fn chains(&mut self, links: Vec<Link<'w>>) -> Vec<Vec<Link<'w>>> {
        for (index, link) in links.iter().enumerate() {
            link.nodes.into_iter().flatten().for_each(|node| {
                self.links_at.entry(self.places.find(node)).or_default().push(index)
            });
        }
        let mut links = Vec::from_iter(links.into_iter().map(Some));
        let mut chains = Vec::new();
        for first in 0..links.len() {
            let mut chain = Vec::from_iter(links[first].take());
            for _ in 0..2 {
                while let Some(place) =
                    chain.last().and_then(|last| last.nodes[1]).map(|node| self.places.find(node))
                {
                    let [a, b] = self.links_at[&place][..] else { break };
                    let Some(next) = links[a].take().or_else(|| links[b].take()) else { break };
                    let starts_here =
                        next.nodes[0].is_some_and(|node| self.places.find(node) == place);
                    chain.push(if starts_here { next } else { next.reversed() });
                }
                chain = chain.into_iter().rev().map(Link::reversed).collect();
            }
            chains.extend((!chain.is_empty()).then_some(chain));
        }
        chains
    }

    /// One edge if a curve carries the whole chain, and else one for each spoke and each stretch between them.
    fn add_chain(&mut self, adjacency: &Adjacency, chain: &[Link<'w>]) -> Attempt<()> {
        if let [Link { old: Some(_), .. }] = chain {
            return Ok(());
        }
        let points = Vec::from_iter(chain.iter().flat_map(|link| link.points.iter().copied()));
        let mut carriers = Vec::from_iter(chain.iter());
        carriers
            .sort_by_key(|link| (!link.branch.is_exact(), link.branch.guide().spline().is_some()));
        for carrier in carriers {
            let (run, gap) = span_on(&carrier.branch, &points);
            if gap <= self.wound.region.tolerance {
                return self.add_edge(adjacency, chain, &carrier.branch, run);
            }
        }
        let is_cut = |a: &Link<'_>, b: &Link<'_>| !a.is_retreat && !b.is_retreat;
        let mut parts = chain.chunk_by(|a, b| !is_cut(a, b)).peekable();
        if parts.peek().is_some_and(|first| first.len() == chain.len()) {
            let faces = chain[0].faces.map(|face| &*adjacency.faces[face]);
            return Err(Failure::new("the edge between {} and {} cannot be followed", faces).into());
        }
        parts.try_for_each(|part| self.add_chain(adjacency, part))
    }

    fn add_edge(
        &mut self,
        adjacency: &Adjacency,
        chain: &[Link<'w>],
        branch: &Branch<'w>,
        mut run: Interval,
    ) -> Attempt<()> {
        let (first, last) = (&chain[0], &chain[chain.len() - 1]);
        let onward = chain.iter().find(|link| !link.is_retreat).unwrap_or(first);
        let direction = span_on(branch, &onward.points).0.length().signum();
        let speed = branch.roughly(run.at(0.5)).1.length();
        let laps = branch.period().is_some_and(|period| {
            (run.length().abs() - period) * speed > 2.0 * self.wound.region.tolerance
        });
        if run.length() * direction * speed <= self.wound.region.tolerance || laps {
            let faces = first.faces.map(|face| &*adjacency.faces[face]);
            return Err(Failure::new("the edge between {} and {} would vanish", faces).into());
        }
        let [start, end] =
            [first.nodes[0], last.nodes[1]].map(|node| node.map(|node| self.places.find(node)));
        let is_loop = start == end && start.is_some_and(|place| self.links_at[&place].len() == 2);
        let ends = if let Some(period) = branch.period().filter(|_| is_loop) {
            let point = self.seam_point(first.faces, branch)?.unwrap_or(first.points[0]);
            let t = branch.closest(point).parameter();
            run = if direction > 0.0 {
                Interval::new(t, t + period)
            } else {
                Interval::new(t + period, t)
            };
            self.closure
                .vertices
                .push(DraftVertex { point: branch.point(t), replaces: Vec::new() });
            [(); 2].map(|()| End::New(self.closure.vertices.len() - 1))
        } else {
            [self.end(first, 0)?, self.end(last, 1)?]
        };
        if let Some(old) = self.as_before(first.faces, &ends, branch, run)? {
            self.closure.dropped.retain(|edge| *edge != old);
            return Ok(());
        }
        let replaces = chain.iter().filter_map(|link| link.old.clone()).collect();
        let mut edge = DraftEdge::along(branch, run, ends, first.faces.map(Some), replaces)?;
        let grown = chain.iter().filter(|link| link.old.is_none() && !link.is_retreat);
        edge.gains = grown.flat_map(|link| link.points.iter().copied()).collect();
        self.closure.edges.push(edge);
        Ok(())
    }

    /// The overtaken edge, forward, that a new one would only repeat.
    fn as_before(
        &self,
        faces: [usize; 2],
        ends: &[End; 2],
        branch: &Branch<'w>,
        run: Interval,
    ) -> Attempt<Option<Edge>> {
        let [End::Old(start), End::Old(end)] = ends else { return Ok(None) };
        for rim in self.wound.rim.iter().filter(|rim| [rim.face, rim.across] == faces) {
            let [Some(from), Some(to)] = self.model.ends(&rim.edge)? else { continue };
            let (span, gap) =
                span_on(branch, &Vec::from_iter(rim.points.iter().map(|at| at.point)));
            if from.is_same(start)
                && to.is_same(end)
                && gap <= self.wound.region.tolerance
                && span.length() * run.length() > 0.0
            {
                return Ok(Some(rim.edge.forward()));
            }
        }
        Ok(None)
    }

    /// Where the seam of either face would meet a closed edge between them.
    fn seam_point(&self, faces: [usize; 2], branch: &Branch<'w>) -> Attempt<Option<DVec3>> {
        let (wound, sides) = (self.wound, faces.map(|face| self.wound.neighbour_of(face)));
        for (edge, [face, _]) in &wound.splits {
            let Some(side) = sides.iter().position(|&side| side == wound.neighbour_of(*face))
            else {
                continue;
            };
            let seam = EdgePiece::of(self.model, edge)?;
            let point = seam_crossing(
                &seam,
                wound.surface(sides[1 - side]),
                seam.at(1.0).point,
                wound.region,
            )?;
            if let Some(point) =
                point.filter(|&point| branch.closest(point).distance() <= wound.region.tolerance)
            {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }

    /// The vertex at one end of a link: the old one where a spoke ends at that place, and else a new one.
    fn end(&mut self, link: &Link<'w>, side: usize) -> Attempt<End> {
        let Some(node) = link.nodes[side] else {
            let vertex = link
                .old
                .as_ref()
                .map(|old| self.model.ends(old))
                .transpose()?
                .and_then(|ends| ends[side].clone());
            return Ok(End::Old(
                vertex.ok_or_else(|| Failure::new("an edge beside the wound has no vertex", []))?,
            ));
        };
        let place = self.places.find(node);
        if let Some(known) = self.ends.get(&place) {
            return Ok(known.clone());
        }
        let end = match (0..self.wound.spokes.len()).find(|&spoke| self.places.find(spoke) == place)
        {
            Some(spoke) => End::Old(self.wound.spokes[spoke].vertex.clone()),
            None => {
                self.closure
                    .vertices
                    .push(DraftVertex { point: self.search.nodes[node], replaces: Vec::new() });
                End::New(self.closure.vertices.len() - 1)
            }
        };
        self.ends.insert(place, end.clone());
        Ok(end)
    }
}
