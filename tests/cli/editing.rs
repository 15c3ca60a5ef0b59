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
