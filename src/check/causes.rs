//! Reduces faults to their causes. An error is only ever dropped in favour of another, so the verdict stays.

use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Code;
use super::fault::Fault;
use super::worklist::Worklist;
use crate::topo::ShapeKey;

pub(super) fn without_echoes(worklist: &Worklist, mut faults: Vec<Fault>) -> Vec<Fault> {
    drop_echoes_of_edges(worklist, &mut faults);
    let mut distinct = IndexMap::<_, Fault, FxBuildHasher>::default();
    for mut fault in faults {
        if fault.code == Code::ScaledLocation {
            blame_the_scaled_ancestor(worklist, &mut fault);
        }
        // A shell can have several openings, each named by an edge.
        let opening = fault.mentioned.first().filter(|_| fault.code == Code::OpenShell).cloned();
        match distinct.entry((family(fault.code), worklist.subject(&fault).key(), opening)) {
            Entry::Vacant(entry) => _ = entry.insert(fault),
            Entry::Occupied(mut entry) if is_worse(&fault, entry.get()) => _ = entry.insert(fault),
            Entry::Occupied(_) => {}
        }
    }
    let mut faults: Vec<Fault> = distinct.into_values().collect();
    faults.sort_by_key(|fault| (fault.severity, fault.node));
    faults
}

/// A vertex that has moved is off its curves, pcurves and surfaces alike.
fn family(code: Code) -> Code {
    match code {
        Code::VertexOffPcurve | Code::VertexOffSurface => Code::VertexOffCurve,
        other => other,
    }
}

fn is_worse(fault: &Fault, than: &Fault) -> bool {
    let rank = |fault: &Fault| (fault.severity, fault.code, fault.measured.map(|value| -value));
    rank(fault) < rank(than)
}

/// A curve in the wrong place, or cut at the wrong parameters, also misses its vertices and its polygons.
fn drop_echoes_of_edges(worklist: &Worklist, faults: &mut Vec<Fault>) {
    let edges_with = |codes: &[Code]| -> FxHashSet<ShapeKey> {
        let faults = faults.iter().filter(|fault| codes.contains(&fault.code));
        faults.map(|fault| worklist.subject(fault).key()).collect()
    };
    let bad_range = edges_with(&[Code::InvalidRange]);
    let bad_curve = edges_with(&[Code::InvalidRange, Code::RangeMismatch, Code::EdgeOffSurface]);
    faults.retain(|fault| match fault.code {
        Code::VertexOffCurve | Code::VertexOffPcurve | Code::PolygonOffCurve => {
            !bad_curve.contains(&worklist.nodes[fault.node].shape.key())
        }
        Code::RangeMismatch | Code::EdgeOffSurface => {
            !bad_range.contains(&worklist.subject(fault).key())
        }
        _ => true,
    });
}

fn blame_the_scaled_ancestor(worklist: &Worklist, fault: &mut Fault) {
    let scaled = |&node: &usize| worklist.nodes[node].distortion.is_scaled();
    fault.node = worklist.lineage(fault.node).take_while(scaled).last().unwrap_or(fault.node);
}
