//! The terminal's modes, for the two times when rustyline cannot be left to restore them: when the
//! process is suspended, and when it must end in the middle of an entry.

pub use system::{Modes, has_input, is_in_background};

#[cfg(unix)]
mod system {
    use std::io::{self, Write};
    use std::thread::sleep;

    use rustix::process::{self, Signal};
    use rustix::termios::{self, LocalModes, OptionalActions, Termios};

    use crate::port::wait::TICK;
    use crate::process::{signals, streams};

    const BRACKETED_PASTE_ON: &[u8] = b"\x1b[?2004h";
    const BRACKETED_PASTE_OFF: &[u8] = b"\x1b[?2004l";

    /// The modes at some moment, if there was a terminal to ask.
    #[derive(Clone, Default)]
    pub struct Modes(Option<Termios>);

    /// Whether there is certain to be another key. `poll` also answers for a failure.
    pub fn has_input() -> bool {
        rustix::io::ioctl_fionread(io::stdin()).is_ok_and(|bytes| bytes > 0)
    }

    pub fn is_in_background() -> bool {
        termios::tcgetpgrp(io::stdin()).is_ok_and(|group| group != process::getpgrp())
    }

    /// Returns false if the process must end first.
    fn wait_for_foreground() -> bool {
        while is_in_background() && !signals::is_caught() {
            sleep(TICK);
        }
        !signals::is_caught()
    }

    impl Modes {
        pub fn current() -> Self {
            Modes(termios::tcgetattr(io::stdin()).ok())
        }

        fn set(&self, text: &[u8]) {
            if let Some(modes) = &self.0 {
                let _ = termios::tcsetattr(io::stdin(), OptionalActions::Now, modes);
                let _ = streams::output().write_all(text);
            }
        }

        /// Takes the terminal from the editor, and gives it these modes. Returns false if the
        /// editor has yet to make it raw, which would undo that.
        pub fn try_restore(&self) -> bool {
            if is_in_background() {
                return true;
            }
            if Self::current().0.is_some_and(|it| it.local_modes.contains(LocalModes::ICANON)) {
                return false;
            }
            self.set(&[BRACKETED_PASTE_OFF, b"\n"].concat());
            true
        }

        /// Does what Ctrl-Z does, with these modes in force meanwhile.
        pub fn suspend(&self) {
            let raw = Self::current();
            self.set(BRACKETED_PASTE_OFF);
            let _ = process::kill_current_process_group(Signal::TSTP);
            // Another thread may get the signal, and take a moment to stop this one.
            sleep(3 * TICK);
            while !wait_for_foreground() && is_in_background() {
                std::thread::park();
            }
            raw.set(BRACKETED_PASTE_ON);
            // The window may have changed, and only the foreground is told of that.
            let _ = process::kill_process(process::getpid(), Signal::WINCH);
        }
    }
}

#[cfg(not(unix))]
mod system {
    #[derive(Clone, Default)]
    pub struct Modes;

    pub fn has_input() -> bool {
        false
    }

    pub fn is_in_background() -> bool {
        false
    }

    impl Modes {
        pub fn current() -> Self {
            Modes
        }

        pub fn try_restore(&self) -> bool {
            true
        }

        pub fn suspend(&self) {}
    }
}
