//! What holds for every command.

use std::process::Command;

use crate::Desk;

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
fn a_closed_pipe_ends_a_command_quietly() {
    let desk = Desk::new();
    let lines = [
        "dump can.brep",
        "info can.brep",
        "check can.brep",
        "convert can.brep -",
        "mesh can.brep --to stl -o -",
        "render can.brep --size 32 -o -",
    ];
    for line in lines {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(env!("CARGO_BIN_EXE_brepwright"));
        let output =
            command.current_dir(&desk.0).args(line.split(' ')).stdout(writer).output().unwrap();
        assert_eq!(
            (output.status.code(), String::from_utf8_lossy(&output.stderr).as_ref()),
            (Some(0), ""),
            "{line}"
        );
    }
}
