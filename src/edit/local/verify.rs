//! Refusing the result of a local operation where it is unsound and the input was not.

use super::{Attempt, Failure, Growth};
use crate::check::{self, Code, Severity};
use crate::edit::Edited;
use crate::parallel;
use crate::topo::{Fate, Flag, Kind, Model, Shape, Shell, Solid};

pub(super) fn verify(
    model: &Model,
    root: &Shape,
    growth: &Growth<'_>,
    edited: &Edited,
) -> Attempt<()> {
    // A face without edges passes every check, and leaves its solid open wherever its surface ends.
    for (old, new) in &growth.faces {
        for face in new {
            if model.stored_children(face)?.is_empty() {
                return Err(Failure::new("the surface of {} does not close", [&old[0]]).into());
            }
        }
    }
    let faces = parallel::map(&growth.faces, |(old, new)| refuse_faulty(model, old, new));
    faces.into_iter().collect::<Attempt<()>>()?;
    growth.refuse_interference(model, root, edited)?;
    // No face crosses another where a whole cavity ends up outside its solid, or a shell falls apart between two faces.
    let has_split = growth.faces.iter().any(|(_, new)| new.len() > 1);
    for old in model.subshapes::<Solid>(root)? {
        let Some(Fate::Changed(new)) = edited.history.fate(&old) else { continue };
        let is_closed =
            |shell: Shell| model.flags(&shell).is_ok_and(|flags| flags.contains(Flag::Closed));
        if let [only] = &new[..]
            && !has_split
            && only.kind() == Kind::Solid
            && model.explore::<Shell>(only)?.map(is_closed).eq([true])
        {
            continue;
        }
        if new.iter().any(|piece| piece.kind() != Kind::Solid) && faults(model, &[&old])?.is_empty()
        {
            return Err(
                Failure::new("{} would be open, or have a cavity outside it", [&old]).into()
            );
        }
        refuse_faulty(model, &[old], &new)?;
    }
    Ok(())
}

/// Fails if a new shape has a kind of fault that none of the old ones has.
fn refuse_faulty(
    model: &Model,
    old: &[impl AsRef<Shape>],
    new: &[impl AsRef<Shape>],
) -> Attempt<()> {
    let mut codes = faults(model, new)?;
    if !codes.is_empty() {
        let inherited = faults(model, old)?;
        codes.retain(|code| !inherited.contains(code));
    }
    codes.first().map_or(Ok(()), |code| {
        Err(Failure::new(format!("{{}} would be invalid ({code})"), [old[0].as_ref()]).into())
    })
}

/// The errors, and wires without area, which is what a face becomes when its sides fall together.
fn faults(model: &Model, shapes: &[impl AsRef<Shape>]) -> Attempt<Vec<Code>> {
    let counts = |finding: &&check::Finding| {
        finding.severity() == Severity::Error || finding.code() == Code::WireWoundWrong
    };
    let mut codes = Vec::new();
    for shape in shapes {
        let report = check::check(model, shape.as_ref())?;
        codes.extend(report.findings().iter().filter(counts).map(check::Finding::code));
    }
    Ok(codes)
}
