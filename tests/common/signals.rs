//! For tests that send signals.

use std::sync::{Arc, Once};

use signal_hook::consts::{SIGHUP, SIGINT};

/// A run under `&` or `nohup` ignores these signals, and so would the cekko that it starts. A
/// handler is not inherited, so one that does the default gives children the default too.
pub fn stop_ignoring() {
    static DONE: Once = Once::new();
    DONE.call_once(|| {
        for signal in [SIGINT, SIGHUP] {
            signal_hook::flag::register_conditional_default(signal, Arc::new(true.into())).unwrap();
        }
    });
}
