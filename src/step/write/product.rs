//! The header, the units, and the entities that make shapes into products and put one in another.

use super::part::Items;
use crate::geom::Transform;
use crate::step::Unit;
use crate::step::part21::{Argument, Keyword, Reference, Sink, Typed};
use glam::DVec3;

const UNSET: Keyword = Keyword("$");
const DERIVED: Keyword = Keyword("*");

/// The entities that all products of a file refer to.
pub(super) struct Preamble {
    product_context: Reference,
    definition_context: Reference,
    /// Of length, angle and solid angle.
    units: [Reference; 3],
    pub parametric: Reference,
}

/// A product that has been written.
#[derive(Clone)]
pub(super) struct Product {
    name: String,
    definition: Reference,
    representation: Reference,
    origin: Reference,
}

impl Preamble {
    /// Starts a file. The time stamp is fixed, so that the same shape gives the same bytes.
    pub fn new(sink: &mut Sink, name: &str, unit: Unit) -> Self {
        sink.add_line("ISO-10303-21;");
        sink.add_line("HEADER;");
        sink.add_entry("FILE_DESCRIPTION", ([""], "2;1"));
        sink.add_entry(
            "FILE_NAME",
            (name, "1970-01-01T00:00:00", [""], [""], "brepwright", "brepwright", ""),
        );
        sink.add_entry("FILE_SCHEMA", (["AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }"],));
        sink.add_line("ENDSEC;");
        sink.add_line("DATA;");
        let application = sink
            .add("APPLICATION_CONTEXT", ("core data for automotive mechanical design processes",));
        let protocol = ("international standard", "automotive_design", 2000_usize, application);
        sink.add("APPLICATION_PROTOCOL_DEFINITION", protocol);
        let si = |name| (UNSET, Keyword(name));
        Self {
            product_context: sink.add("PRODUCT_CONTEXT", ("", application, "mechanical")),
            definition_context: sink
                .add("PRODUCT_DEFINITION_CONTEXT", ("part definition", application, "design")),
            units: [
                length_unit(sink, unit),
                sink.add_complex(&[
                    ("NAMED_UNIT", &(DERIVED,)),
                    ("PLANE_ANGLE_UNIT", &()),
                    ("SI_UNIT", &si(".RADIAN.")),
                ]),
                sink.add_complex(&[
                    ("NAMED_UNIT", &(DERIVED,)),
                    ("SI_UNIT", &si(".STERADIAN.")),
                    ("SOLID_ANGLE_UNIT", &()),
                ]),
            ],
            parametric: sink.add_complex(&[
                ("GEOMETRIC_REPRESENTATION_CONTEXT", &(2_usize,)),
                ("PARAMETRIC_REPRESENTATION_CONTEXT", &()),
                ("REPRESENTATION_CONTEXT", &("", "2D")),
            ]),
        }
    }

    pub fn end(self, sink: &mut Sink) {
        sink.add_line("ENDSEC;");
        sink.add_line("END-ISO-10303-21;");
    }

    /// A product with bodies of its own, whose points are true within `uncertainty`.
    pub fn part(&self, sink: &mut Sink, name: String, items: Items, uncertainty: f64) -> Product {
        let (context, origin) =
            (self.context(sink, uncertainty), placement(sink, &Transform::IDENTITY));
        let curves = (!items.wireframe.is_empty())
            .then(|| sink.add("GEOMETRIC_CURVE_SET", ("", items.wireframe)));
        let mut kinds = vec![
            ("ADVANCED_BREP_SHAPE_REPRESENTATION", items.solids),
            ("MANIFOLD_SURFACE_SHAPE_REPRESENTATION", items.sheets),
            ("GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION", Vec::from_iter(curves)),
        ];
        kinds.retain(|(_, items)| !items.is_empty());
        let representation = if let [(kind, items)] = &kinds[..] {
            sink.add(kind, (name.as_str(), [&[origin], &items[..]].concat(), context))
        } else {
            let whole = sink.add("SHAPE_REPRESENTATION", (name.as_str(), [origin], context));
            for (kind, items) in kinds {
                let representation_id = sink.add(kind, ("", items, context));
                sink.add("SHAPE_REPRESENTATION_RELATIONSHIP", ("", "", whole, representation_id));
            }
            whole
        };
        self.product(sink, name, representation, origin)
    }

