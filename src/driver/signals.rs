//! Keeps a signal from ending minicc while it has temporary files to remove.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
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
    for signal in [SIGINT, SIGTERM] {
        let _ = flag::register_conditional_default(signal, Arc::clone(&immediate));
        let _ = flag::register_usize(signal, Arc::clone(&pending), signal as usize);
    }
    // With a handler, a write past `ulimit -f` fails like any other.
    let _ = flag::register(SIGXFSZ, Arc::default());
    Handlers { immediate, pending }
});

/// Runs `work`, and only then obeys an interruption that came meanwhile.
pub fn deferred<T>(work: impl FnOnce() -> T) -> T {
    HANDLERS.immediate.store(false, SeqCst);
    let result = work();
    HANDLERS.immediate.store(true, SeqCst);
    if let signal @ 1.. = HANDLERS.pending.load(SeqCst) {
        let _ = low_level::emulate_default_handler(signal as i32);
    }
    result
}
