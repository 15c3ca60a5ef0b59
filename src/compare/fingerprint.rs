//! A hash of everything that makes a shape what it is.
//!
//! People store fingerprints, so the bytes that are hashed must never change. `docs/comparing.md` defines them.

use std::fmt;
use std::hash::Hash;
use std::str::FromStr;

use rustc_hash::FxHashMap;
use sha2::{Digest, Sha256};

use super::fields::{Fields, Value};
use super::{Error, Result, SHAPE_FLAGS};
use crate::geom::{CONFUSION, Curve, Curve2d, Interval, Polygon3d, Surface, Triangulation};
use crate::topo::{
    Data, EdgeData, EdgeRep, FaceData, Geometry, Id, Location, Model, Orientation, Placed, Shape,
    ShapeKey, VertexData, VertexRep,
};

/// The SHA-256 hash of a shape, from [`fingerprint`]. It displays as 64 hexadecimal digits, and parses from them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fingerprint([u8; 32]);

impl Fingerprint {
    /// The hash itself.
    pub fn to_bytes(self) -> [u8; 32] {
        self.0
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

impl FromStr for Fingerprint {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let digits: Option<Vec<u32>> = text.chars().map(|digit| digit.to_digit(16)).collect();
        let digits = digits.filter(|digits| digits.len() == 64);
        let digits = digits.ok_or_else(|| Error::InvalidFingerprint { text: text.into() })?;
        Ok(Self(std::array::from_fn(|at| (digits[2 * at] << 4 | digits[2 * at + 1]) as u8)))
    }
}

impl fmt::Debug for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Fingerprint({self})")
    }
}

/// A hash that changes with any edit of the shape, down to the last bit of a number.
///
/// It is the same in every process and on every platform, and after meshing the shape or writing it in any format and
/// reading it back. It ignores the free, modified and checked flags, meshes that do not stand in for missing geometry,
/// and tolerances below 1e-7. OpenCASCADE rounds numbers as it saves text, so compare its copies with
/// [`diff`](super::diff).
///
/// # Errors
/// A dead handle.
pub fn fingerprint(model: &Model, shape: &Shape) -> Result<Fingerprint> {
    let mut encoder = Encoder { model, out: Stream::default(), seen: Seen::default() };
    encoder.out.word("brepwright fingerprint 1");
    for key in model.tshapes(shape)? {
        encoder.tshape(key);
    }
    encoder.reference(shape);
    let Stream { hasher, pending } = encoder.out;
    Ok(Fingerprint(hasher.chain_update(pending).finalize().into()))
}

#[derive(Default)]
struct Stream {
    hasher: Sha256,
    pending: Vec<u8>,
}

impl Stream {
    fn integer(&mut self, value: u64) {
        self.pending.extend_from_slice(&value.to_le_bytes());
        if self.pending.len() >= 1 << 14 {
            self.hasher.update(&self.pending);
            self.pending.clear();
        }
    }

    fn count(&mut self, count: usize) {
        self.integer(count as u64);
    }

    fn reals(&mut self, values: &[f64]) {
        // Adding zero turns -0 into 0.
        values.iter().for_each(|value| self.integer((value + 0.0).to_bits()));
    }

    fn range(&mut self, range: Interval) {
        self.reals(&[range.first, range.last]);
    }

    fn tolerance(&mut self, tolerance: f64) {
        self.reals(&[tolerance.max(CONFUSION)]);
    }

    fn flags(&mut self, flags: &[bool]) {
        self.pending.extend(flags.iter().map(|&flag| u8::from(flag)));
    }

    fn word(&mut self, word: &str) {
        self.pending.extend_from_slice(word.as_bytes());
        self.pending.push(0);
    }

    fn value(&mut self, value: Value) {
        match value {
            Value::Word(word) => self.word(word),
            Value::Count(count) => self.count(count),
            Value::Triangle(corners) => corners.iter().for_each(|&node| self.integer(node.into())),
            Value::Position(vector) | Value::Direction(vector) => self.reals(&vector.to_array()),
            Value::Length(x) | Value::Angle(x) | Value::Weight(x) | Value::Parameter(x) => {
                self.reals(&[x])
            }
        }
    }

    /// Writes the number of something that can be shared, and tells whether this is its first use.
    fn number<K: Hash + Eq>(&mut self, seen: &mut FxHashMap<K, usize>, key: K) -> bool {
        let next = seen.len();
        let number = *seen.entry(key).or_insert(next);
        self.count(number);
        number == next
    }
}

/// Numbers by order of first use, which no table's order affects.
#[derive(Default)]
struct Seen {
    tshapes: FxHashMap<ShapeKey, usize>,
    locations: FxHashMap<Location, usize>,
    datums: FxHashMap<Location, usize>,
    curves: FxHashMap<Id<Curve>, usize>,
    pcurves: FxHashMap<Id<Curve2d>, usize>,
    surfaces: FxHashMap<Id<Surface>, usize>,
    polygons: FxHashMap<Id<Polygon3d>, usize>,
    meshes: FxHashMap<Id<Triangulation>, usize>,
}

type Table<T> = fn(&mut Seen) -> &mut FxHashMap<Id<T>, usize>;

