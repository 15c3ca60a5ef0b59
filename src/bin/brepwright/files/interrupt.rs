//! Holding back an interrupt until the temporary file of an output is gone.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};
use std::{fs, io};

use signal_hook::{consts, flag, low_level};

#[cfg(unix)]
const SIGNALS: [c_int; 4] = [consts::SIGINT, consts::SIGTERM, consts::SIGHUP, consts::SIGXFSZ];
#[cfg(not(unix))]
const SIGNALS: [c_int; 2] = [consts::SIGINT, consts::SIGTERM];

struct Flags {
    is_immediate: Arc<AtomicBool>,
    /// The number of the signal that was held back, or 0.
    pending: Arc<AtomicUsize>,
}

static FLAGS: LazyLock<Flags> = LazyLock::new(|| {
    let flags = Flags { is_immediate: Arc::new(true.into()), pending: Arc::default() };
    let ignored = ignored_signals();
    for signal in SIGNALS.into_iter().filter(|signal| ignored >> (signal - 1) & 1 == 0) {
        // A signal that cannot be handled just ends the process at once.
        _ = flag::register_conditional_default(signal, Arc::clone(&flags.is_immediate)).and_then(
            |_| flag::register_usize(signal, Arc::clone(&flags.pending), signal as usize),
        );
    }
    flags
});

/// A bit for each signal that must stay ignored, as under `nohup`. Only Linux tells; elsewhere a hang-up is left alone.
fn ignored_signals() -> u64 {
    const HANG_UP: u64 = 1;
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()).unwrap_or(HANG_UP)
}

/// While this lives, an interrupt only makes [`Deferral::check`] fail. Dropping it lets the interrupt end the process.
pub struct Deferral(&'static Flags);

impl Deferral {
    pub fn begin() -> Self {
        FLAGS.is_immediate.store(false, Ordering::SeqCst);
        Self(&FLAGS)
    }

    pub fn check(&self) -> io::Result<()> {
        match self.0.pending.load(Ordering::SeqCst) {
            0 => Ok(()),
            _ => Err(io::Error::other("interrupted")),
        }
    }
}

impl Drop for Deferral {
    fn drop(&mut self) {
        self.0.is_immediate.store(true, Ordering::SeqCst);
        if let signal @ 1.. = self.0.pending.load(Ordering::SeqCst) {
            _ = low_level::emulate_default_handler(signal as c_int);
        }
    }
}
