//! The shapes in a FreeCAD document, which is a zip archive whose `Document.xml` says which member holds each.

use std::fmt;
use std::io::{Cursor, Read};

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;
use zip::ZipArchive;

use super::content::Content;
use super::{ReadOptions, load};
use crate::brep::{Limits, Problem, ReadError};
use crate::topo::Model;

/// A member that is larger than this holds more than the null shape.
const LARGEST_NULL_SHAPE: u64 = 512;

// How many elements enclose the parts of `Document/ObjectData/Object/Properties/Property/Part`.
const OBJECT_DEPTH: usize = 2;
const PROPERTY_DEPTH: usize = 4;
const VALUE_DEPTH: usize = 5;

/// The parser keeps every open element, so their number is bounded.
const DEEPEST: usize = 1000;

/// An object of a FreeCAD document that has a shape. It displays as its name, with its label if that differs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FreecadObject {
    name: String,
    label: String,
    member: String,
}

impl FreecadObject {
    fn blank() -> Self {
        Self { name: String::new(), label: String::new(), member: String::new() }
    }

    /// The name that is unique in the document, such as `Pad001`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What FreeCAD's tree shows.
    pub fn label(&self) -> &str {
        &self.label
    }
}

impl fmt::Display for FreecadObject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        if self.label.is_empty() || self.label == self.name {
            Ok(())
        } else {
            write!(f, " ({})", self.label)
        }
    }
}

/// The objects that have a shape in the content of a `.FCStd` file. [`ReadOptions::object`] loads one.
///
/// # Errors
/// [`Problem::DamagedDocument`], [`Problem::OtherFormat`] for another kind of archive, or [`Problem::LimitExceeded`].
pub fn freecad_objects(document: &[u8], limits: &Limits) -> Result<Vec<FreecadObject>, ReadError> {
    Document::open(document, limits)
        .and_then(|mut document| document.objects())
        .map_err(ReadError::new)
}

/// The chosen object, and the content of the member that holds its shape.
pub(super) fn chosen_member(
    document: &[u8],
    options: &ReadOptions,
) -> Result<(FreecadObject, Vec<u8>), Problem> {
    let mut document = Document::open(document, &options.limits)?;
    let choices = document.objects()?;
    let matching = |wanted: &str, key: fn(&FreecadObject) -> &str| -> Vec<_> {
        choices.iter().filter(|object| key(object) == wanted).collect()
    };
    let candidates = match &options.object {
        None => choices.iter().collect(),
        Some(wanted) => Some(matching(wanted, FreecadObject::name))
            .filter(|named| !named.is_empty())
            .unwrap_or_else(|| matching(wanted, FreecadObject::label)),
    };
    match candidates[..] {
        [object] => Ok((object.clone(), document.unpack(&object.member)?)),
        _ => Err(Problem::ChooseObject { wanted: options.object.clone(), choices }),
    }
}

fn damaged(cause: impl ToString) -> Problem {
    Problem::DamagedDocument { cause: cause.to_string() }
}

struct Document<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    allowed: u64,
}

impl<'a> Document<'a> {
    fn open(bytes: &'a [u8], limits: &Limits) -> Result<Self, Problem> {
        Ok(Self {
            archive: ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?,
            allowed: limits.unpacked_bytes,
        })
    }

    fn unpack(&mut self, name: &str) -> Result<Vec<u8>, Problem> {
        let in_member = |cause: &dyn fmt::Display| damaged(format_args!("{name}: {cause}"));
        let member = self.archive.by_name(name).map_err(|error| in_member(&error))?;
        let size = member.size();
        if size > self.allowed {
            let what = "the unpacked size of a member";
            return Err(Problem::LimitExceeded {
                what,
                limit: "unpacked_bytes",
                allowed: self.allowed,
            });
        }
        let mut content = Vec::new();
        member
            .take(size.saturating_add(1))
            .read_to_end(&mut content)
            .map_err(|error| in_member(&error))?;
        if content.len() as u64 == size {
            Ok(content)
        } else {
            Err(in_member(&"its size is not the one declared"))
        }
    }

    fn objects(&mut self) -> Result<Vec<FreecadObject>, Problem> {
        const INDEX: &str = "Document.xml";
        if self.archive.index_for_name(INDEX).is_none() {
            return Err(Problem::OtherFormat {
                what: "a zip archive without a FreeCAD document",
                advice: "unpack it first",
            });
        }
        let xml = self.unpack(INDEX)?;
        let mut objects = parse(&String::from_utf8_lossy(&xml))?;
        let mut known = FxHashMap::default();
        objects.retain(|object| {
            *known.entry(object.member.clone()).or_insert_with(|| !self.is_blank(&object.member))
        });
        Ok(objects)
    }

    /// Whether a member has no bytes or holds the null shape. A damaged one is not blank, so that loading it says why.
    fn is_blank(&mut self, member: &str) -> bool {
        let is_null = |bytes: &[u8]| {
            load::load(Content::in_memory(bytes), &mut Model::new(), &ReadOptions::default())
                .is_ok_and(|loaded| loaded.root.is_none())
        };
        self.archive.by_name(member).is_ok_and(|member| member.size() <= LARGEST_NULL_SHAPE)
            && self.unpack(member).is_ok_and(|bytes| bytes.is_empty() || is_null(&bytes))
    }
}

fn attribute(element: &BytesStart, name: &str) -> Result<String, Problem> {
    let Some(found) = element.try_get_attribute(name).map_err(damaged)? else {
        return Ok(String::new());
    };
    Ok(found.normalized_value(XmlVersion::Implicit1_0).map_err(damaged)?.into_owned())
}

/// The objects whose property `Shape` names a member.
fn parse(xml: &str) -> Result<Vec<FreecadObject>, Problem> {
    let mut reader = quick_xml::Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    let (mut objects, mut object, mut property) =
        (Vec::new(), FreecadObject::blank(), String::new());
    let mut depth = 0_usize;
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Start(element) => {
                match (depth, element.name().0, property.as_str()) {
                    (OBJECT_DEPTH, "Object", _) => object.name = attribute(&element, "name")?,
                    (PROPERTY_DEPTH, _, _) => property = attribute(&element, "name")?,
                    (VALUE_DEPTH, "String", "Label") => {
                        object.label = attribute(&element, "value")?
                    }
                    (VALUE_DEPTH, "Part", "Shape") => object.member = attribute(&element, "file")?,
                    _ => {}
                }
                depth += 1;
                if depth > DEEPEST {
                    return Err(damaged("its XML is nested too deeply"));
                }
            }
            Event::End(_) => {
                depth = depth.saturating_sub(1);
                if depth == OBJECT_DEPTH {
                    objects.extend(
                        Some(std::mem::replace(&mut object, FreecadObject::blank()))
                            .filter(|object| !object.member.is_empty()),
                    );
                }
            }
            Event::Eof => return Ok(objects),
            _ => {}
        }
    }
}
