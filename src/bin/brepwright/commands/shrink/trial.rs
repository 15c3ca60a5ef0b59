//! Running the user's command on one candidate after another.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use std::{fmt, fs, thread};

use signal_hook::consts::{SIGINT, SIGTERM};
use tempfile::TempDir;

use crate::outcome::{Failure, InFile, Outcome};

const PLACEHOLDER: &str = "{}";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Status(ExitStatus),
    OutOfTime,
}

impl Ending {
    pub fn is_success(self) -> bool {
        matches!(self, Self::Status(status) if status.success())
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Status(status) => write!(f, "ends with {status}"),
            Self::OutOfTime => f.write_str("runs out of time"),
        }
    }
}

pub struct Trial {
    command: Command,
    file: PathBuf,
    limit: Duration,
    runs: usize,
    /// The command has a process group of its own, which the terminal's interrupt does not reach.
    interrupted: Arc<AtomicBool>,
    _folder: TempDir,
}

impl Trial {
    pub fn new(words: &[OsString], limit: Duration) -> Outcome<Self> {
        let (program, arguments) = words.split_first().ok_or_else(|| Failure::new("no command"))?;
        let folder = TempDir::with_prefix("brepwright-").in_file("a temporary folder")?;
        let file = folder.path().join("candidate.brep");
        let fill = |word: &OsString| {
            let pieces =
                word.to_str().filter(|word| word.contains(PLACEHOLDER))?.split(PLACEHOLDER);
            Some(pieces.map(OsString::from).collect::<Vec<_>>().join(file.as_os_str()))
        };
        let mut command = Command::new(program);
        command.args(arguments.iter().map(|word| fill(word).unwrap_or_else(|| word.clone())));
        if arguments.iter().all(|word| fill(word).is_none()) {
            command.arg(&file);
        }
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let interrupted = Arc::default();
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, Arc::clone(&interrupted))?;
        }
        Ok(Self { command, file, limit, runs: 0, interrupted, _folder: folder })
    }

    pub fn runs(&self) -> usize {
        self.runs
    }

    pub fn run(&mut self, candidate: &[u8]) -> Outcome<Ending> {
        fs::write(&self.file, candidate).in_file(self.file.display())?;
        let program = self.command.get_program().display().to_string();
        let mut child = self.command.spawn().in_file(format_args!("cannot run {program}"))?;
        self.runs += 1;
        let start = Instant::now();
        loop {
            if self.interrupted.load(Ordering::Relaxed) {
                kill(&mut child);
                return Err(Failure::new("interrupted"));
            }
            if let Some(status) = child.try_wait()? {
                return Ok(Ending::Status(status));
            }
            if start.elapsed() > self.limit {
                kill(&mut child);
                return Ok(Ending::OutOfTime);
            }
            thread::sleep(
                (start.elapsed() / 16).clamp(Duration::from_millis(1), Duration::from_millis(50)),
            );
        }
    }
}

/// Ends the command and whatever it has started. Either may have just ended by itself.
fn kill(child: &mut Child) {
    #[cfg(unix)]
    {
        use rustix::process::{Pid, Signal, kill_process_group};
        _ = kill_process_group(Pid::from_child(child), Signal::KILL);
    }
    _ = child.kill();
    _ = child.wait();
}
