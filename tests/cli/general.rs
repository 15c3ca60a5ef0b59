//! What holds for every command.

use std::fs;
use std::process::Command;

use serde_json::Value;

use crate::Desk;
use crate::common::command::PROGRAM;

#[test]
fn every_command_has_help_with_an_example_and_a_completion() {
    let desk = Desk::new();
    let (help, completions) = (desk.output("--help"), desk.output("completions bash"));
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands: Vec<_> = listed
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .collect();
    assert!(commands.len() > 10);
    for command in commands {
        assert!(
            desk.output(&format!("{command} --help"))
                .contains(&format!("\n  brepwright {command} ")),
            "{command}"
        );
        assert!(completions.contains(command));
    }
}

#[test]
fn a_closed_pipe_ends_a_command_quietly_and_leaves_its_verdict() {
    let desk = Desk::new();
    desk.output("remove-face can.brep --face 3 --keep-solids -o open.brep");
    for (line, status) in [
        ("--help", 0),
        ("--version", 0),
        ("cap can.brep -o -", 0),
        ("check can.brep", 0),
        ("check can.brep open.brep --json", 1),
        ("completions bash", 0),
        ("convert can.brep -", 0),
        ("damage can.brep --defect moved-vertex -o -", 0),
        ("diff can.brep open.brep", 1),
        ("dump can.brep", 0),
        ("extract can.brep Face1 -o -", 0),
        ("info can.brep", 0),
        ("info can.brep --json", 0),
        ("make sphere --radius 1 -o -", 0),
        ("mesh can.brep -o -", 0),
        ("mesh can.brep --to stl -o -", 0),
        ("mesh can.brep --to obj -o -", 0),
        ("mesh can.brep --to glb -o -", 0),
        ("remove-face can.brep --face 3 -o -", 0),
        ("render can.brep --size 32 -o -", 0),
        ("sew can.brep -o -", 0),
    ] {
        assert_eq!(
            into_closed_pipe(&desk, line.split(' ')),
            (Some(status), String::new()),
            "{line}"
        );
    }
    let shrink = ["shrink", "open.brep", "-o", "-", "--", PROGRAM, "check"];
    let (status, said) = into_closed_pipe(&desk, shrink);
    assert!(status == Some(0) && !said.contains("error"), "{said}");
}

/// The exit status and standard error.
fn into_closed_pipe<'a>(
    desk: &Desk,
    words: impl IntoIterator<Item = &'a str>,
) -> (Option<i32>, String) {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output =
        Command::new(PROGRAM).current_dir(&desk.0).args(words).stdout(writer).output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn json_keeps_its_keys() {
    let desk = Desk::new();
    desk.run("damage can.brep --defect moved-vertex -o bad.brep");
    desk.output("fixtures made --count 1");
    let parse = |text: String| serde_json::from_str::<Value>(&text).unwrap();
    let [info, check, unread] = ["info can.brep --faces", "check bad.brep", "check absent.brep"]
        .map(|line| parse(desk.run(&format!("{line} --json")).1));
    let manifest = parse(fs::read_to_string(desk.0.path().join("made/manifest.json")).unwrap());
    let kinds = "compound compsolid solid shell face wire edge vertex";
    for (object, keys) in [
        (&info, "format kind counts volume area bounds tolerance triangles fingerprint faces"),
        (&info["counts"], kinds),
        (&info["faces"][0], "number surface area centre"),
        (&check, "file valid findings"),
        (&check["findings"][0], "code severity shape message point measured allowed"),
        (&unread, "file valid findings error"),
        (&manifest, "recipe_version seed fixtures"),
        (
            &manifest["fixtures"][0],
            "file description format valid counts volume area defect defect_shape",
        ),
        (&manifest["fixtures"][0]["counts"], kinds),
    ] {
        assert_eq!(Vec::from_iter(object.as_object().unwrap().keys().cloned()).join(" "), keys);
    }
}

#[test]
fn a_negative_number_is_refused_by_its_option() {
    let desk = Desk::new();
    for (line, words) in [
        ("fixtures made --count 1 --defect-share -1", "must be from 0 to 1"),
        ("diff can.brep can.brep --tolerance -1", "tolerance"),
        ("shrink can.brep -o out.brep --timeout -1 -- absent", "above zero"),
    ] {
        let (code, _, message) = desk.run(line);
        assert!(
            code == 2 && message.contains(words) && !message.contains("unexpected"),
            "{message}"
        );
    }
}
