//! One difference, and how it gets its words.

use std::fmt;

use rustc_hash::FxHashMap;

use crate::topo::{Name, Names, Shape, ShapeKey};

/// What sort of thing differs. The order is that of a report: causes come before their usual effects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum DifferenceKind {
    /// Only the first shape has this use of a sub-shape.
    Removed,
    /// Only the second shape has this use of a sub-shape.
    Added,
    /// A sub-shape of another kind, or one that holds the other, stands in its place.
    Replaced,
    /// One sub-shape on one side stands for several on the other.
    Sharing,
    /// A sub-shape is used another way round.
    Orientation,
    /// A sub-shape's location differs.
    Placement,
    /// A point, curve or surface differs, or a mesh that stands in for one.
    Geometry,
    /// An edge's range differs, or a vertex's parameters.
    Parameters,
    /// A pcurve differs, or only one side has it.
    Pcurve,
    /// A shape holds its children in another order, so they are numbered differently.
    Order,
    /// A vertex, edge or face carries another tolerance.
    Tolerance,
    /// The continuity across an edge differs.
    Continuity,
    /// A flag differs.
    Flag,
    /// A triangulation or polygon differs.
    Mesh,
}

/// One way in which two shapes differ. It displays as a sentence, such as `Vertex3 moved by 0.01`.
#[derive(Clone, Debug, PartialEq)]
pub struct Difference {
    kind: DifferenceKind,
    name: Option<Name>,
    distance: Option<f64>,
    message: String,
}

impl Difference {
    /// What sort of thing differs.
    pub fn kind(&self) -> DifferenceKind {
        self.kind
    }

    /// The sub-shape, as the first shape names it; for [`DifferenceKind::Added`], as the second does. A TShape that is
    /// placed many times is reported once, by its first name. A shape that expands to more than 100 million uses gets
    /// no names.
    pub fn name(&self) -> Option<Name> {
        self.name
    }

    /// About how far the difference moves the shape, where it is a matter of degree.
    pub fn distance(&self) -> Option<f64> {
        self.distance
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// A difference before its shapes are named, which is costly and needless for equal shapes.
pub(super) struct Note {
    kind: DifferenceKind,
    /// Each with the index of its side. The first is the subject.
    shapes: Vec<(usize, Shape)>,
    /// With `{0}`, `{1}` and so on for the shapes.
    text: String,
    distance: Option<f64>,
    /// Whether it holds for every placement of its shapes, which then go by the names of their first.
    is_for_all_instances: bool,
}

impl Note {
    /// A note on a sub-shape of the first shape.
    pub fn new(kind: DifferenceKind, subject: &Shape, text: impl Into<String>) -> Self {
        Self::on_side(kind, 0, subject, text)
    }

    pub fn on_side(
        kind: DifferenceKind,
        side: usize,
        subject: &Shape,
        text: impl Into<String>,
    ) -> Self {
        Self {
            kind,
            shapes: vec![(side, subject.clone())],
            text: text.into(),
            distance: None,
            is_for_all_instances: false,
        }
    }

    pub fn naming(mut self, side: usize, shape: &Shape) -> Self {
        self.shapes.push((side, shape.clone()));
        self
    }

    pub fn at_distance(self, distance: Option<f64>) -> Self {
        Self { distance, ..self }
    }

    pub fn for_all_instances(self) -> Self {
        Self { is_for_all_instances: true, ..self }
    }

    fn named(
        self,
        names: &[Option<Names>; 2],
        firsts: &[FxHashMap<ShapeKey, Name>; 2],
    ) -> Difference {
        let name = |(side, shape): &(usize, Shape)| {
            if self.is_for_all_instances {
                firsts[*side].get(&shape.key()).copied()
            } else {
                names[*side].as_ref()?.name(shape)
            }
        };
        let mut message = self.text;
        for (index, shape) in self.shapes.iter().enumerate() {
            let name = name(shape).map_or(format!("some {}", shape.1.kind()), |n| n.to_string());
            message = message.replace(&format!("{{{index}}}"), &name);
        }
        Difference {
            kind: self.kind,
            name: name(&self.shapes[0]),
            distance: self.distance,
            message,
        }
    }
}

pub(super) fn named(names: [Option<Names>; 2], notes: Vec<Note>) -> Vec<Difference> {
    let firsts = names
        .each_ref()
        .map(|names| names.as_ref().map(Names::of_first_placements).unwrap_or_default());
    let mut differences = Vec::from_iter(notes.into_iter().map(|note| note.named(&names, &firsts)));
    differences.sort_by_key(|difference| (difference.kind, difference.name));
    differences.dedup();
    differences
}

/// A number rounded to so many significant digits, without the zeros that follow.
pub(super) fn rounded(value: f64, digits: usize) -> String {
    const WITHOUT_EXPONENT: std::ops::Range<f64> = 1e-4..1e15;
    let value = format!("{value:.*e}", digits - 1).parse().unwrap_or(value) + 0.0;
    let is_plain = value == 0.0 || WITHOUT_EXPONENT.contains(&value.abs());
    if is_plain { value.to_string() } else { format!("{value:e}") }
}
