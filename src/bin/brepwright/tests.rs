//! The command line is permanent, so it is held to a listing.

use std::fmt::Write;
use std::{env, fs};

use clap::{Arg, Command, CommandFactory, Parser};

use crate::Cli;

const LISTING: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/command-line.txt");

/// The program, its commands and theirs, without the `help` that each level has.
fn commands() -> Vec<Command> {
    let mut root = Cli::command();
    root.build();
    let (mut found, mut stack) = (Vec::new(), vec![root]);
    while let Some(command) = stack.pop() {
        let children = command.get_subcommands().filter(|child| child.get_name() != "help");
        stack.extend(Vec::from_iter(children.cloned()).into_iter().rev());
        found.push(command);
    }
    found
}

fn full_name(command: &Command) -> &str {
    command.get_bin_name().unwrap_or(command.get_name())
}

fn describe(command: &Command, arg: &Arg) -> String {
    let mut line = arg.get_short().map_or(String::new(), |short| format!("-{short}, "));
    line += if arg.is_last_set() { "-- " } else { "" };
    write!(line, "{arg}{}", if arg.is_required_set() { "; required" } else { "" }).unwrap();
    let mut add = |label, words: Vec<String>| {
        if !words.is_empty() {
            write!(line, "; {label} {}", words.join(" ")).unwrap();
        }
    };
    if arg.get_action().takes_values() {
        add("split at", arg.get_value_delimiter().iter().map(char::to_string).collect());
        add(
            "default",
            arg.get_default_values().iter().map(|it| it.display().to_string()).collect(),
        );
        add("one of", arg.get_possible_values().iter().map(|it| it.get_name().into()).collect());
    }
    let conflicts = command.get_arg_conflicts_with(arg).into_iter().filter_map(Arg::get_long);
    add("not with", conflicts.map(|long| format!("--{long}")).collect());
    line
}

#[test]
fn the_listing_is_current() {
    let mut listing = String::new();
    for command in commands() {
        writeln!(listing, "{}", full_name(&command)).unwrap();
        let mut options =
            Vec::from_iter(command.get_arguments().filter(|arg| !arg.is_positional()));
        options.sort_by_key(|arg| arg.get_long());
        for arg in command.get_positionals().chain(options).filter(|arg| arg.get_id() != "help") {
            writeln!(listing, "    {}", describe(&command, arg)).unwrap();
        }
    }
    if env::var_os("UPDATE_LISTING").is_some() {
        fs::write(LISTING, &listing).unwrap();
    }
    pretty_assertions::assert_eq!(
        fs::read_to_string(LISTING).unwrap(),
        listing,
        "nothing may go or change; to record an addition, run this test with UPDATE_LISTING=1"
    );
}

#[test]
fn every_command_has_an_example_that_parses() {
    for command in commands() {
        let (name, help) = (full_name(&command), command.get_after_help().map(ToString::to_string));
        let help = help.unwrap_or_default();
        let examples =
            Vec::from_iter(help.lines().filter(|line| line.starts_with(&format!("  {name} "))));
        assert!(!examples.is_empty(), "{name} has no example");
        for example in examples {
            let words = example.split_whitespace().take_while(|&word| word != ">");
            Cli::try_parse_from(words).unwrap_or_else(|error| panic!("{example}: {error}"));
        }
    }
}

#[test]
fn every_argument_has_help() {
    for command in commands() {
        for arg in command.get_arguments() {
            assert!(arg.get_help().is_some(), "{} {arg}", full_name(&command));
        }
    }
}
