//! What the pixels show.

use brepwright::export::{self, Error, Picture, RenderOptions};
use brepwright::geom::Transform;
use brepwright::glam::{DVec3, dvec3};
use brepwright::topo::{Location, Model, Shape};
use brepwright::{edit, make};

use crate::{Outcome, can, edge_and_vertex, meshed};

const SIDE: usize = 200;

type Colour = fn([i32; 3]) -> bool;

const BLUE: Colour = |[r, g, b]| b > g + 10 && g > r + 10 && r > 60;
const AMBER: Colour = |[r, g, b]| r > g + 15 && g > b + 30;
const MAGENTA: Colour = |[r, g, b]| r > 150 && b > 130 && g < 60;
const RED: Colour = |[r, g, b]| r > 200 && g < 60 && b < 60;
const DARK: Colour = |colour| colour.iter().all(|&channel| channel < 110);
const NOT_WHITE: Colour = |colour| colour != [255; 3];

fn from(direction: DVec3) -> RenderOptions {
    RenderOptions::default().size(SIDE as u32, SIDE as u32).direction(direction)
}

/// How many pixels have this colour, leaving out a border of this width.
fn count(picture: &Picture, border: usize, colour: Colour) -> usize {
    let inner = border..SIDE - border;
    let pixels =
        inner.clone().flat_map(|y| inner.clone().map(move |x| picture.pixels()[y * SIDE + x]));
    pixels.filter(|pixel| colour(pixel.map(i32::from))).count()
}

#[test]
fn a_closed_solid_shows_only_outsides_even_in_a_mirror() -> Outcome {
    let mut model = Model::new();
    let can = can(&mut model)?;
    let mirrored = can.moved(&Location::new(Transform::point_mirror(DVec3::ZERO)?));
    for shape in [can, mirrored] {
        let picture = export::render_with(&model, &shape, &from(DVec3::ONE).check(false))?;
        assert!(count(&picture, 0, BLUE) > SIDE * SIDE / 4);
        assert_eq!([AMBER, MAGENTA, RED].map(|colour| count(&picture, 0, colour)), [0; 3]);
    }
    Ok(())
}

#[test]
fn an_opening_shows_the_inside_and_its_free_edge_from_that_side_only() -> Outcome {
    let mut model = Model::new();
    let can = can(&mut model)?;
    let bottom = model.face(&can, 3)?;
    let cup = edit::remove_faces(&mut model, &can, [bottom])?.into_shape();
    let below = export::render_with(&model, &cup, &from(dvec3(1.0, 0.0, -1.0)))?;
    assert!(count(&below, 0, AMBER) > 5000 && count(&below, 0, MAGENTA) > 400);
    let above = export::render_with(&model, &cup, &from(dvec3(1.0, 0.0, 1.0)))?;
    assert_eq!(count(&above, 0, AMBER), 0);
    let share = count(&above, 0, MAGENTA) as f64 / count(&below, 0, MAGENTA) as f64;
    assert!((0.4..0.6).contains(&share), "half of the rim is hidden, not {share}");
    Ok(())
}

#[test]
fn edges_behind_a_face_are_hidden_and_labels_lie_on_their_face() -> Outcome {
    let mut model = Model::new();
    let lid = make::cuboid(&mut model, dvec3(10.0, 10.0, 1.0))?;
    let under = Location::new(Transform::translation(dvec3(4.0, 4.0, -3.0))?);
    let pebble = make::cuboid(&mut model, DVec3::splat(2.0))?.moved(&under);
    let both: Shape = make::compound(&mut model, [lid, pebble])?.into();
    meshed(&mut model, &both)?;
    let dark =
        |options| Ok::<_, Error>(count(&export::render_with(&model, &both, &options)?, 30, DARK));
    assert_eq!(dark(from(DVec3::Z))?, 0);
    assert!(dark(from(-DVec3::Z))? > 100);
    let labelled = export::render_with(&model, &both, &from(DVec3::Z).labels(true))?;
    assert!(count(&labelled, SIDE / 2 - 8, DARK) > 20 && labelled.unlabelled().is_empty());
    Ok(())
}

