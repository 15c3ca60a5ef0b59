//! STL, OBJ and glTF, read back.

use std::collections::BTreeMap;
use std::f32::consts::PI;

use brepwright::export::{self, Error, Format};
use brepwright::geom::{Transform, Triangulation};
use brepwright::glam::{DVec3, Vec3, dvec3};
use brepwright::make;
use brepwright::topo::{Face, Location, Model, Shape};
use serde_json::{Value, json};

use crate::{Outcome, can, edge_and_vertex, mesh_face, meshed};

const FORMATS: [Format; 3] = [Format::Stl, Format::Obj, Format::Glb];
const CAN_VOLUME: f32 = PI * 2000.0;

fn stl(model: &Model, shape: &Shape) -> Outcome<Vec<[Vec3; 3]>> {
    let bytes = export::to_bytes(model, shape, Format::Stl)?;
    assert_eq!(bytes.len(), 84 + 50 * u32::from_le_bytes(bytes[80..84].try_into()?) as usize);
    let triangle = |record: &[u8]| {
        let reals =
            Vec::from_iter(record.as_chunks().0.iter().map(|&real| f32::from_le_bytes(real)));
        [3, 6, 9].map(|start| Vec3::from_slice(&reals[start..]))
    };
    Ok(bytes[84..].chunks(50).map(triangle).collect())
}

fn obj(model: &Model, shape: &Shape) -> Outcome<String> {
    Ok(String::from_utf8(export::to_bytes(model, shape, Format::Obj)?)?)
}

fn gltf(model: &Model, shape: &Shape) -> Outcome<Value> {
    let bytes = export::to_bytes(model, shape, Format::Glb)?;
    assert_eq!(bytes.len(), u32::from_le_bytes(bytes[8..12].try_into()?) as usize);
    let length = u32::from_le_bytes(bytes[12..16].try_into()?) as usize;
    Ok(serde_json::from_slice(&bytes[20..20 + length])?)
}

fn volume(triangles: &[[Vec3; 3]]) -> f32 {
    triangles.iter().map(|[a, b, c]| a.dot(b.cross(*c)) / 6.0).sum()
}

fn is_watertight(triangles: &[[Vec3; 3]]) -> bool {
    let mut uses = BTreeMap::new();
    for triangle in triangles {
        let [a, b, c] = triangle.map(|corner| corner.to_array().map(f32::to_bits));
        [(a, b), (b, c), (c, a)].into_iter().for_each(|side| *uses.entry(side).or_insert(0) += 1);
    }
    uses.iter().all(|(&(a, b), &count)| count == 1 && uses.contains_key(&(b, a)))
}

fn mirror() -> Outcome<Location> {
    Ok(Location::new(Transform::plane_mirror(DVec3::X * 15.0, DVec3::X)?))
}

#[test]
fn triangles_face_out_of_the_material_however_it_is_placed() -> Outcome {
    let mut model = Model::new();
    let can = can(&mut model)?;
    for (shape, sign) in [(can.clone(), 1.0), (can.moved(&mirror()?), 1.0), (can.reversed(), -1.0)]
    {
        let triangles = stl(&model, &shape)?;
        assert!(is_watertight(&triangles));
        assert!((sign * volume(&triangles) / CAN_VOLUME - 1.0).abs() < 0.02);
    }
    Ok(())
}

#[test]
fn faces_that_disagree_in_the_last_digits_leave_no_crack() -> Outcome {
    let mut model = Model::new();
    let can = can(&mut model)?;
    let bottom = model.face(&can, 3)?;
    let old = model.triangulation(&bottom)?.unwrap();
    let (old_id, old) = (old.id(), old.stored_geometry().clone());
    let nodes = old.nodes().iter().map(|node| node + DVec3::Z * 1e-15).collect();
    let lifted = model.insert(Triangulation::new(nodes, None, old.triangles().into(), None, 0.0)?);
    let rim = model.edge(&bottom, 1)?;
    let polygon = model.polygon_on_triangulation(&rim, old_id)?.unwrap();
    model.builder().set_triangulation(&bottom, lifted)?;
    assert!(!is_watertight(&stl(&model, &can)?), "nothing ties the new mesh to the edge yet");
    model.builder().set_polygon_on_triangulation(&rim, lifted, polygon)?;
    assert!(is_watertight(&stl(&model, &can)?));
    Ok(())
}

#[test]
fn triangles_that_collapse_in_32_bits_are_left_out() -> Outcome {
    let mut model = Model::new();
    let nodes = [DVec3::ZERO, DVec3::X, DVec3::Y, dvec3(1.0 + 1e-12, 0.0, 0.0)];
    let face = mesh_face(&mut model, &nodes, &[[0, 1, 2], [1, 3, 2]])?;
    assert_eq!(stl(&model, &face)?, [[Vec3::ZERO, Vec3::X, Vec3::Y]]);
    Ok(())
}

