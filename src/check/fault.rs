//! A finding before its shapes have names.

use glam::DVec3;

use super::{Code, Severity};
use crate::topo::Shape;

/// What one check found under one node of the worklist.
#[derive(Clone, Debug)]
pub(super) struct Fault {
    pub code: Code,
    pub severity: Severity,
    pub node: usize,
    /// The way down from the node to the shape at fault; empty if that is the node's own.
    pub below: Vec<Shape>,
    pub point: Option<DVec3>,
    pub measured: Option<f64>,
    pub allowed: Option<f64>,
    /// Replaces the code's meaning. `{0}` and `{1}` stand for the names of `mentioned`.
    pub text: Option<String>,
    pub mentioned: Vec<Shape>,
}

impl Fault {
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Moves the blame one step down.
    pub fn on(&mut self, shape: &Shape) -> &mut Self {
        self.below.push(shape.clone());
        self
    }

    pub fn at(&mut self, point: DVec3) -> &mut Self {
        self.point = point.is_finite().then_some(point);
        self
    }

    pub fn measuring(&mut self, measured: f64, allowed: f64) -> &mut Self {
        (self.measured, self.allowed) = (Some(measured), Some(allowed));
        self
    }

    pub fn saying(&mut self, text: impl Into<String>, mentioned: &[&Shape]) -> &mut Self {
        self.text = Some(text.into());
        self.mentioned = mentioned.iter().map(|&shape| shape.clone()).collect();
        self
    }

    pub fn graded(&mut self, severity: Severity) -> &mut Self {
        self.severity = severity;
        self
    }
}

/// Collects the faults of one node.
#[derive(Debug)]
pub(super) struct Faults {
    node: usize,
    wants_warnings: bool,
    pub list: Vec<Fault>,
}

impl Faults {
    pub fn new(node: usize, wants_warnings: bool) -> Self {
        Self { node, wants_warnings, list: Vec::new() }
    }

    /// Whether it is worth doing work that can only give warnings.
    pub fn wants_warnings(&self) -> bool {
        self.wants_warnings
    }

    #[cold]
    pub fn add(&mut self, code: Code) -> &mut Fault {
        let index = self.list.len();
        self.list.push(Fault {
            code,
            severity: code.usual_severity(),
            node: self.node,
            below: Vec::new(),
            point: None,
            measured: None,
            allowed: None,
            text: None,
            mentioned: Vec::new(),
        });
        &mut self.list[index]
    }
}

/// The largest of some distances, and where it was measured.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Deviation {
    pub distance: f64,
    pub point: DVec3,
}

impl Deviation {
    /// Each item is a point and where it should be. A distance that overflows counts as the largest number.
    pub fn worst(pairs: impl IntoIterator<Item = (DVec3, DVec3)>) -> Self {
        let mut worst = (0.0, DVec3::ZERO);
        for (point, target) in pairs {
            let squared = point.distance_squared(target).min(f64::MAX);
            if squared > worst.0 {
                worst = (squared, point);
            }
        }
        Self { distance: worst.0.sqrt(), point: worst.1 }
    }

    /// Adds a fault if this is more than is allowed.
    pub fn report(self, allowed: f64, code: Code, faults: &mut Faults) -> Option<&mut Fault> {
        (self.distance > allowed)
            .then(|| faults.add(code).at(self.point).measuring(self.distance, allowed))
    }
}