#[test]
fn a_finding_is_marked() -> Outcome {
    let mut model = Model::new();
    let can = can(&mut model)?;
    let vertex = model.vertex(&can, 1)?;
    model.builder().set_point(&vertex, dvec3(11.0, 0.0, 20.0), 1e-7)?;
    let red =
        |options| Ok::<_, Error>(count(&export::render_with(&model, &can, &options)?, 0, RED));
    assert!(red(from(DVec3::ONE))? > 50);
    assert_eq!(red(from(DVec3::ONE).check(false))?, 0);
    Ok(())
}

#[test]
fn a_warning_is_marked_only_on_request_and_never_in_red() -> Outcome {
    const GREEN: Colour = |[r, g, b]| r < 60 && g > 120 && b < 90;
    let mut model = Model::new();
    let can = can(&mut model)?;
    let wire = model.wire(&can, 2)?;
    model.builder().set_flag(&wire, brepwright::topo::Flag::Closed, false)?;
    for warnings in [false, true] {
        let picture =
            export::render_with(&model, &can, &from(DVec3::ONE).size(800, 800).warnings(warnings))?;
        let pixels = |colour: Colour| {
            picture.pixels().iter().filter(|pixel| colour(pixel.map(i32::from))).count()
        };
        assert_eq!((pixels(RED), pixels(GREEN) > 10), (0, warnings));
        assert_eq!(picture.marked().len(), usize::from(warnings));
    }
    Ok(())
}

#[test]
fn shapes_without_triangles_still_show() -> Outcome {
    let mut model = Model::new();
    let loose = edge_and_vertex(&mut model)?;
    let (vertex, empty) = (model.vertex(&loose, 3)?, model.builder().make_compound());
    let unmeshed = make::cuboid(&mut model, DVec3::ONE)?;
    let drawn = |shape: &Shape| {
        Ok::<_, Error>(count(&export::render_with(&model, shape, &from(DVec3::Y))?, 0, NOT_WHITE))
    };
    assert!(drawn(&loose)? > 300 && drawn(&unmeshed)? > 600 && drawn(&vertex)? > 15);
    assert_eq!(drawn(&empty)?, 0);
    Ok(())
}

#[test]
fn the_png_holds_the_pixels() -> Outcome {
    let mut model = Model::new();
    let can = can(&mut model)?;
    let picture =
        export::render_with(&model, &can, &RenderOptions::default().size(31, 1).labels(true))?;
    let mut bytes = Vec::new();
    picture.write(&mut bytes)?;
    let mut decoded = vec![0; 31 * 3];
    png::Decoder::new(std::io::Cursor::new(bytes)).read_info()?.next_frame(&mut decoded)?;
    assert_eq!(decoded, picture.pixels().as_flattened());
    Ok(())
}

#[test]
fn bad_sizes_and_directions_are_refused() -> Outcome {
    let mut model = Model::new();
    let can = can(&mut model)?;
    for (width, height) in [(0, 10), (10, 4097)] {
        let result =
            export::render_with(&model, &can, &RenderOptions::default().size(width, height));
        assert!(matches!(result, Err(Error::InvalidArgument { .. })));
    }
    for direction in [DVec3::ZERO, DVec3::NAN, DVec3::INFINITY] {
        let result = export::render_with(&model, &can, &from(direction));
        assert!(matches!(result, Err(Error::InvalidArgument { .. })));
    }
    Ok(())
}

#[test]
fn a_picture_goes_only_into_a_png_file() -> Outcome {
    let (mut model, folder) = (Model::new(), tempfile::tempdir()?);
    let can = can(&mut model)?;
    let picture = export::render_with(&model, &can, &RenderOptions::default().size(8, 8))?;
    let refused = picture.write_file(folder.path().join("can.jpg")).unwrap_err().to_string();
    assert!(refused.ends_with("can.jpg: the extension must be .png"), "{refused}");
    let refused = picture.write_file(folder.path().join("none/can.png")).unwrap_err().to_string();
    assert!(refused.contains("can.png: "), "{refused}");
    picture.write_file(folder.path().join("can.PNG"))?;
    assert_eq!(std::fs::read_dir(folder.path())?.count(), 1);
    Ok(())
}
