//! Complex instances, which list the attributes of each of their types apart, in any order.

const ITEM: &str = "REPRESENTATION_ITEM";
const RELATIONSHIP: &str = "REPRESENTATION_RELATIONSHIP";
const USAGE: &[&str] = &["PRODUCT_DEFINITION_RELATIONSHIP", "ASSEMBLY_COMPONENT_USAGE"];
const CURVE: &[&str] = &[ITEM, "B_SPLINE_CURVE"];
const SURFACE: &[&str] = &[ITEM, "B_SPLINE_SURFACE"];

/// Types with the supertypes whose attributes precede their own, subtypes first. A complex instance is read as a simple
/// instance of the first type that it has a part of.
pub(super) const INHERITANCE: &[(&str, &[&str])] = &[
    ("B_SPLINE_CURVE_WITH_KNOTS", CURVE),
    ("BEZIER_CURVE", CURVE),
    ("UNIFORM_CURVE", CURVE),
    ("QUASI_UNIFORM_CURVE", CURVE),
    ("B_SPLINE_SURFACE_WITH_KNOTS", SURFACE),
    ("BEZIER_SURFACE", SURFACE),
    ("UNIFORM_SURFACE", SURFACE),
    ("QUASI_UNIFORM_SURFACE", SURFACE),
    ("SURFACE_CURVE", &[ITEM]),
    ("PCURVE", &[ITEM]),
    ("COMPOSITE_CURVE", &[ITEM]),
    ("TRIMMED_CURVE", &[ITEM]),
    ("POLYLINE", &[ITEM]),
    ("CARTESIAN_POINT", &[ITEM]),
    ("VERTEX_POINT", &[ITEM]),
    ("EDGE_CURVE", &[ITEM, "EDGE"]),
    ("EDGE_LOOP", &[ITEM, "PATH"]),
    ("POLY_LOOP", &[ITEM]),
    ("FACE_SURFACE", &[ITEM, "FACE"]),
    ("BREP_WITH_VOIDS", &[ITEM, "MANIFOLD_SOLID_BREP"]),
    ("MANIFOLD_SOLID_BREP", &[ITEM]),
    ("STYLED_ITEM", &[ITEM]),
    ("MAPPED_ITEM", &[ITEM]),
    ("MEASURE_WITH_UNIT", &[]),
    ("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION", &[RELATIONSHIP]),
    ("SHAPE_REPRESENTATION_RELATIONSHIP", &[RELATIONSHIP]),
    ("DRAUGHTING_MODEL", &["REPRESENTATION"]),
    ("SHAPE_REPRESENTATION", &["REPRESENTATION"]),
    ("NEXT_ASSEMBLY_USAGE_OCCURRENCE", USAGE),
    ("PRODUCT_DEFINITION", &[]),
];
