//! The `brepwright` command: arguments, printing and exit codes.

mod commands;
mod faces;
mod files;
mod outcome;
#[cfg(test)]
mod tests;
mod words;

use std::env;
use std::process::ExitCode;

use clap::Parser;

/// Build, edit, check and mesh OpenCASCADE .brep files and STEP files.
#[derive(Debug, Parser)]
#[command(
    version,
    bin_name = "brepwright",
    after_help = "Sub-shapes are named Face3, Edge12: numbered from 1, as OpenCASCADE and FreeCAD number them.\n\
                  A file name of - is standard input or output.\n\
                  Exit status: 0 for success, 1 for \"invalid\", \"different\" or \"written, but in part left undone\", 2 for an error.\n\n\
                  Example:\n  brepwright make cylinder --radius 10 --height 20 -o can.brep"
)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    // The parser quotes a wrong argument as it is, so its complaint is that about the escaped arguments.
    let cli = Cli::try_parse().unwrap_or_else(|error| {
        let escaped = env::args_os().map(|word| words::escaped(word.display()));
        Cli::try_parse_from(escaped).err().unwrap_or(error).exit()
    });
    outcome::exit_code(cli.command.run())
}
