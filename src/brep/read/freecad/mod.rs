//! The shapes in a FreeCAD document: a zip archive whose `Document.xml` lists objects. An object has a member that
//! holds its shape, or else shows other objects, as a container or a link.

mod archive;
mod assembly;
mod objects;
mod placement;
mod tree;

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use self::archive::Archive;
use self::objects::Object;
use self::tree::{Content, Tree};
use super::{Loaded, ReadOptions, content, load};
use crate::brep::warning::Escaped;
use crate::brep::{Limits, Problem, ReadError, Warning};
use crate::topo::Model;

/// A member that is larger than this holds more than the null shape.
const LARGEST_NULL_SHAPE: u64 = 512;

/// An object of a FreeCAD document that has a shape: its own, or that of what it holds or links to. It displays as its
/// name, with its label if that differs, and with control characters escaped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FreecadObject {
    name: String,
    label: String,
    type_name: String,
    is_top_level: bool,
    index: usize,
}

impl FreecadObject {
    /// The name that is unique in the document, such as `Pad001`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What FreeCAD's tree shows.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// FreeCAD's name for its type, such as `App::Link`.
    pub fn type_name(&self) -> &str {
        &self.type_name
    }

    /// Whether it is no folder, is in no part, body, array or link group, and no link or body starts from it.
    pub fn is_top_level(&self) -> bool {
        self.is_top_level
    }
}

impl fmt::Display for FreecadObject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Escaped(&self.name).fmt(f)?;
        if self.label.is_empty() || self.label == self.name {
            Ok(())
        } else {
            write!(f, " ({})", Escaped(&self.label))
        }
    }
}

/// The objects that have a shape in the content of a `.FCStd` file. [`ReadOptions::object`] loads one.
///
/// # Errors
/// [`Problem::DamagedDocument`], [`Problem::OtherFormat`] for another kind of archive, or [`Problem::LimitExceeded`].
pub fn freecad_objects(document: &[u8], limits: &Limits) -> Result<Vec<FreecadObject>, ReadError> {
    open(document, limits).map(|(_, tree)| choices(&tree)).map_err(ReadError::new)
}

/// Loads the object that the options name, or else the document's only one.
pub(super) fn read(
    document: &[u8],
    model: &mut Model,
    options: &ReadOptions,
) -> Result<Loaded, ReadError> {
    let (mut archive, tree) = open(document, &options.limits).map_err(ReadError::new)?;
    let choices = choices(&tree);
    let Some(object) = choose(&tree, &choices, options.object.as_deref()).cloned() else {
        return Err(ReadError::new(why_none(&tree, choices, options.object.clone())));
    };
    let mut loaded = if let Content::Stored = tree.contents[object.index] {
        let member = archive.unpack(&tree.objects[object.index].member).map_err(ReadError::new)?;
        load::load(content::Content::in_memory(member), model, options)?
    } else {
        assembly::load((&tree, object.index), &mut archive, document.len(), model, options)?
    };
    loaded.warnings.extend(placed_elsewhere(&tree, object.index));
    if options.object.is_none() {
        loaded.warnings.extend(left_out(&tree, &choices, object.index));
    }
    let mut seen = FxHashSet::default();
    loaded.warnings.retain(|warning| seen.insert(warning.to_string()));
    Ok(Loaded { object: Some(object), ..loaded })
}

fn open<'a>(document: &'a [u8], limits: &Limits) -> Result<(Archive<'a>, Tree), Problem> {
    const INDEX: &str = "Document.xml";
    let mut archive = Archive::open(document, limits)?;
    if archive.size(INDEX).is_none() {
        let what = "a zip archive without a FreeCAD document";
        return Err(Problem::OtherFormat { what, advice: "unpack it first" });
    }
    let mut objects = objects::parse(&String::from_utf8_lossy(&archive.unpack(INDEX)?))?;
    let mut known = FxHashMap::default();
    for Object { member, .. } in &mut objects {
        if *known.entry(member.clone()).or_insert_with(|| is_blank(&mut archive, member)) {
            member.clear();
        }
    }
    Ok((archive, Tree::new(objects)))
}

