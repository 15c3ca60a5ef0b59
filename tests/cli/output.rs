//! What reaches files, standard output and the terminal.

use std::fs;

use serde_json::{Value, json};

use crate::Desk;
use crate::common::command::command;

#[test]
fn a_document_is_written_as_text_and_its_objects_can_be_listed() {
    let desk = Desk::new();
    ["binary.FCStd", "in-part.FCStd"].into_iter().for_each(|name| desk.fetch(name));
    for (line, format) in [
        ("convert binary.FCStd out.brep", "v1"),
        ("mesh binary.FCStd -o out.brep", "v1"),
        ("convert binary.FCStd out.brep --format bin3", "bin3"),
    ] {
        desk.output(line);
        assert_eq!(desk.info("out.brep")["format"], format);
    }
    let listed: Value =
        serde_json::from_str(&desk.output("info in-part.FCStd --objects --json")).unwrap();
    assert_eq!(
        listed["objects"][0],
        json!({"name": "Part", "label": "Part", "type": "App::Part", "top_level": true})
    );
    assert_eq!(desk.output("info in-part.FCStd --objects").lines().count(), 3);
}

#[test]
fn gltf_is_in_metres_where_the_unit_is_known() {
    let desk = Desk::new();
    desk.fetch("in-part.FCStd");
    for (input, scale) in [
        ("can.brep", Value::Null),
        ("can.brep --unit in", json!(0.0254)),
        ("in-part.FCStd", json!(0.001)),
        ("in-part.FCStd --unit m", Value::Null),
    ] {
        desk.output(&format!("mesh {input} -o out.glb"));
        let bytes = fs::read(desk.0.path().join("out.glb")).unwrap();
        let mut values = serde_json::Deserializer::from_slice(&bytes[20..]).into_iter::<Value>();
        assert_eq!(values.next().unwrap().unwrap()["nodes"][1]["scale"][0], scale, "{input}");
    }
    assert_eq!(desk.run("mesh can.brep --unit mm -o out.stl").0, 2);
}

#[test]
fn what_an_output_lacks_or_marks_is_said() {
    let desk = Desk::new();
    ["far-away.brep", "two-shapes.brep"].into_iter().for_each(|name| desk.fetch(name));
    desk.output("transform can.brep --translate 3e6 0 0 -o far.brep");
    assert_eq!(desk.run("damage can.brep --defect moved-vertex -o bad.brep").0, 0);
    for (line, status, words) in [
        ("mesh far-away.brep -o a.stl", 2, "leaves no triangle"),
        ("mesh far.brep -o a.stl", 0, "more than the deflection"),
        ("convert two-shapes.brep a.brep", 0, "a second shape"),
        ("render bad.brep --size 64 -o a.png", 0, "red marks the errors vertex-off-curve"),
    ] {
        let (code, _, message) = desk.run(line);
        assert!(code == status && message.contains(words), "{line}: {message}");
    }
    desk.output("mesh far-away.brep -o a.glb");
    desk.output("mesh far-away.brep -o a.obj");
}

#[test]
#[cfg(unix)]
fn control_characters_in_names_are_escaped() {
    let (desk, name) = (Desk::new(), "a\u{1b}[2J\n\u{9b}");
    fs::copy(desk.0.path().join("can.brep"), desk.0.path().join(name)).unwrap();
    for (line, extension) in
        [("check", ""), ("check --json", ""), ("info", ".brep"), ("convert can.brep", ".stl")]
    {
        let output = command(&desk.0, line).arg(format!("{name}{extension}")).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(text.matches("a\\u001b[2J").count(), 1, "{text}");
        assert!(!text.contains(|own: char| own.is_control() && own != '\n'), "{text}");
    }
}

#[test]
#[cfg(unix)]
fn dev_stdout_shares_the_position_of_standard_output() {
    let desk = Desk::new();
    let script = r#"{ echo before; "$0" convert can.brep /dev/stdout; echo after; } > all"#;
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, crate::common::command::PROGRAM]).current_dir(&desk.0);
    assert!(shell.status().unwrap().success());
    let read = |name| fs::read_to_string(desk.0.path().join(name)).unwrap();
    assert_eq!(read("all"), format!("before\n{}after\n", read("can.brep")));
}

#[test]
#[cfg(unix)]
fn an_interrupt_leaves_no_temporary_file() -> crate::common::Outcome {
    use std::os::unix::process::ExitStatusExt;

    use brepwright::{brep, make, topo::Model};
    use rustix::process::{Pid, Signal, kill_process};

    let (desk, mut model) = (Desk::new(), Model::new());
    let ball = make::sphere(&mut model, 1.0)?;
    let row = (0..5000).map(|step| ball.moved(&crate::common::shift([f64::from(step), 0.0, 0.0])));
    let row = make::compound(&mut model, row)?;
    brep::write_file(desk.0.path().join("can.brep"), &model, &row)?;
    let mut child = std::process::Command::new(crate::common::command::PROGRAM)
        .args(["mesh", "can.brep", "--deflection", "0.002", "-o", "out.obj"])
        .current_dir(&desk.0)
        .spawn()?;
    while fs::read_dir(&desk.0)?.count() == 1 {
        assert_eq!(child.try_wait()?, None);
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    kill_process(Pid::from_child(&child), Signal::TERM)?;
    assert_eq!(child.wait()?.signal(), Some(Signal::TERM.as_raw()));
    assert_eq!(fs::read_dir(&desk.0)?.count(), 1);
    Ok(())
}
