//! The signals that stop a program.
//!
//! A handler only notes its signal and sets the interrupt flag. The program stops as it does for
//! any interrupt, its ports are flushed, and then [`die_if_caught`] raises the signal again, so that
//! the parent sees why it ended. That is what stops a shell's loop.
//!
//! Invariant: the process outlives a fatal signal by [`GRACE_SECONDS`] at most, unless it is saving a
//! session.

#![allow(unsafe_code, reason = "no safe call runs code in a handler, or reads a signal's action")]

use std::ffi::c_int;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicUsize};
use std::sync::{Arc, LazyLock, Once};
use std::time::Duration;

use signal_hook::consts::SIGINT;

/// The time that the process has for ending in good order.
const GRACE_SECONDS: u32 = 3;

/// The time that a save has for its next few objects, or for the disk at its end.
#[cfg(feature = "cli")]
const SAVING_SECONDS: u32 = 60;

/// How long a stalled write is waited for after a fatal signal.
const WRITE_TIMEOUT: Duration = Duration::from_millis(250);

static INTERRUPT: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// The first fatal signal, or 0.
static FATAL: AtomicI32 = AtomicI32::new(0);

/// Whether Ctrl-C stops only an evaluation, and whether it has done so.
static SURVIVES_CTRL_C: AtomicBool = AtomicBool::new(false);
static SURVIVED_CTRL_C: AtomicBool = AtomicBool::new(false);

static COUNT: AtomicUsize = AtomicUsize::new(0);

/// Whether the program has been stopped, by whatever means.
static STOPPED: AtomicBool = AtomicBool::new(false);

/// The interrupt flag of the process's interpreter. It is there before the interpreter is.
pub fn interrupt() -> &'static Arc<AtomicBool> {
    &INTERRUPT
}

/// Installs the handlers. A signal that the parent has set to be ignored stays so, as `nohup` and
/// a shell's `&` expect.
pub fn catch() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        // A handler must not be the first to ask for the flag.
        interrupt();
        system::install();
    });
}

/// This uses only atomics and calls that are async-signal-safe.
fn handle(signal: c_int) {
    if signal == SIGINT && SURVIVES_CTRL_C.load(SeqCst) {
        SURVIVED_CTRL_C.store(true, SeqCst);
    } else if FATAL.compare_exchange(0, signal, SeqCst, SeqCst).is_ok() {
        // A thread could keep this time too, but every start would pay for making it.
        system::set_alarm(GRACE_SECONDS);
    } else if system::is_alarm(signal) {
        die_if_caught();
    }
    COUNT.fetch_add(1, SeqCst);
    interrupt().store(true, SeqCst);
}

/// How many signals have come. It tells of one that came while the flag was another's to clear.
pub fn count() -> usize {
    COUNT.load(SeqCst)
}

/// Puts off the end that a fatal signal has set, for a save that is going forward.
#[cfg(feature = "cli")]
pub fn extend_grace() {
    if is_caught() {
        system::set_alarm(SAVING_SECONDS);
    }
}

/// From now on Ctrl-C is not fatal, as suits a REPL.
pub fn survive_ctrl_c() {
    SURVIVES_CTRL_C.store(true, SeqCst);
    catch();
}

/// Makes a Ctrl-C that was survived the signal to die of, if there was one.
pub fn recall_ctrl_c() {
    if SURVIVED_CTRL_C.load(SeqCst) {
        let _ = FATAL.compare_exchange(0, SIGINT, SeqCst, SeqCst);
    }
}

/// Whether a fatal signal has come.
pub fn is_caught() -> bool {
    FATAL.load(SeqCst) != 0
}

/// Whether a fatal signal has come that is not Ctrl-C, and so expects no message.
pub fn is_terminated() -> bool {
    ![0, SIGINT].contains(&FATAL.load(SeqCst))
}

/// Notes that the program was stopped, so that what is left to write cannot hold the process up.
pub fn note_stopped() {
    STOPPED.store(true, SeqCst);
}

/// How long a write that cannot be tried again may stall.
pub fn write_timeout() -> Option<Duration> {
    match is_caught() {
        true => Some(WRITE_TIMEOUT),
        false => (STOPPED.load(SeqCst) || interrupt().load(SeqCst)).then_some(Duration::ZERO),
    }
}

/// Ends the process by the fatal signal, if one has come.
pub fn die_if_caught() {
    if is_caught() {
        system::die(FATAL.load(SeqCst));
    }
}

#[cfg(unix)]
mod system {
    use std::ffi::c_int;
    use std::ptr;

    use libc::{SIGALRM, SIGHUP, SIGINT, SIGTERM, SIGXCPU};
    use signal_hook::low_level::register;

    pub fn install() {
        let signals = [SIGINT, SIGTERM, SIGHUP, SIGXCPU, SIGALRM].into_iter();
        for signal in signals.filter(|&signal| action(signal).sa_sigaction != libc::SIG_IGN) {
            // SAFETY: `handle` is fit to run in a handler.
            if unsafe { register(signal, move || super::handle(signal)) }.is_ok() {
                interrupt_system_calls(signal);
            }
        }
    }

    fn action(signal: c_int) -> libc::sigaction {
        // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only reads.
        unsafe {
            let mut action = std::mem::zeroed();
            libc::sigaction(signal, ptr::null(), &mut action);
            action
        }
    }

    /// A background job that was stopped in a read of the terminal would otherwise go back to
    /// that read, and be stopped again, before it could act on `kill`.
    fn interrupt_system_calls(signal: c_int) {
        let mut action = action(signal);
        action.sa_flags &= !libc::SA_RESTART;
        // SAFETY: the handler is the one that is already installed.
        unsafe { libc::sigaction(signal, &action, ptr::null_mut()) };
    }

    pub fn set_alarm(seconds: u32) {
        // SAFETY: this has no precondition.
        unsafe { libc::alarm(seconds) };
    }

    pub fn is_alarm(signal: c_int) -> bool {
        signal == SIGALRM
    }

    pub fn die(signal: c_int) {
        let _ = signal_hook::low_level::emulate_default_handler(signal);
    }
}

#[cfg(not(unix))]
mod system {
    use std::ffi::c_int;

    /// signal-hook would first ask for the old handler, in a way that Wine takes for setting one.
    pub fn install() {
        extern "C" fn handler(signal: c_int) {
            // The system has forgotten the handler by now.
            install();
            super::handle(signal);
        }

        // SAFETY: `handle` is fit to run in a handler.
        unsafe { libc::signal(super::SIGINT, handler as *const () as libc::sighandler_t) };
    }

    pub fn set_alarm(_: u32) {}

    /// The exit status is all that a parent sees here.
    pub fn die(_: c_int) {}

    pub fn is_alarm(_: c_int) -> bool {
        false
    }
}
