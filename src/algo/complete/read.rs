//! Reading a face's boundary, and giving each edge a pcurve.

use std::borrow::Cow;

use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::boundary::{Boundary, DraftPcurve, GivenWire, LoopEdge, Origin, Segment};
use super::{Additions, Incomplete, Result};
use crate::geom::bounds::Bounds;
use crate::geom::{CONFUSION, Curve, PARAMETER_CONFUSION, ParameterSpace, Surface};
use crate::topo::{Edge, Face, Location, Model, PlacedRef, Shape, Vertex, Wire};

/// The sides of a surface that meet or collapse within this share of the face's size are taken to do so exactly.
const CLOSED_SHARE: f64 = 1e-5;

/// A pcurve is fitted within this share of the face's size, however large the edge's tolerance.
const COARSEST_FIT: f64 = 1e-7;

struct Reader<'m, 'f> {
    model: &'m Model,
    face: &'f Face,
    frame: &'f Location,
    boundary: Boundary<'m>,
    nodes: FxHashMap<Vertex, usize>,
    /// The forward pieces of each forward edge that has been read.
    pieces: FxHashMap<Edge, Pieces>,
}

type Pieces = SmallVec<[LoopEdge; 1]>;

impl<'m> Boundary<'m> {
    /// The face must be forward.
    pub fn read(model: &'m Model, face: &Face, placed: &PlacedRef<'m, Surface>) -> Result<Self> {
        let (surface, frame) = (placed.stored_geometry(), placed.location());
        require_rigid(frame)?;
        let (size, tolerance) = size_and_tolerance(model, face)?;
        let boundary = Boundary {
            surface,
            space: ParameterSpace::new(surface, (2.0 * tolerance).max(CLOSED_SHARE * size)),
            nodes: Vec::new(),
            segments: Vec::new(),
            curves: Vec::new(),
            pcurves: Vec::new(),
            wires: Vec::new(),
            pole_edges: Vec::new(),
            size,
            additions: Additions::default(),
        };
        let (nodes, pieces) = Default::default();
        let mut reader = Reader { model, face, frame, boundary, nodes, pieces };
        for child in model.children(face)? {
            match child.cast() {
                Ok(wire) => reader.wire(wire)?,
                Err(_) => _ = reader.node(&child.cast()?)?,
            }
        }
        Ok(reader.boundary)
    }
}

fn require_rigid(location: &Location) -> Result<()> {
    location.scale().map_or(Ok(()), |_| Err(Incomplete::Scaled))
}

/// The face's rough size, and the largest tolerance of its vertices.
fn size_and_tolerance(model: &Model, face: &Shape) -> Result<(f64, f64)> {
    let (mut bounds, mut tolerance) = (Bounds::EMPTY, CONFUSION);
    for edge in model.explore::<Edge>(face)? {
        for vertex in model.ends(&edge)?.iter().flatten() {
            bounds.add(model.point(vertex)?);
            tolerance = tolerance.max(model.tolerance(vertex)?);
        }
        if let Some(curve) = model.curve(&edge)?.filter(|curve| curve.range().is_bounded()) {
            bounds.add(curve.point(curve.range().at(0.5)));
        }
    }
    Ok((bounds.size().max(DVec3::ZERO).length(), tolerance))
}

