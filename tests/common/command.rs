//! Running the `brepwright` command.

use std::path::Path;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_brepwright");

/// The command in a folder, with the words of `line` as its first arguments.
pub fn command(folder: impl AsRef<Path>, line: &str) -> assert_cmd::Command {
    let mut command = assert_cmd::Command::new(PROGRAM);
    command.current_dir(folder).args(line.split_whitespace());
    command
}

/// The exit status, standard output and standard error.
pub fn run(folder: impl AsRef<Path>, line: &str) -> (i32, String, String) {
    let output = command(folder, line).output().unwrap();
    let [out, err] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    (output.status.code().unwrap(), out, err)
}
