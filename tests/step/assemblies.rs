//! Products, occurrences and mapped items.

use brepwright::step::{Problem, ReadOptions};
use brepwright::topo::{Kind, Solid};

use crate::support::*;

/// Takes the Z axis to the X axis, at x = 10.
const LYING: &str = "[AXIS2_PLACEMENT_3D('',[P 10 0 0],[D 1 0 0],[D 0 1 0])]";

/// Defines `#number` and the next. `from` is in the first of the two representations, and `to` in the second.
pub fn occurrence(
    number: usize,
    [parent, child]: [usize; 2],
    representations: [usize; 2],
    from: &str,
    to: &str,
) -> String {
    let [first, second] = representations;
    format!(
        "#{number}=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#{parent},#{child},$);
#{}=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION([(REPRESENTATION_RELATIONSHIP('','',#{first},#{second})\
         REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION([ITEM_DEFINED_TRANSFORMATION('','',{from},{to})])\
         SHAPE_REPRESENTATION_RELATIONSHIP())],[PRODUCT_DEFINITION_SHAPE('','',#{number})]);\n",
        number + 1
    )
}

/// `#20` is the can and `#30` an assembly with these items.
pub fn can_and_rack(items: &str, unit: &str) -> String {
    let can = product(20, "Can", "#1", &context(MILLIMETRE, RADIAN));
    CAN.to_owned() + &can + &product(30, "Rack", items, &context(unit, RADIAN))
}

pub fn rack() -> String {
    let uses = [(40, "[A 0 0 0]"), (42, LYING)]
        .map(|(number, to)| occurrence(number, [30, 20], [21, 31], "[A 0 0 0]", to));
    file(&(can_and_rack("[A 0 0 0]", MILLIMETRE) + &uses.concat()))
}

#[test]
fn a_part_that_is_used_twice_is_one_tshape() {
    let rack = read(rack());
    let (solids, products) =
        (rack.model.subshapes::<Solid>(rack.shape()).unwrap(), rack.loaded.products());
    assert!(solids.len() == 2 && solids.iter().all(|solid| solid.is_partner(products[0].shape())));
    rack.assert_bounds([-2.0; 3], [15.0, 2.0, 5.0]);
    let labels: Vec<_> = products.iter().map(|own| (own.name(), own.id(), own.entity())).collect();
    assert_eq!(labels, [("Can", "id20", 20), ("Rack", "id30", 30)]);
    assert_eq!(products[1].shape(), rack.shape());
}

#[test]
fn a_product_is_chosen_by_name_identifier_or_entity() {
    for wanted in ["Can", "id20", "#20"] {
        let can = read_with(rack(), &ReadOptions::default().object(wanted)).unwrap();
        assert_eq!((can.shape().kind(), can.loaded.products().len()), (Kind::Solid, 1));
    }
    for (text, wanted, choices) in [
        (rack(), "Cup", "`Can` (#20), `Rack` (#30)"),
        (rack().replace("Rack", "Can"), "Can", "`Can` (#20), `Can` (#30)"),
    ] {
        let error = read_with(text, &ReadOptions::default().object(wanted)).err().unwrap();
        assert!(error.to_string().ends_with(choices), "{error}");
    }
}

#[test]
fn each_placement_is_in_the_unit_of_its_own_representation() {
    let inch = converted_unit("LENGTH", "INCH", "25.4", MILLIMETRE);
    let forward = occurrence(40, [30, 20], [21, 31], "[A 0 0 5]", "[A 1 0 0]");
    let backward = occurrence(40, [30, 20], [31, 21], "[A 1 0 0]", "[A 0 0 5]");
    for placed in [forward, backward] {
        read(file(&(can_and_rack("[A 0 0 0]", &inch) + &placed)))
            .assert_bounds([23.4, -2.0, -5.0], [27.4, 2.0, 0.0]);
    }
}

#[test]
fn a_mapped_item_places_a_component_once() {
    let mapped = format!("[MAPPED_ITEM('',[REPRESENTATION_MAP([A 0 0 1],#21)],{LYING})]");
    let usage = "#40=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#30,#20,$);\n";
    let rack = read(file(&(can_and_rack(&mapped, MILLIMETRE) + usage)));
    assert_eq!(rack.count(Kind::Solid), 1);
    rack.assert_bounds([9.0, -2.0, -2.0], [14.0, 2.0, 2.0]);
    // As in OpenCASCADE, a product that no occurrence holds stands at the top too.
    assert_eq!(read(file(&can_and_rack(&mapped, MILLIMETRE))).count(Kind::Solid), 2);
}

#[test]
fn a_scale_or_a_mirror_goes_into_the_geometry() {
    let source = format!(
        "#50=REPRESENTATION_MAP([A 0 0 0],[SHAPE_REPRESENTATION('',(#1),{})]);\n",
        context(MILLIMETRE, RADIAN)
    );
    let operator = "[CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',[D 1 0 0],[D 0 1 0],[P 0 0 1],2.,[D 0 0 -1])]";
    let image =
        read(part(&format!("[MAPPED_ITEM('',#50,{operator})]"), &(CAN.to_owned() + &source)));
    image.assert_bounds([-4.0, -4.0, -9.0], [4.0, 4.0, 1.0]);
    assert_close(image.volume(), 8.0 * CAN_VOLUME);
    assert_eq!(brepwright::check::check(&image.model, image.shape()).unwrap().findings(), []);

    // As OpenCASCADE writes a mirror.
    let operator = "[CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',$,$,[P 0 0 1],-1.,$)]";
    read(part(&format!("[MAPPED_ITEM('',#50,{operator})]"), &(CAN.to_owned() + &source)))
        .assert_bounds([-2.0, -2.0, -6.0], [2.0, 2.0, -1.0]);
}

#[test]
fn a_component_in_another_file_is_listed_and_not_opened() {
    let external = product(50, "Bolt", "[A 0 0 0]", &context(MILLIMETRE, RADIAN))
        + "#53=APPLIED_DOCUMENT_REFERENCE([DOCUMENT_FILE('bolt.step','',$,$,'',$)],'',(#50));\n"
        + &occurrence(54, [30, 50], [51, 31], "[A 0 0 0]", "[A 0 0 0]");
    let rack = read_partly(file(&(can_and_rack("#1", MILLIMETRE) + &external)));
    let [omission] = rack.loaded.omitted() else { panic!("{:?}", rack.omitted()) };
    assert!(matches!(omission.problem(), Problem::External { file, .. } if file == "bolt.step"));
    assert_eq!(omission.entity(), Some(50));
}

#[test]
fn a_file_without_products_is_read_by_its_representations() {
    let text = format!(
        "{CAN}#20=ADVANCED_BREP_SHAPE_REPRESENTATION('',(#1),{});\n",
        context(MILLIMETRE, RADIAN)
    );
    assert_close(read(file(&text)).volume(), CAN_VOLUME);
}

#[test]
fn a_name_cannot_end_the_header() {
    let (can, name, mut text) = (read(part("#1", CAN)), "a;ENDSEC;b", Vec::new());
    let options = brepwright::step::WriteOptions::default().name(can.shape(), name);
    brepwright::step::write_with(&mut text, &can.model, can.shape(), &options).unwrap();
    assert_eq!(read(text).loaded.products()[0].name(), name);
}
