//! How a command ends: its exit status, and its message on standard error.

use std::error::Error;
use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::words::escaped;

/// What a command that ran to its end has to say.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Success = 0,
    /// "Invalid", "different", or "written, but in part left undone".
    Negative = 1,
    /// Some input failed, and that has been reported already.
    Failed = 2,
}

/// Why a command stopped early.
#[derive(Debug)]
pub enum Failure {
    Message(String),
    /// Whoever read standard output has gone, which is no fault.
    ClosedPipe,
}

pub type Outcome<T = Verdict> = Result<T, Failure>;

impl Failure {
    pub fn new(message: impl Display) -> Self {
        Self::Message(message.to_string())
    }

    /// Prints the failure, for a command that goes on to its next file.
    pub fn report(&self) {
        if let Self::Message(message) = self {
            note(format_args!("error: {message}"));
        }
    }
}

impl From<Failure> for Box<dyn Error + Send + Sync> {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Message(message) => message.into(),
            Failure::ClosedPipe => io::Error::from(io::ErrorKind::BrokenPipe).into(),
        }
    }
}

impl<E: Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::new(error)
    }
}

/// Puts a file's name before an error's message, unless that begins with it already.
pub trait InFile<T> {
    fn in_file(self, file: impl Display) -> Outcome<T>;
}

impl<T, E: Into<Failure>> InFile<T> for Result<T, E> {
    fn in_file(self, file: impl Display) -> Outcome<T> {
        self.map_err(|error| match error.into() {
            Failure::Message(message) if !message.starts_with(&format!("{file}: ")) => {
                Failure::Message(format!("{file}: {message}"))
            }
            other => other,
        })
    }
}

/// Prints lines on standard error. It escapes control characters, and does not panic if the stream is closed.
pub fn note(message: impl Display) {
    let lines = Vec::from_iter(message.to_string().split('\n').map(escaped));
    _ = writeln!(io::stderr(), "{}", lines.join("\n"));
}

/// Tells of something in a file that the user may not expect, but that did not stop the command.
pub fn warn(file: impl Display, message: impl Display) {
    note(format_args!("warning: {file}: {message}"));
}

static HAS_LOSS: AtomicBool = AtomicBool::new(false);

/// Warns of something that reading or writing left out. Whatever the command then does, its exit status is at least 1.
pub fn warn_of_loss(file: impl Display, message: impl Display) {
    HAS_LOSS.store(true, Ordering::Relaxed);
    warn(file, message);
}

pub fn exit_code(outcome: Outcome) -> ExitCode {
    let verdict = outcome.unwrap_or_else(|failure| {
        failure.report();
        if matches!(failure, Failure::ClosedPipe) { Verdict::Success } else { Verdict::Failed }
    });
    let least = if HAS_LOSS.load(Ordering::Relaxed) { Verdict::Negative } else { Verdict::Success };
    ExitCode::from(verdict.max(least) as u8)
}
