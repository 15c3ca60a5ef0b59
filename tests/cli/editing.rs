//! `remove-face` and `extract`.

use crate::Desk;

#[test]
fn faces_are_given_by_number_or_name() {
    let desk = Desk::new();
    for faces in ["2 3", "Face2,face3", "3 --face 2 --face 3"] {
        desk.output(&format!("remove-face can.brep --face {faces} -o tube.brep"));
        let info = desk.info("tube.brep");
        assert_eq!(
            (info["kind"].as_str(), info["counts"]["face"].as_u64()),
            (Some("shell"), Some(1))
        );
    }
    desk.output("remove-face can.brep --face 3 --keep-solids -o open.brep");
    assert_eq!(desk.run("check open.brep").0, 1);
}

#[test]
fn a_refused_edit_names_the_file_and_leaves_the_output_alone() {
    let desk = Desk::new();
    let before = desk.info("can.brep");
    let refusals = [
        (
            "remove-face can.brep --face 4",
            "can.brep: there is no Face4: the shape has Face1 to Face3",
        ),
        ("remove-face can.brep --face 1 --heal", "can.brep: cannot heal: Face2"),
        ("remove-face can.brep --face Edge1", "such as 3 or Face3"),
        ("extract can.brep Solid2", "can.brep: there is no Solid2"),
    ];
    for (line, words) in refusals {
        let (code, _, message) = desk.run(&format!("{line} -o can.brep"));
        assert!(code == 2 && message.contains(words), "{message}");
    }
    assert_eq!(desk.info("can.brep"), before);
}

#[test]
fn one_extracted_shape_is_the_root_and_several_go_into_a_compound() {
    let desk = Desk::new();
    for (names, kind, edges) in [("Face2", "face", 1), ("Face2 Edge2", "compound", 2)] {
        desk.output(&format!("extract can.brep {names} -o part.brep"));
        let info = desk.info("part.brep");
        assert_eq!(
            (info["kind"].as_str(), info["counts"]["edge"].as_u64()),
            (Some(kind), Some(edges))
        );
    }
}

#[test]
fn faces_are_offset_and_moved_by_negative_numbers_too() {
    let desk = Desk::new();
    let volume = |name: &str| desk.info(name)["volume"].as_f64().unwrap();
    let height = desk.info("can.brep")["bounds"][5].as_f64().unwrap();
    desk.output("offset-face can.brep --face 2 --distance=-0.5 -o offset.brep");
    desk.output("move-face can.brep --face 2 --by -1 0 -0.5 -o moved.brep");
    for name in ["offset.brep", "moved.brep"] {
        assert!((volume(name) / volume("can.brep") - (height - 0.5) / height).abs() < 1e-12);
    }
    let (code, _, message) = desk.run("offset-face can.brep --face 1 --distance -99 -o none.brep");
    assert!(code == 2 && message.contains("cannot move Face1"), "{message}");
}

#[test]
fn defeature_lists_what_it_finds_and_a_dry_run_needs_no_output() {
    let desk = Desk::new();
    desk.fetch("countersunk-hole.brep");
    let json = |line: &str| serde_json::from_str::<serde_json::Value>(&desk.output(line)).unwrap();
    let found = json("defeature countersunk-hole.brep --holes 5 --dry-run --json");
    let done = json("defeature countersunk-hole.brep --holes 5 --json -o plain.brep");
    assert_eq!((&found["found"], &done["kept"]), (&done["removed"], &serde_json::json!([])));
    assert_eq!(
        done["removed"],
        serde_json::json!([{"kind": "hole", "size": 4.0, "faces": [7, 8]}])
    );
    assert_eq!(desk.info("plain.brep")["counts"]["face"], 6);
    for line in [
        "defeature countersunk-hole.brep -o plain.brep",
        "defeature countersunk-hole.brep --holes 5",
    ] {
        assert_eq!(desk.run(line).0, 2, "{line}");
    }
}