#[test]
fn obj_has_a_group_for_each_face_and_the_normals_of_the_surface() -> Outcome {
    let mut model = Model::new();
    let can = can(&mut model)?;
    let text = obj(&model, &can)?;
    let groups = Vec::from_iter(text.lines().filter(|line| line.starts_with("g ")));
    assert_eq!(groups, ["g Face1", "g Face2", "g Face3"]);

    let ball = make::sphere(&mut model, 2.0)?;
    let ball = meshed(&mut model, &ball)?.moved(&mirror()?);
    let text = obj(&model, &ball)?;
    let vectors = |keyword| {
        let rows = text.lines().filter_map(move |line| line.strip_prefix(keyword));
        let reals =
            rows.map(|row: &str| Vec::from_iter(row.split(' ').flat_map(str::parse::<f32>)));
        Vec::from_iter(reals.map(|reals| Vec3::from_slice(&reals)))
    };
    let (points, normals) = (vectors("v "), vectors("vn "));
    let corners = Vec::from_iter(text.split_whitespace().filter_map(|word| word.split_once("//")));
    assert!(corners.len() > 100);
    for (point, normal) in corners {
        let outwards = (points[point.parse::<usize>()? - 1] - Vec3::X * 30.0) / 2.0;
        assert!(normals[normal.parse::<usize>()? - 1].abs_diff_eq(outwards, 1e-5));
    }
    Ok(())
}

#[test]
fn gltf_placements_share_one_mesh_under_a_node_that_turns_z_up() -> Outcome {
    let mut model = Model::new();
    let can = can(&mut model)?;
    let pair = make::compound(&mut model, [can.clone(), can.moved(&mirror()?)])?;
    let document = gltf(&model, &pair)?;
    assert_eq!(document["meshes"].as_array().map(Vec::len), Some(1));
    assert_eq!(document["nodes"][0], json!({ "name": "Solid1", "mesh": 0 }));
    let mirrored = &document["nodes"][1];
    assert_eq!([&mirrored["matrix"][0], &mirrored["matrix"][12]], [-1.0, 30.0]);
    let turn = serde_json::from_value(document["nodes"][2]["rotation"].clone())?;
    assert!((brepwright::glam::Quat::from_array(turn) * Vec3::Z).abs_diff_eq(Vec3::Y, 1e-6));
    Ok(())
}

#[test]
fn loose_edges_and_vertices_go_where_the_format_has_room() -> Outcome {
    let mut model = Model::new();
    let loose = edge_and_vertex(&mut model)?;
    assert_eq!(stl(&model, &loose)?.len(), 0);
    let refused = export::to_bytes(&model, &loose, Format::Obj).unwrap_err();
    assert_eq!(refused.to_string(), "Edge1 has no mesh: tessellate the shape first");
    meshed(&mut model, &loose)?;
    let lines = "g Edge1\nv 0.0 0.0 0.0\nv 1.0 0.0 0.0\nl 1 2\ng Vertex3\nv 0.0 0.0 1.0\np 3\n";
    assert!(obj(&model, &loose)?.ends_with(lines));
    let meshes = &gltf(&model, &loose)?["meshes"];
    assert_eq!([0, 1].map(|index| &meshes[index]["primitives"][0]["mode"]), [1, 0]);
    Ok(())
}

#[test]
fn an_empty_shape_gives_empty_files() -> Outcome {
    let mut model = Model::new();
    let empty = model.builder().make_compound();
    assert_eq!(stl(&model, &empty)?.len(), 0);
    assert_eq!(obj(&model, &empty)?.lines().count(), 1);
    assert_eq!(gltf(&model, &empty)?["scenes"], json!([{}]));
    Ok(())
}

#[test]
fn an_unmeshed_face_is_named_and_the_file_stays_as_it_was() -> Outcome {
    let mut model = Model::new();
    let can = can(&mut model)?.moved(&mirror()?);
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("can.STL");
    export::write_file(&path, &model, &can)?;
    let (top, written) = (model.face(&can, 2)?, export::to_bytes(&model, &can, Format::Stl)?);
    model.builder().remove_triangulation(&top)?;
    for format in FORMATS {
        assert_eq!(Format::from_path(format!("can.{format}")), Some(format));
        let refused = export::to_bytes(&model, &can, format).unwrap_err();
        assert_eq!(refused.to_string(), "Face2 has no mesh: tessellate the shape first");
    }
    let refused = export::write_file(&path, &model, &can).unwrap_err();
    assert!(matches!(refused, Error::Unmeshed { shape, .. } if shape == *top));
    assert_eq!(std::fs::read(path)?, written);
    let refused = export::write_file(folder.path().join("can.ply"), &model, &can).unwrap_err();
    assert!(refused.to_string().ends_with("can.ply: the extension must be .stl, .obj or .glb"));
    Ok(())
}