/// Whether a member has no bytes or holds the null shape. A damaged one is not blank, so that loading it says why.
fn is_blank(archive: &mut Archive, member: &str) -> bool {
    let is_null = |bytes: &[u8]| {
        load::load(content::Content::in_memory(bytes), &mut Model::new(), &ReadOptions::default())
            .is_ok_and(|loaded| loaded.root.is_none())
    };
    archive.size(member).is_some_and(|size| size <= LARGEST_NULL_SHAPE)
        && archive.unpack(member).is_ok_and(|bytes| bytes.is_empty() || is_null(&bytes))
}

fn choices(tree: &Tree) -> Vec<FreecadObject> {
    let (has_shape, is_top_level) = (tree.with_shape(), tree.top_level());
    let with_shape = tree.objects.iter().enumerate().filter(|&(index, _)| has_shape[index]);
    Vec::from_iter(with_shape.map(|(index, object)| FreecadObject {
        name: object.name.clone(),
        label: object.label.clone(),
        type_name: object.type_name.clone(),
        is_top_level: is_top_level[index],
        index,
    }))
}

fn choose<'a>(
    tree: &Tree,
    choices: &'a [FreecadObject],
    wanted: Option<&str>,
) -> Option<&'a FreecadObject> {
    let only = |test: &dyn Fn(&FreecadObject) -> bool| {
        let mut passing = choices.iter().filter(|object| test(object));
        passing.next().filter(|_| passing.next().is_none())
    };
    let is_stored = |object: &FreecadObject| matches!(tree.contents[object.index], Content::Stored);
    match wanted {
        Some(wanted) => only(&|object| object.name == wanted)
            .or_else(|| only(&|object| object.label == wanted))
            .or_else(|| only(&|object| object.label == wanted && is_stored(object))),
        None => only(&|object| object.is_top_level).or_else(|| only(&is_stored)),
    }
}

/// An object that has no shape may lack it only because its links lead out of the document.
fn why_none(tree: &Tree, choices: Vec<FreecadObject>, wanted: Option<String>) -> Problem {
    let is_meant =
        |name, label| wanted.as_ref().is_none_or(|wanted| wanted == name || wanted == label);
    let meant =
        tree.objects.iter().enumerate().filter(|(_, object)| is_meant(&object.name, &object.label));
    match tree.missing_under(meant.map(|(index, _)| index)).into_iter().next() {
        Some(cause) if !choices.iter().any(|object| is_meant(&object.name, &object.label)) => {
            Problem::Unavailable(cause)
        }
        _ => Problem::ChooseObject { wanted, choices },
    }
}

fn placed_elsewhere(tree: &Tree, index: usize) -> Option<Warning> {
    let moves = |parent: &&Object| {
        !placement::placed(parent.placement).is_ok_and(|location| location.is_identity())
            || !placement::scaled(parent.scale).is_some_and(|location| location.is_identity())
    };
    let parent = tree.ancestors(index).map(|at| &tree.objects[at]).filter(moves).last()?;
    let object = tree.objects[index].name.clone();
    Some(Warning::PlacedElsewhere { object, parent: parent.name.clone() })
}

/// What else FreeCAD shows of a document that was loaded as one of its objects.
fn left_out(tree: &Tree, choices: &[FreecadObject], index: usize) -> Vec<Warning> {
    let root = tree.ancestors(index).last().unwrap_or(index);
    let others = Vec::from_iter(tree.outermost().filter(|&at| at != root && tree.is_shown(at)));
    let shown = choices.iter().filter(|object| others.binary_search(&object.index).is_ok());
    let objects = Vec::from_iter(shown.map(|object| object.name.clone()));
    let loaded = tree.objects[index].name.clone();
    let mut warnings = tree.missing_under(others.into_iter().chain([root]));
    warnings.extend((!objects.is_empty()).then_some(Warning::OtherObjects { loaded, objects }));
    warnings
}
