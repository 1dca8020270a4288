//! Keeps a signal from ending minicc while it has temporary files to remove.

use std::ffi::c_int;
use std::fs;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::{flag, low_level};

struct Handlers {
    /// Whether a signal has its usual effect at once.
    immediate: Arc<AtomicBool>,
    /// The last signal that came, or zero.
    pending: Arc<AtomicUsize>,
}

/// Without a handler, a signal merely has its usual effect; so a failure to set one is ignored.
static HANDLERS: LazyLock<Handlers> = LazyLock::new(|| {
    let (immediate, pending) = (Arc::new(AtomicBool::new(true)), Arc::default());
    // A signal that `nohup` or a shell has set to be ignored stays so, for `--run`'s program too.
    let ignored = ignored_signals().unwrap_or(0);
    let is_heeded = |signal: &c_int| ignored & (1 << (signal - 1)) == 0;
    for signal in [SIGHUP, SIGINT, SIGTERM].into_iter().filter(is_heeded) {
        let _ = flag::register_conditional_default(signal, Arc::clone(&immediate));
        let _ = flag::register_usize(signal, Arc::clone(&pending), signal as usize);
    }
    // With a handler, a write past `ulimit -f` fails like any other.
    if is_heeded(&SIGXFSZ) {
        let _ = flag::register(SIGXFSZ, Arc::default());
    }
    Handlers { immediate, pending }
});

/// A bit for each signal, from signal 1 up.
fn ignored_signals() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u64::from_str_radix(mask.trim(), 16).ok()
}

/// Runs `work`, and only then obeys an interruption that came meanwhile.
pub fn deferred<T>(work: impl FnOnce() -> T) -> T {
    HANDLERS.immediate.store(false, SeqCst);
    let result = work();
    HANDLERS.immediate.store(true, SeqCst);
    if let signal @ 1.. = HANDLERS.pending.load(SeqCst) {
        let _ = low_level::emulate_default_handler(signal as c_int);
    }
    result
}