#[test]
fn lenient_writing_lists_each_placement_that_it_leaves_out() -> Outcome {
    let mut model = Model::new();
    let (can, loose) = (can(&mut model)?, edge_and_vertex(&mut model)?);
    let top = model.face(&can, 2)?;
    model.builder().remove_triangulation(&top)?;
    let all = make::compound(&mut model, [can.moved(&mirror()?), can, loose])?;
    let lenient = export::WriteOptions::default().lenient(true);
    for format in FORMATS {
        let written = export::write_with(Vec::new(), &model, &all, format, &lenient)?;
        let names = Vec::from_iter(written.unmeshed().iter().map(ToString::to_string));
        assert_eq!(names, ["Face2", "Face5", "Edge7"][..if format == Format::Stl { 2 } else { 3 }]);
    }
    Ok(())
}

#[test]
fn what_does_not_fit_is_refused() -> Outcome {
    let mut model = Model::new();
    let huge = mesh_face(&mut model, &[DVec3::ZERO, DVec3::X * 1e39, DVec3::Y], &[[0, 1, 2]])?;
    for format in FORMATS {
        assert!(matches!(
            export::to_bytes(&model, &huge, format),
            Err(Error::CoordinateTooLarge { .. })
        ));
    }
    let mut endless = can(&mut model)?;
    for _ in 0..60 {
        endless = make::compound(&mut model, [endless.moved(&mirror()?), endless])?.into();
    }
    assert!(matches!(export::to_bytes(&model, &endless, Format::Glb), Err(Error::TooLarge { .. })));
    Ok(())
}

/// A shell of `faces` faces without a mesh, which share a wire of `edges` uses of one edge, at 8,192 places.
fn many_unmeshed(model: &mut Model, faces: usize, edges: usize) -> Outcome<Shape> {
    let mut builder = model.builder();
    let (shell, wire, edge) = (builder.make_shell(), builder.make_wire(), builder.make_edge());
    (0..edges).try_for_each(|_| builder.add(&wire, &edge))?;
    for _ in 0..faces {
        let face = builder.make_face();
        builder.add(&face, &wire)?;
        builder.add(&shell, &face)?;
    }
    let mut all = Shape::from(shell);
    for _ in 0..13 {
        all = make::compound(model, [all.moved(&crate::common::shift(DVec3::X)), all])?.into();
    }
    Ok(all)
}

#[test]
fn too_much_to_list_or_name_as_unmeshed_is_refused() -> Outcome {
    let mut model = Model::new();
    for (faces, edges, most) in [(1000, 0, 1 << 22), (1, 20_000, 100_000_000)] {
        let all = many_unmeshed(&mut model, faces, edges)?;
        let refused = export::to_bytes(&model, &all, Format::Glb).unwrap_err();
        assert!(matches!(refused, Error::TooLarge { limit, .. } if limit == most), "{refused}");
    }
    Ok(())
}

#[test]
fn rounding_far_from_the_origin_is_avoided_or_told() -> Outcome {
    let mut model = Model::new();
    let mut triangle = |start: f64| {
        let nodes = [DVec3::ZERO, DVec3::X, DVec3::Y].map(|node| node + start);
        mesh_face(&mut model, &nodes, &[[0, 1, 2]])
    };
    let (far, farther) = (triangle(1e6 + 0.03)?, triangle(5e8 + 0.25)?);
    let rounding =
        |shape, format| export::write(Vec::new(), &model, shape, format).map(|own| own.rounding());
    assert!((rounding(&far, Format::Stl)? - 0.03 * 3_f64.sqrt()).abs() < 1e-6);
    assert!(matches!(rounding(&farther, Format::Stl), Err(Error::LostInRounding { .. })));
    assert_eq!([rounding(&farther, Format::Obj)?, rounding(&farther, Format::Glb)?], [0.0; 2]);
    assert!(obj(&model, &farther)?.contains("v 500000001.25 500000000.25 500000000.25"));
    let document = gltf(&model, &farther)?;
    assert_eq!(document["nodes"][0]["matrix"][12], 500_000_000.75);
    assert_eq!(document["accessors"][0]["min"], json!([-0.5, -0.5, 0.0]));
    Ok(())
}

#[test]
fn instances_stay_closed_once_earlier_ones_are_forgotten() -> Outcome {
    let mut model = Model::new();
    let can = can(&mut model)?;
    let loose = model.subshapes::<Face>(&can)?;
    let loose = make::compound(&mut model, loose)?;
    let row =
        (0..1000).map(|step| loose.moved(&crate::common::shift(DVec3::Z * f64::from(step) * 21.0)));
    let row = make::compound(&mut model, row)?;
    let text = obj(&model, &row)?;
    let mut sides = BTreeMap::new();
    for line in text.lines().filter_map(|line| line.strip_prefix("f ")) {
        let nodes = Vec::from_iter(line.split(' ').filter_map(|corner| corner.split("//").next()));
        (0..3).for_each(|at| *sides.entry((nodes[at], nodes[(at + 1) % 3])).or_insert(0) += 1);
    }
    assert!(sides.iter().all(|(&(a, b), &count)| count == 1 && sides.contains_key(&(b, a))));
    assert_eq!(text.matches("vn 0.0 0.0 1.0\n").count().min(2), 2, "nothing was forgotten");
    assert!(text.contains("g Face3000\n"));
    Ok(())
}