struct Encoder<'m> {
    model: &'m Model,
    out: Stream,
    seen: Seen,
}

impl Encoder<'_> {
    fn tshape(&mut self, key: ShapeKey) {
        let tshape = self.model.node(key);
        self.out.word(tshape.kind.title());
        self.out.flags(&SHAPE_FLAGS.map(|flag| tshape.flags.contains(flag)));
        match &tshape.data {
            Data::None => {}
            Data::Vertex(vertex) => self.vertex(vertex),
            Data::Edge(edge) => self.edge(edge),
            Data::Face(face) => self.face(face),
        }
        self.out.count(tshape.children.len());
        tshape.children.iter().for_each(|child| self.reference(child));
        self.seen.tshapes.insert(key, self.seen.tshapes.len());
    }

    fn reference(&mut self, shape: &Shape) {
        self.out.count(self.seen.tshapes[&shape.key()]);
        self.out.word(match shape.orientation() {
            Orientation::Forward => "+",
            Orientation::Reversed => "-",
            Orientation::Internal => "i",
            Orientation::External => "e",
        });
        self.location(shape.location());
    }

    fn location(&mut self, location: &Location) {
        if !self.out.number(&mut self.seen.locations, location.clone()) {
            return;
        }
        self.out.count(location.len());
        for (datum, power) in location.factors() {
            if self.out.number(&mut self.seen.datums, datum.clone()) {
                self.out.reals(datum.datum_rows().unwrap_or_default().as_flattened());
            }
            self.out.integer(i64::from(power) as u64);
        }
    }

    fn geometry<T: Geometry + Fields>(&mut self, id: Id<T>, table: Table<T>) {
        if self.out.number(table(&mut self.seen), id) {
            self.model.stored(id).fields(&mut |_, value| self.out.value(value));
        }
    }

    fn curve(&mut self, curve: &Placed<Curve>) {
        self.geometry(curve.id, |seen| &mut seen.curves);
        self.location(&curve.location);
    }

    fn pcurve(&mut self, pcurve: Id<Curve2d>) {
        self.geometry(pcurve, |seen| &mut seen.pcurves);
    }

    fn surface(&mut self, surface: &Placed<Surface>) {
        self.geometry(surface.id, |seen| &mut seen.surfaces);
        self.location(&surface.location);
    }

    fn vertex(&mut self, vertex: &VertexData) {
        self.out.tolerance(vertex.tolerance);
        self.out.reals(&vertex.point.to_array());
        for rep in &vertex.reps {
            match rep {
                VertexRep::OnCurve { parameter, curve } => {
                    self.out.word("curve");
                    self.out.reals(&[*parameter]);
                    self.curve(curve);
                }
                VertexRep::OnPcurve { parameter, pcurve, surface } => {
                    self.out.word("pcurve");
                    self.out.reals(&[*parameter]);
                    self.pcurve(*pcurve);
                    self.surface(surface);
                }
                VertexRep::OnSurface { uv, surface } => {
                    self.out.word("surface");
                    self.out.reals(&uv.to_array());
                    self.surface(surface);
                }
            }
        }
        self.out.word("");
    }

    fn edge(&mut self, edge: &EdgeData) {
        let has_curves = edge.range().is_some();
        self.out.tolerance(if has_curves { edge.tolerance } else { 0.0 });
        self.out.flags(&[edge.same_parameter, edge.same_range, edge.degenerated]);
        edge.reps.iter().for_each(|rep| self.edge_rep(rep, has_curves));
        self.out.word("");
    }

    fn edge_rep(&mut self, rep: &EdgeRep, has_curves: bool) {
        match rep {
            EdgeRep::Curve { curve, range } => {
                self.out.word("curve");
                self.curve(curve);
                self.out.range(*range);
            }
            EdgeRep::Pcurve { pcurve, surface, range, .. } => {
                self.out.word("pcurve");
                self.pcurve(*pcurve);
                self.surface(surface);
                self.out.range(*range);
            }
            EdgeRep::Seam { forward, reversed, continuity, surface, range, .. } => {
                self.out.word("seam");
                self.pcurve(*forward);
                self.pcurve(*reversed);
                self.out.word(continuity.name());
                self.surface(surface);
                self.out.range(*range);
            }
            EdgeRep::Continuity { continuity, surfaces } => {
                self.out.word(continuity.name());
                surfaces.iter().for_each(|surface| self.surface(surface));
            }
            EdgeRep::Polygon3d { polygon } if !has_curves => {
                self.out.word("polygon");
                self.geometry(polygon.id, |seen| &mut seen.polygons);
                self.location(&polygon.location);
            }
            EdgeRep::Polygon3d { .. }
            | EdgeRep::PolygonOnTriangulation { .. }
            | EdgeRep::SeamPolygons { .. } => {}
        }
    }

    fn face(&mut self, face: &FaceData) {
        if let Some(surface) = &face.surface {
            self.out.word("surface");
            self.out.tolerance(face.tolerance);
            self.out.flags(&[face.natural_restriction]);
            self.surface(surface);
        } else if let Some(mesh) = face.triangulation {
            self.out.word("mesh");
            self.geometry(mesh, |seen| &mut seen.meshes);
        } else {
            self.out.word("");
        }
    }
}
