use brepwright::brep::{self, Format, WriteError, WriteOptions};
use brepwright::geom::{Transform, Triangulation};
use brepwright::glam::DVec3;
use brepwright::make;
use brepwright::topo::{Location, Model};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::support::*;

fn without_normals() -> String {
    edited("3 1 1 1 0.01", "3 1 1 0 0.01").replace(" 0 -0 1 0.6 0 0.8 0 0 2", "")
}

#[test]
fn every_record_comes_back_through_every_format() {
    for &format in Format::ALL {
        let bytes = convert(EVERY_RECORD, format);
        assert_eq!(load(&bytes).1.format(), format);
        assert_eq!(convert(&bytes, format), bytes, "{format}");
        let expected = if format.holds_normals() { EVERY_RECORD.into() } else { without_normals() };
        assert_eq!(rewritten(&bytes), expected, "{format}");
    }
}

#[test]
fn the_default_format_is_the_oldest_that_holds_everything() {
    let (model, loaded) = load(EVERY_RECORD);
    let write = |options: WriteOptions| {
        let written =
            brep::write_with(std::io::sink(), &model, loaded.shape().unwrap(), &options).unwrap();
        (written.format(), written.dropped_normals())
    };
    let options = WriteOptions::default;
    assert_eq!(write(options()), (Format::TextV3, false));
    assert_eq!(write(options().normals(false)), (Format::TextV1, false));
    assert_eq!(write(options().meshes(false)), (Format::TextV1, false));
    assert_eq!(write(options().format(Format::BinaryV3)), (Format::BinaryV3, true));
    let plain = brep::to_bytes_with(
        &model,
        loaded.shape().unwrap(),
        &options().normals(false).format(Format::TextV3),
    );
    assert_eq!(plain.unwrap(), without_normals().into_bytes());
}

#[test]
fn without_meshes_only_a_face_with_no_surface_keeps_one() {
    let (model, loaded) = load(EVERY_RECORD);
    let bytes = brep::to_bytes_with(
        &model,
        loaded.shape().unwrap(),
        &WriteOptions::default().meshes(false),
    )
    .unwrap();
    assert_eq!(load(&bytes).0.geometry_count::<Triangulation>(), 1);
    let text = String::from_utf8(bytes).unwrap();
    assert!(
        text.contains("Polygon3D 0\nPolygonOnTriangulations 0\n") && text.contains(" 0 0\n2 1\n"),
        "{text}"
    );
}

#[test]
fn uv_ends_are_computed_once_and_then_kept() {
    let v2 = String::from_utf8(convert(EVERY_RECORD, Format::TextV2)).unwrap();
    assert!(v2.contains("2 1 1 0 -2e+100 2e+100\n0 0 0 0\n3 2 3 G1 2 1 0 1\n3 0 1.62"), "{v2}");
    let odd = v2.replace("\n3 0 1.62", "\n3.5 -0 1.62");
    assert_eq!(convert(convert(&odd, Format::BinaryV3), Format::TextV2), odd.into_bytes());
}

#[test]
fn the_null_shape_is_kept() {
    for &format in Format::ALL {
        let mut bytes = Vec::new();
        brep::write_null(&mut bytes, format).unwrap();
        let (_, loaded) = load(&bytes);
        assert_eq!(loaded.format(), format);
        assert!(matches!(loaded.into_shape().unwrap_err().problem(), brep::Problem::NullShape));
    }
}

#[test]
fn a_cylinder_has_each_part_once() {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 10.0, 20.0).unwrap();
    let text = String::from_utf8(brep::to_bytes(&model, &can).unwrap()).unwrap();
    for heading in ["Locations 0\n", "Curve2ds 6\n", "Curves 3\n", "Surfaces 3\n", "TShapes 13\n"] {
        assert!(text.contains(heading), "no {heading} in {text}");
    }
}

#[test]
fn powers_of_locations_follow_their_datums() {
    let quarter_turn =
        Transform::rotation(DVec3::ZERO, DVec3::X, std::f64::consts::FRAC_PI_2).unwrap();
    let step = Transform::translation(DVec3::new(100.0, 200.0, 0.0)).unwrap();
    let mut model = Model::new();
    let point = make::vertex(&mut model, DVec3::ZERO).unwrap();
    let placed = [(Transform::IDENTITY, 2), (step, 3), (quarter_turn, 6)]
        .map(|(transform, power)| point.located(&Location::new(transform).pow(power).unwrap()));
    let all = make::compound(&mut model, &placed).unwrap();
    let text = String::from_utf8(brep::to_bytes(&model, &all).unwrap()).unwrap();
    assert!(text.contains("Locations 6\n"));
    let products: Vec<_> = text.lines().filter(|line| line.starts_with("2 ")).collect();
    assert_eq!(products, ["2 1 2 0", "2 3 3 0", "2 5 6 0"]);
}

#[test]
fn nothing_is_written_for_a_location_that_overflows_or_a_dead_handle() {
    let mut model = Model::new();
    let far = Transform::translation(DVec3::splat(1e308)).unwrap();
    let point = make::vertex(&mut model, DVec3::ZERO).unwrap();
    let mut bytes = Vec::new();
    let result = brep::write(&mut bytes, &model, &point.located(&Location::new(far * far)));
    assert!(matches!(result, Err(WriteError::NotFinite { .. })));
    assert!(matches!(brep::write(&mut bytes, &Model::new(), &point), Err(WriteError::Topology(_))));
    assert!(bytes.is_empty());
}

proptest! {
    #![proptest_config(crate::common::seeded(1, 256))]

    #[test]
    fn any_finite_number_comes_back_bit_for_bit(
        point in prop::array::uniform3(prop_oneof![any::<f64>(), any::<i64>().prop_map(|whole| whole as f64)]),
        normal in prop::array::uniform3(prop_oneof![any::<f32>(), Just(7.038531e-26)]),
        format in prop::sample::select(&[Format::TextV3, Format::BinaryV4][..]),
    ) {
        let mut model = Model::new();
        let mesh = Triangulation::new(vec![point.into()], None, vec![[0; 3]], Some(vec![normal]), 0.0).unwrap();
        let mesh = model.insert(mesh);
        let face = model.builder().make_face();
        model.builder().set_triangulation(&face, mesh).unwrap();
        let exact = WriteOptions::default().format(Format::BinaryV4);
        let bytes = brep::to_bytes_with(&model, &face, &exact.clone().format(format)).unwrap();
        prop_assert!(format.is_binary() || bytes.split(u8::is_ascii_whitespace).all(|word| word.len() <= 30));
        prop_assert_eq!(convert(bytes, Format::BinaryV4), brep::to_bytes_with(&model, &face, &exact).unwrap());
    }
}