    /// A product made of others, each placed by a rigid transformation. `count` is that of the file's occurrences.
    pub fn assembly(
        &self,
        sink: &mut Sink,
        name: String,
        components: &[(&Product, Transform)],
        count: &mut usize,
    ) -> Product {
        let (context, origin) =
            (self.context(sink, crate::geom::CONFUSION), placement(sink, &Transform::IDENTITY));
        let places: Vec<_> =
            components.iter().map(|(_, transform)| placement(sink, transform)).collect();
        let items = [&[origin], &places[..]].concat();
        let representation = sink.add("SHAPE_REPRESENTATION", (name.as_str(), items, context));
        let assembly = self.product(sink, name, representation, origin);
        for ((component, _), place) in components.iter().zip(places) {
            *count += 1;
            let (id, name) = (count.to_string(), component.name.as_str());
            let usage = (id.as_str(), name, "", assembly.definition, component.definition, UNSET);
            let usage = sink.add("NEXT_ASSEMBLY_USAGE_OCCURRENCE", usage);
            let shape = sink.add("PRODUCT_DEFINITION_SHAPE", ("", "", usage));
            let transformation =
                sink.add("ITEM_DEFINED_TRANSFORMATION", ("", "", component.origin, place));
            let relationship = sink.add_complex(&[
                (
                    "REPRESENTATION_RELATIONSHIP",
                    &("", "", component.representation, representation),
                ),
                ("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION", &(transformation,)),
                ("SHAPE_REPRESENTATION_RELATIONSHIP", &()),
            ]);
            sink.add("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION", (relationship, shape));
        }
        assembly
    }

    fn product(
        &self,
        sink: &mut Sink,
        name: String,
        representation: Reference,
        origin: Reference,
    ) -> Product {
        let product =
            sink.add("PRODUCT", (name.as_str(), name.as_str(), "", [self.product_context]));
        sink.add("PRODUCT_RELATED_PRODUCT_CATEGORY", ("part", UNSET, [product]));
        let formation = sink.add("PRODUCT_DEFINITION_FORMATION", ("", "", product));
        let definition =
            sink.add("PRODUCT_DEFINITION", ("design", "", formation, self.definition_context));
        let shape = sink.add("PRODUCT_DEFINITION_SHAPE", ("", "", definition));
        sink.add("SHAPE_DEFINITION_REPRESENTATION", (shape, representation));
        Product { name, definition, representation, origin }
    }

    /// Each product has a context of its own, since each is a coordinate space.
    fn context(&self, sink: &mut Sink, uncertainty: f64) -> Reference {
        let measure =
            (Typed("LENGTH_MEASURE", uncertainty), self.units[0], "distance_accuracy_value", "");
        let uncertainty = sink.add("UNCERTAINTY_MEASURE_WITH_UNIT", measure);
        sink.add_complex(&[
            ("GEOMETRIC_REPRESENTATION_CONTEXT", &(3_usize,)),
            ("GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT", &([uncertainty],)),
            ("GLOBAL_UNIT_ASSIGNED_CONTEXT", &(self.units,)),
            ("REPRESENTATION_CONTEXT", &("", "3D")),
        ])
    }
}

fn placement(sink: &mut Sink, transform: &Transform) -> Reference {
    sink.placement(
        transform.point(DVec3::ZERO),
        transform.vector(DVec3::Z),
        transform.vector(DVec3::X),
    )
}

fn length_unit(sink: &mut Sink, unit: Unit) -> Reference {
    let (prefix, name) = match unit {
        Unit::Micrometre => (".MICRO.", None),
        Unit::Millimetre => (".MILLI.", None),
        Unit::Centimetre => (".CENTI.", None),
        Unit::Metre => ("$", None),
        Unit::Inch => (".MILLI.", Some("INCH")),
        Unit::Foot => (".MILLI.", Some("FOOT")),
    };
    let metre: &dyn Argument = &(Keyword(prefix), Keyword(".METRE."));
    let metric =
        sink.add_complex(&[("LENGTH_UNIT", &()), ("NAMED_UNIT", &(DERIVED,)), ("SI_UNIT", metre)]);
    let Some(name) = name else { return metric };
    let size =
        sink.add("LENGTH_MEASURE_WITH_UNIT", (Typed("LENGTH_MEASURE", unit.millimetres()), metric));
    let exponents = sink.add("DIMENSIONAL_EXPONENTS", [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
    sink.add_complex(&[
        ("CONVERSION_BASED_UNIT", &(name, size)),
        ("LENGTH_UNIT", &()),
        ("NAMED_UNIT", &(exponents,)),
    ])
}
