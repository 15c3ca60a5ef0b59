//! The result of a check, with every shape named.

use std::fmt;

use glam::DVec3;

use super::fault::Fault;
use super::worklist::Worklist;
use super::{Code, Severity};
use crate::topo::{Kind, Model, Name, Names, Result, Shape};

/// All that [`check`](super::check) found. It displays as the verdict with the counts, and a line for each finding.
#[derive(Clone, Debug, PartialEq)]
pub struct Report {
    findings: Vec<Finding>,
}

impl Report {
    pub(super) fn new(model: &Model, worklist: &Worklist, faults: Vec<Fault>) -> Result<Self> {
        let root = &worklist.nodes[0].shape;
        let names = if faults.is_empty() { None } else { model.names_within_reason(root)? };
        let name = |fault| Finding::new(model, worklist, names.as_ref(), fault);
        Ok(Self { findings: faults.into_iter().map(name).collect::<Result<_>>()? })
    }

    /// Whether there is no error. Warnings do not count.
    pub fn is_valid(&self) -> bool {
        self.findings.iter().all(|finding| finding.severity != Severity::Error)
    }

    /// The errors and then the warnings, each in the order in which the shape is walked.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_valid() { "valid" } else { "invalid" })?;
        for alike in self.findings.chunk_by(|a, b| a.severity == b.severity) {
            let plural = if alike.len() == 1 { "" } else { "s" };
            write!(f, ", {} {}{plural}", alike.len(), alike[0].severity)?;
        }
        self.findings.iter().try_for_each(|finding| write!(f, "\n  {finding}"))
    }
}

/// One thing that is wrong. It displays as one line with all its parts.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    code: Code,
    severity: Severity,
    shape: Shape,
    name: Option<Name>,
    path: String,
    point: Option<DVec3>,
    measured: Option<f64>,
    allowed: Option<f64>,
    message: String,
}

impl Finding {
    fn new(
        model: &Model,
        worklist: &Worklist,
        names: Option<&Names>,
        fault: Fault,
    ) -> Result<Self> {
        let name = |shape: &Shape| match names.and_then(|names| names.name(shape)) {
            Some(name) => name.to_string(),
            None => shape.kind().title().to_owned(),
        };
        let shape = worklist.subject(&fault);
        let above = worklist.lineage(fault.node).map(|node| &worklist.nodes[node].shape);
        let ancestors = fault.below.iter().rev().chain(above).skip(1);
        let mut steps: Vec<String> = ancestors
            .take_while(|ancestor| ancestor.kind() >= Kind::Solid)
            .filter(|ancestor| matches!(ancestor.kind(), Kind::Solid | Kind::Face | Kind::Edge))
            .map(name)
            .collect();
        steps.reverse();
        steps.push(name(shape));

        let mut text = fault.text.as_deref().unwrap_or(fault.code.meaning()).to_owned();
        for (index, mentioned) in fault.mentioned.iter().enumerate() {
            text = text.replace(&format!("{{{index}}}"), &name(mentioned));
        }
        Ok(Self {
            code: fault.code,
            severity: fault.severity,
            shape: shape.clone(),
            name: names.and_then(|names| names.name(shape)),
            path: steps.join("/"),
            point: if fault.point.is_some() { fault.point } else { landmark(model, shape)? },
            measured: fault.measured,
            allowed: fault.allowed,
            message: format!("{text}; {}{}", fault.code.advice(), fault.code.repair()),
        })
    }

    /// What kind of thing is wrong.
    pub fn code(&self) -> Code {
        self.code
    }

    /// Whether it makes the shape invalid.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The sub-shape at fault, placed as it is within the checked shape.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The name of that sub-shape, such as `Edge7`. A shape that expands to more than 100 million uses gets no names.
    pub fn name(&self) -> Option<Name> {
        self.name
    }

    /// That name after those of the solid, face and edge that it was found in, as in
    /// `Solid1/Face3/Edge7`. The numbers are those of [`Model::names`] for the checked shape.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Where to look. Only a shape without any vertex or mesh may have no point.
    pub fn point(&self) -> Option<DVec3> {
        self.point
    }

    /// The distance or other amount that was measured, where there is one.
    pub fn measured(&self) -> Option<f64> {
        self.measured
    }

    /// The limit that [`measured`](Self::measured) broke.
    pub fn allowed(&self) -> Option<f64> {
        self.allowed
    }

    /// What is wrong, and what to do about it.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}] {}", self.severity, self.code, self.path)?;
        if let Some(point) = self.point {
            let [x, y, z] = point.to_array().map(|value| (value * 1e6).round() / 1e6 + 0.0);
            write!(f, " at ({x}, {y}, {z})")?;
        }
        if let Some((measured, allowed)) = self.measured.zip(self.allowed) {
            write!(f, ", {measured:.3e} against {allowed:.3e}")?;
        }
        write!(f, ": {}", self.message)
    }
}

/// The shape's first vertex, or else the first node of its first face's mesh.
pub(super) fn landmark(model: &Model, shape: &Shape) -> Result<Option<DVec3>> {
    let mut shape = shape.clone();
    while let Some(child) = model.children(&shape)?.next() {
        shape = child;
    }
    Ok(match shape.kind() {
        Kind::Vertex => Some(model.point(&shape.cast()?)?),
        Kind::Face => model
            .triangulation(&shape.cast()?)?
            .and_then(|mesh| Some(mesh.location().point(*mesh.stored_geometry().nodes().first()?))),
        _ => None,
    })
}