impl<'m> Reader<'m, '_> {
    fn node(&mut self, vertex: &Vertex) -> Result<usize> {
        let vertex = vertex.forward();
        if let Some(&node) = self.nodes.get(&vertex) {
            return Ok(node);
        }
        let point =
            vertex.location().relative_to(self.frame).point(self.model.vertex_data(&vertex)?.point);
        let tolerance = self.model.tolerance(&vertex)?;
        let node = self.boundary.add_node(Origin::Vertex(vertex.clone()), point, tolerance);
        self.nodes.insert(vertex, node);
        Ok(node)
    }

    fn wire(&mut self, wire: Wire) -> Result<()> {
        let number = self.boundary.wires.len();
        let (mut count, mut edges, mut inner) = (0, Vec::new(), Vec::new());
        let mut bridging = Vec::new();
        for child in self.model.children(&wire)? {
            let edge: Edge = child.cast()?;
            let pieces = self.uses(&edge)?;
            let is_intact = pieces.len() == 1;
            count += usize::from(edge.orientation().is_boundary());
            for piece in pieces {
                let loop_edge = LoopEdge {
                    reversed: edge.is_reversed(),
                    wire: Some(number),
                    is_intact,
                    ..piece
                };
                if !edge.orientation().is_boundary() {
                    inner.push((edge.clone(), loop_edge));
                } else if self.model.is_degenerated(&edge)? && self.is_on_pole(&loop_edge) {
                    self.boundary.pole_edges.push(LoopEdge { is_on_pole: true, ..loop_edge });
                } else {
                    bridging.extend(self.model.is_degenerated(&edge)?.then_some(loop_edge.segment));
                    edges.push(loop_edge);
                }
            }
        }
        // A degenerated edge elsewhere bridges its neighbours' pcurves, and need not fit new ones.
        let boundary = &mut self.boundary;
        let is_projected = |edge: &&LoopEdge| boundary.pcurves[edge.pcurve].stored.is_none();
        let ends =
            edges.iter().filter(is_projected).map(|edge| boundary.segments[edge.segment].ends);
        let moved = FxHashSet::from_iter(ends.flatten().filter(|_| !bridging.is_empty()));
        let bridges = edges.extract_if(.., |edge| {
            bridging.contains(&edge.segment)
                && moved.contains(&boundary.segments[edge.segment].ends[0])
        });
        boundary.pole_edges.extend(bridges.map(|edge| LoopEdge { is_on_pole: true, ..edge }));
        self.boundary.wires.push(GivenWire { wire, count, edges, inner });
        Ok(())
    }

    fn is_on_pole(&self, edge: &LoopEdge) -> bool {
        let [start, end] = [0, 1].map(|end| self.boundary.node(edge, end));
        start == end && self.boundary.pole_at(start, self.boundary.uv_at(edge, 0.5)).is_some()
    }

    /// The forward pieces of an edge, with the pcurves for this use of it.
    fn uses(&mut self, edge: &Edge) -> Result<Pieces> {
        let forward = edge.forward();
        let stored = self.model.pcurve(edge, self.face)?.and_then(|pcurve| {
            let (stored_range, range) = (
                pcurve.range(),
                self.model.curve(edge).ok()?.map_or(pcurve.range(), |curve| curve.range()),
            );
            let mismatch = (stored_range.first - range.first)
                .abs()
                .max((stored_range.last - range.last).abs());
            Some((pcurve.id()?, stored_range)).filter(|_| mismatch <= PARAMETER_CONFUSION)
        });
        let known = self.pieces.get(&forward).cloned();
        if let Some(known) = &known
            && stored.is_none()
        {
            return Ok(known.clone());
        }
        let unusable = || Incomplete::UnusableEdge(forward.clone());
        let [Some(start), Some(end)] = self.model.ends(&forward)? else { return Err(unusable()) };
        let ends = [self.node(&start)?, self.node(&end)?];
        let curve = self.model.curve(edge)?;
        let range = curve.as_ref().map(|curve| curve.range()).or(stored.map(|(_, range)| range));
        let Some(range) = range.filter(|range| range.is_bounded() && range.length() > 0.0) else {
            // A degenerated edge without a pcurve says only where its vertex is.
            return if self.model.is_degenerated(edge)? {
                Ok(Pieces::new())
            } else {
                Err(unusable())
            };
        };
        let segment = match known {
            Some(known) => known[0].segment,
            None => {
                let curve = curve
                    .map(|curve| self.add_curve(curve.stored_geometry(), curve.location()))
                    .transpose()?;
                let (edge, tolerance) = (Some(forward.clone()), self.model.tolerance(edge)?);
                self.boundary.add_segment(Segment { edge, curve, range, ends, tolerance })
            }
        };
        let pieces = match stored {
            Some((id, _)) => {
                let curve = Cow::Borrowed(self.model.stored(id));
                self.boundary.pcurves.push(DraftPcurve {
                    curve,
                    stored: Some(id),
                    deviation: None,
                });
                smallvec![LoopEdge::new(segment, self.boundary.pcurves.len() - 1)]
            }
            None => self.boundary.projected(segment)?,
        };
        self.pieces.insert(forward, pieces.clone());
        Ok(pieces)
    }

    fn add_curve(&mut self, curve: &'m Curve, location: &Location) -> Result<usize> {
        let relative = location.relative_to(self.frame);
        require_rigid(&relative)?;
        self.boundary.curves.push(if relative.is_identity() {
            Cow::Borrowed(curve)
        } else {
            Cow::Owned(curve.transformed(relative.transform())?)
        });
        Ok(self.boundary.curves.len() - 1)
    }
}

impl Boundary<'_> {
    /// How closely to fit the new geometry of an edge that has this tolerance.
    pub fn fit(&self, tolerance: f64) -> f64 {
        (tolerance / 2.0).min(COARSEST_FIT * self.size).max(CONFUSION / 2.0)
    }

    /// The segment with its projection, cut where it passes through a pole.
    fn projected(&mut self, mut segment: usize) -> Result<Pieces> {
        let Segment { curve, range, ends, tolerance, .. } = self.segments[segment];
        let curve = curve.ok_or(Incomplete::Open)?;
        let reach = ends.iter().fold(tolerance, |reach, &end| reach.max(self.nodes[end].tolerance));
        let mut segments = SmallVec::<[usize; 1]>::new();
        for t in self.space.pole_crossings(&self.curves[curve], range, reach) {
            let [before, after] = self.cut_segment(segment, t, self.curves[curve].point(t));
            segments.push(before);
            segment = after;
        }
        segments.push(segment);
        let project = |segment: usize| {
            let (range, fit) = (self.segments[segment].range, self.fit(tolerance));
            let (pcurve, deviation) = self.space.project(&self.curves[curve], range, fit, reach)?;
            Ok(LoopEdge::new(segment, self.add_pcurve(pcurve, Some(deviation))))
        };
        segments.into_iter().map(project).collect()
    }
}
