//! `completions`: a script for a shell.

use clap::CommandFactory;

use crate::files::print;
use crate::outcome::{Outcome, Verdict};

/// Print a completion script for a shell
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  brepwright completions bash > ~/.local/share/bash-completion/completions/brepwright"
)]
pub struct Args {
    /// The shell to complete for
    shell: clap_complete::Shell,
}

pub fn run(args: Args) -> Outcome {
    // The generator panics on a failed write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut crate::Cli::command(), "brepwright", &mut script);
    print(|out| Ok(out.write_all(&script)?))?;
    Ok(Verdict::Success)
}
