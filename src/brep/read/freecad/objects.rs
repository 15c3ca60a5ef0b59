//! What `Document.xml` says of each object.

use glam::DVec3;
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use super::archive::damaged;
use crate::brep::Problem;

// How many elements enclose the parts of `Document/ObjectData/Object/Properties/Property/Part`.
const OBJECT_DEPTH: usize = 2;
const PROPERTY_DEPTH: usize = 4;

/// The parser keeps every open element, so their number is bounded.
const DEEPEST: usize = 1000;

/// A position, and a rotation as a quaternion.
pub(super) type Placement = [f64; 7];

/// The properties of an object that bear on its shape. An absent name is empty.
#[derive(Default)]
pub(super) struct Object {
    pub name: String,
    pub label: String,
    pub type_name: String,
    /// The member that holds its shape.
    pub member: String,
    pub placement: Option<Placement>,
    pub scale: Option<DVec3>,
    pub is_hidden: bool,
    pub is_suppressed: bool,
    /// Whether its placement moves its `group`, as that of a part or a body does and a folder has none to.
    pub is_frame: bool,
    pub group: Vec<String>,
    /// The last feature of a body, and the object outside it that it starts from.
    pub tip: String,
    pub base_feature: String,
    pub link: Option<Link>,
    /// Which of its numbers cannot be read. That matters only if the object is used.
    pub damage: Option<String>,
}

/// The properties of a link, a link array or a link group.
#[derive(Default)]
pub(super) struct Link {
    /// The document that the target is in, unless it is this one.
    pub file: String,
    pub target: String,
    /// Paths into the target, as in `Part.Box.Face1`.
    pub paths: Vec<String>,
    /// Whether the target's placement is applied, and not replaced by the link's.
    pub keeps_placement: bool,
    /// The elements, where they are objects.
    pub elements: Vec<String>,
    /// How many elements there are, and the members with their placements and scales, where they are not.
    pub count: usize,
    pub placements: String,
    pub scales: String,
    /// A digit for each element, from the last to the first.
    visibility: String,
}

impl Link {
    pub fn shows(&self, element: usize) -> bool {
        self.visibility.bytes().nth_back(element) != Some(b'0')
    }
}

fn attribute(element: &BytesStart, name: &str) -> Result<String, Problem> {
    let Some(found) = element.try_get_attribute(name).map_err(damaged)? else {
        return Ok(String::new());
    };
    Ok(found.normalized_value(XmlVersion::Implicit1_0).map_err(damaged)?.into_owned())
}

impl Object {
    fn take_extension(&mut self, kind: &str) {
        let is = |start| kind.starts_with(start);
        self.is_frame |= is("App::GeoFeatureGroupExtension") || is("App::OriginGroupExtension");
        if is("App::LinkExtension") || is("App::LinkBaseExtension") {
            self.link.get_or_insert_default();
        }
    }

    /// Takes in an element from within a property.
    fn take(&mut self, property: &str, element: &BytesStart) -> Result<(), Problem> {
        let text = |name| attribute(element, name);
        match (property, element.name().0) {
            ("Label", "String") => self.label = text("value")?,
            ("Shape", "Part") => self.member = text("file")?,
            ("Placement", "PropertyPlacement") => {
                let names = ["Px", "Py", "Pz", "Q0", "Q1", "Q2", "Q3"];
                self.placement = self.reals(property, element, names);
            }
            ("Visibility", "Bool") => self.is_hidden = text("value")? == "false",
            ("Suppressed", "Bool") if self.link.is_some() => {
                self.is_suppressed = text("value")? == "true";
            }
            ("Group", "Link") => self.group.push(text("value")?),
            ("Tip", "Link") => self.tip = text("value")?,
            ("BaseFeature", "Link") => self.base_feature = text("value")?,
            // Older documents have only `Scale`, which comes first.
            ("Scale", "Float") if self.link.is_some() && self.scale.is_none() => {
                self.scale = self.reals(property, element, ["value"; 3]).map(DVec3::from);
            }
            ("ScaleVector", "PropertyVector") if self.link.is_some() => {
                let names = ["valueX", "valueY", "valueZ"];
                self.scale = self.reals(property, element, names).map(DVec3::from);
            }
            _ => self.take_for_link(property, element)?,
        }
        Ok(())
    }

    fn take_for_link(&mut self, property: &str, element: &BytesStart) -> Result<(), Problem> {
        let Some(link) = &mut self.link else { return Ok(()) };
        let text = |name| attribute(element, name);
        // Draft's arrays call the target `Base`, and the number of elements `Count`.
        match (property, element.name().0) {
            ("LinkedObject", "XLink") => {
                (link.file, link.target) = (text("file")?, text("name")?);
                link.paths.extend(Some(text("sub")?).filter(|path| !path.is_empty()));
            }
            ("LinkedObject", "Sub") => link.paths.push(text("value")?),
            ("LinkedObject" | "Base", "Link") => link.target = text("value")?,
            ("LinkTransform", "Bool") => link.keeps_placement = text("value")? == "true",
            ("ElementList", "Link") => link.elements.push(text("value")?),
            ("ElementCount" | "Count", "Integer") => match text("value")?.trim().parse() {
                Ok(count) => link.count = count,
                Err(_) => self.damage = Some(format!("its {property} is no count")),
            },
            ("PlacementList", "PlacementList") => link.placements = text("file")?,
            ("ScaleList", "VectorList") => link.scales = text("file")?,
            ("VisibilityList", "BoolList") => link.visibility = text("value")?,
            _ => {}
        }
        Ok(())
    }

    fn reals<const N: usize>(
        &mut self,
        property: &str,
        element: &BytesStart,
        names: [&str; N],
    ) -> Option<[f64; N]> {
        let real = |name| attribute(element, name).ok()?.trim().replace(',', ".").parse().ok();
        let reals = names.into_iter().map(real).collect::<Option<Vec<f64>>>();
        if reals.is_none() {
            self.damage = Some(format!("a number of its {property} cannot be read"));
        }
        reals?.try_into().ok()
    }
}

pub(super) fn parse(xml: &str) -> Result<Vec<Object>, Problem> {
    let mut reader = quick_xml::Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    let (mut objects, mut types) = (Vec::new(), FxHashMap::default());
    let (mut object, mut property) = (None::<Object>, String::new());
    let (mut depth, mut is_data) = (0_usize, false);
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Start(element) => {
                let text = |name| attribute(&element, name);
                match (depth, element.name().0, &mut object) {
                    (1, section, _) => is_data = section == "ObjectData",
                    (OBJECT_DEPTH, "Object", _) if is_data => {
                        let name = text("name")?;
                        let type_name = types.remove(&name).unwrap_or_default();
                        object = Some(Object { name, type_name, ..Object::default() });
                    }
                    (OBJECT_DEPTH, "Object", _) => _ = types.insert(text("name")?, text("type")?),
                    (PROPERTY_DEPTH, tag, Some(object)) => {
                        property = text("name")?;
                        if tag == "Extension" {
                            object.take_extension(&text("type")?);
                        }
                    }
                    (PROPERTY_DEPTH.., _, Some(object)) => object.take(&property, &element)?,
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
                    objects.extend(object.take());
                }
            }
            Event::Eof if depth > 0 => return Err(damaged("its list of objects is cut off")),
            Event::Eof => return Ok(objects),
            _ => {}
        }
    }
}
