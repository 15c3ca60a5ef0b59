//! The containers and links of FreeCAD documents.

use std::fs;

use brepwright::brep::{self, Limits, Loaded, Problem, ReadOptions, Warning};
use brepwright::glam::DVec3;
use brepwright::topo::{Kind, Model};
use brepwright::{edit, measure};
use serde_json::{Map, Value};

use crate::common::freecad::{document_with, link};
use crate::common::{Outcome, count, fixture};
use crate::support::*;

fn open(file: &str, object: Option<&str>) -> Outcome<(Model, Loaded)> {
    let (mut model, options) = (Model::new(), ReadOptions::default());
    let options = object.into_iter().fold(options, ReadOptions::object);
    let loaded = brep::read_file_with(&mut model, fixture(file), &options)?;
    Ok((model, loaded))
}

fn along_x((model, loaded): &(Model, Loaded)) -> Outcome<[f64; 2]> {
    let bounds = measure::bounds(model, loaded.shape()?)?.ok_or("no bounds")?;
    Ok([bounds.min().x, bounds.max().x].map(f64::round))
}

#[test]
fn every_object_is_what_freecad_shows() -> Outcome {
    let answers: Map<String, Value> =
        serde_json::from_slice(&fs::read(fixture("freecad/links.json"))?)?;
    let listed =
        brep::freecad_objects(&fs::read(fixture("freecad/links.FCStd"))?, &Limits::default())?;
    let mut names = Vec::from_iter(listed.iter().map(|object| object.name()));
    let mut expected = Vec::from_iter(answers.keys());
    names.sort_unstable();
    expected.sort_unstable();
    assert_eq!(names, expected);

    let mut wrong = Vec::new();
    for (name, answer) in answers.iter().filter(|(name, _)| *name != "Stretched") {
        let (mut model, loaded) = open("freecad/links.FCStd", Some(name))?;
        let is_scaled =
            loaded.warnings().iter().any(|own| matches!(own, Warning::ScaledLink { .. }));
        let mut shape = loaded.into_shape()?;
        if is_scaled {
            shape = edit::flatten(&mut model, &shape)?.shape().clone();
        }
        let skin = measure::area_properties(&model, &shape)?.ok_or("no area")?;
        let centre = DVec3::from_array(serde_json::from_value(answer["centre"].clone())?);
        let is_near = |key: &str, value: f64| {
            answer[key].as_f64().is_some_and(|own| (own - value).abs() < 1e-5)
        };
        if answer["faces"] != count(&model, &shape, Kind::Face)
            || !is_near("area", skin.mass())
            || !is_near("volume", measure::volume(&model, &shape)?)
            || skin.centre().distance(centre) > 1e-6
        {
            wrong.push(format!("{name}: {} at {}, not {answer}", skin.mass(), skin.centre()));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
    Ok(())
}

#[test]
fn instances_are_shared() -> Outcome {
    let (single, _) = open("freecad/links.FCStd", Some("Box"))?;
    let (nine, loaded) = open("freecad/links.FCStd", Some("ArrayOfArrays"))?;
    assert_eq!(count(&nine, loaded.shape()?, Kind::Solid), 9);
    assert_eq!(nine.tshape_count(), single.tshape_count() + 2);
    Ok(())
}

#[test]
fn the_only_top_level_object_needs_no_name() -> Outcome {
    let part = open("problems/in-part.FCStd", None)?;
    assert_eq!((along_x(&part)?, part.1.warnings()), ([100.0, 110.0], &[][..]));
    let array = open("problems/link-array.FCStd", None)?;
    assert_eq!(along_x(&array)?, [20.0, 70.0]);
    assert_eq!(
        array.1.warnings()[0].to_string(),
        "only Link was loaded; the document also shows Box"
    );
    Ok(())
}

#[test]
fn an_inner_object_stays_in_its_parents_coordinates_with_a_warning() -> Outcome {
    let inner = open("problems/in-part.FCStd", Some("Box"))?;
    assert_eq!(along_x(&inner)?, [0.0, 10.0]);
    assert!(
        matches!(inner.1.warnings(), [Warning::PlacedElsewhere { parent, .. }] if parent == "Part")
    );
    for (object, outermost) in [("Pad", "Outer"), ("Filed", "Outer"), ("Expanded_i1", "Expanded")] {
        let (_, loaded) = open("freecad/links.FCStd", Some(object))?;
        assert!(
            matches!(loaded.warnings(), [Warning::PlacedElsewhere { parent, .. }] if parent == outermost)
        );
    }
    assert_eq!(open("freecad/links.FCStd", Some("Loose"))?.1.warnings(), []);
    Ok(())
}

#[test]
fn what_cannot_be_had_is_named() -> Outcome {
    let (_, plate) = open("problems/external-link.FCStd", None)?;
    assert!(
        matches!(plate.warnings(), [Warning::ExternalLink { link, file, .. }] if link == "Bolt" && file == "bolt.FCStd")
    );
    for (file, object, cause) in [
        ("problems/external-link.FCStd", "Bolt", "another document, bolt.FCStd"),
        ("freecad/links.FCStd", "Stretched", "scales unequally"),
    ] {
        let message = open(file, Some(object)).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    Ok(())
}

#[test]
fn links_without_end_are_refused() {
    let chain =
        String::from_iter((0..6000).map(|n| link(&format!("L{n}"), &format!("L{}", n + 1), "", 1)));
    let chain = link("A", "L0", "", 0) + &chain + &link("L6000", "Box", "", 0);
    for (links, cause) in [
        (link("A", "Box", "", 2_000_000_000), "placed_subshapes"),
        (link("A", "B", "", 1000) + &link("B", "Box", "", 1000), "placed_subshapes"),
        (
            link("A", "Box", "A.", 0),
            "object A: this FreeCAD document is damaged or cut off: it holds itself",
        ),
        (link("A", "Box", "B.Box.", 0) + &link("B", "B", "", 0), "placed_subshapes"),
        (link("A", "Box", "Face99", 0), "links to Face99, which is not there"),
        (link("A", "Gone", "", 0), "links to Gone, which is not there"),
        (chain, "shape_depth"),
    ] {
        let bytes = document_with(&[("Box", "", EVERY_RECORD.as_bytes())], &links);
        let limits = Limits::default().placed_subshapes(100_000);
        let message =
            refusal_with(&bytes, &ReadOptions::default().object("A").limits(limits)).to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_damaged_member_is_blamed_on_its_object() {
    let bytes =
        document_with(&[("Box", "", &EVERY_RECORD.as_bytes()[..600])], &link("A", "Box", "", 2));
    let error = refusal(bytes);
    assert!(
        matches!(error.problem(), Problem::CutOff { .. })
            && error.to_string().starts_with("object Box: line"),
        "{error}"
    );
}
