//! A wire's topology: whether its edges hang together, close up and run head to tail.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::fault::Faults;
use super::{Code, conventions};
use crate::geom::is_infinite;
use crate::topo::{DisjointSets, Edge, Model, Orientation, Result, Vertex, Wire};

/// Up to this many edges, searching a list is quicker than hashing.
const FEW_EDGES: usize = 12;

/// One use of an edge, with the numbers of the vertices at which it starts and ends.
#[derive(Debug)]
pub(super) struct Link {
    pub edge: Edge,
    pub ends: [Option<usize>; 2],
}

impl Link {
    pub fn is_boundary(&self) -> bool {
        self.edge.orientation().is_boundary()
    }
}

/// A wire as a graph.
#[derive(Debug)]
pub(super) struct Chain {
    pub wire: Wire,
    pub links: Vec<Link>,
    pub vertices: Vec<Vertex>,
    /// The links, grouped by shared vertices of any orientation.
    pieces: DisjointSets,
}

/// Checks a wire on its own, which may be open and run any way.
pub(super) fn check(model: &Model, wire: &Wire, faults: &mut Faults) -> Result<()> {
    let chain = Chain::new(model, wire)?;
    if chain.links.is_empty() {
        faults.add(Code::EmptyWire);
    } else if let Some(stray) = chain.pieces.least_members().nth(1) {
        let count = chain.pieces.least_members().count();
        let text = format!("the wire falls into {count} pieces: nothing joins {{0}} to {{1}}");
        let (first, stray) = (&chain.links[0].edge, &chain.links[stray].edge);
        let fault = faults.add(Code::DisconnectedWire).saying(text, &[first, stray]);
        fault.point = super::finding::landmark(model, stray)?;
    } else {
        let valences = chain.valences();
        let is_closed = valences.iter().any(|valence| *valence != [0, 0])
            && valences.iter().all(|[out, back]| (out + back) % 2 == 0);
        conventions::check_closed_flag(model, wire, is_closed, faults)?;
    }
    Ok(())
}

impl Chain {
    pub fn new(model: &Model, wire: &Wire) -> Result<Self> {
        let count = model.stored_children(wire)?.len();
        let (mut links, mut vertices) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let mut index = IndexSet::<Vertex, FxBuildHasher>::default();
        let mut first_link = SmallVec::<[usize; FEW_EDGES]>::new();
        let mut pieces = DisjointSets::new(count);
        for edge in model.children(wire)? {
            let mut ends = [None; 2];
            for child in model.children(&edge)? {
                let vertex: Vertex = child.forward().cast()?;
                let number = if count <= FEW_EDGES && vertices.len() <= 2 * FEW_EDGES {
                    vertices.iter().position(|known| *known == vertex).unwrap_or(vertices.len())
                } else {
                    index.extend(vertices[index.len()..].iter().cloned());
                    index.get_index_of(&vertex).unwrap_or(vertices.len())
                };
                if number == vertices.len() {
                    vertices.push(vertex);
                    first_link.push(links.len());
                }
                pieces.join(first_link[number], links.len());
                match child.orientation() {
                    Orientation::Forward => ends[0] = Some(number),
                    Orientation::Reversed => ends[1] = Some(number),
                    _ => {}
                }
            }
            links.push(Link { edge: edge.cast()?, ends });
        }
        Ok(Self { wire: wire.clone(), links, vertices, pieces })
    }

    /// Whether [`check`] passes the wire.
    pub fn is_one_piece(&self) -> bool {
        self.pieces.least_members().count() == 1
    }

    pub fn boundary(&self) -> impl Iterator<Item = &Link> + Clone {
        self.links.iter().filter(|link| link.is_boundary())
    }

    /// How many edges start and how many end at each vertex.
    fn valences(&self) -> SmallVec<[[usize; 2]; FEW_EDGES]> {
        let mut valences: SmallVec<[[usize; 2]; FEW_EDGES]> =
            smallvec![[0; 2]; self.vertices.len()];
        for link in self.boundary() {
            for (side, end) in link.ends.iter().enumerate() {
                end.iter().for_each(|&vertex| valences[vertex][side] += 1);
            }
        }
        valences
    }

    /// Checks what a face asks of its wire, and says whether the wire passed.
    pub fn check_as_boundary(&self, model: &Model, faults: &mut Faults) -> Result<bool> {
        let valences = self.valences();
        let mut loose = (0..valences.len()).filter(|&v| (valences[v][0] + valences[v][1]) % 2 == 1);
        if let Some(link) = self.repeated_link() {
            faults.add(Code::RepeatedEdge).on(&link.edge);
        } else if let Some(end) = loose.next() {
            let (end, other) = (&self.vertices[end], loose.next().map(|v| &self.vertices[v]));
            let fault = faults.add(Code::OpenWire).on(&self.wire).at(model.point(end)?);
            match other {
                Some(other) => fault.saying("the wire is open between {0} and {1}", &[end, other]),
                None => fault.saying("the wire has a loose end at {0}", &[end]),
            };
        } else if let Some(link) = self.flipped_link(&valences) {
            faults.add(Code::FlippedEdge).on(&link.edge);
        } else if self.boundary().count() > 0 && valences.iter().all(|valence| *valence == [0, 0]) {
            faults.add(Code::WireWithoutVertices).on(&self.wire);
        } else if let Some(link) = self.link_without_an_end(model)? {
            faults
                .add(Code::OpenWire)
                .on(&link.edge)
                .saying("the edge lacks a vertex at one end", &[]);
        } else {
            return Ok(true);
        }
        Ok(false)
    }

    /// An edge that ends without a vertex, other than at infinity.
    fn link_without_an_end(&self, model: &Model) -> Result<Option<&Link>> {
        for link in self.boundary().filter(|link| link.ends.contains(&None)) {
            let range = model.range(&link.edge)?;
            let finite = [range.first, range.last].into_iter().filter(|&end| !is_infinite(end));
            if link.ends.iter().flatten().count() < finite.count() {
                return Ok(Some(link));
            }
        }
        Ok(None)
    }

    fn repeated_link(&self) -> Option<&Link> {
        if self.links.len() > FEW_EDGES {
            let mut seen = FxHashSet::default();
            return self.boundary().find(|link| !seen.insert(&link.edge));
        }
        let repeats = |&(index, link): &(usize, &Link)| {
            self.boundary().take(index).any(|earlier| earlier.edge == link.edge)
        };
        self.boundary().enumerate().find(repeats).map(|(_, link)| link)
    }

    /// An edge that leaves a vertex which too many leave, and if possible reaches one which too many reach.
    fn flipped_link(&self, valences: &[[usize; 2]]) -> Option<&Link> {
        let is_crowded = |link: &Link, side: usize| {
            link.ends[side]
                .is_some_and(|vertex| valences[vertex][side] > valences[vertex][1 - side])
        };
        let mut suspects =
            self.boundary().filter(|link| is_crowded(link, 0) || is_crowded(link, 1));
        let both_ends = suspects.clone().find(|link| is_crowded(link, 0) && is_crowded(link, 1));
        both_ends.or_else(|| suspects.next())
    }
}
