//! A REPL on a pseudo-terminal, and the screen that its output draws.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::AsFd;
use std::path::Path;
use std::process::{Child, ExitStatus};
use std::time::{Duration, Instant};

use pty_process::blocking::{Command, Pty};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::termios::{LocalModes, tcgetattr};
use tempfile::TempDir;

use crate::pipe::CEKKO;

pub const CTRL_C: &str = "\x03";
pub const CTRL_D: &str = "\x04";
pub const CTRL_R: &str = "\x12";
pub const UP: &str = "\x1b[A";
pub const COLUMNS: u16 = 72;

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Terminal {
    pty: Pty,
    pub child: Child,
    parser: vt100::Parser,
    pub bytes: Vec<u8>,
    /// The working folder, and the home folder unless the test names another.
    pub folder: TempDir,
}

impl Terminal {
    pub fn start(flags: &[&str], environment: &[(&str, &str)]) -> Self {
        crate::inherited_signals::stop_ignoring();
        let folder = tempfile::tempdir().unwrap();
        let (pty, pts) = pty_process::blocking::open().unwrap();
        pty.resize(pty_process::Size::new(100, COLUMNS)).unwrap();
        let command = Command::new(CEKKO).args(flags).current_dir(&folder).env_clear();
        let command = command.env("TERM", "xterm").env("HOME", folder.path());
        let child = command.envs(environment.iter().copied()).spawn(pts).unwrap();
        let parser = vt100::Parser::new(100, COLUMNS, 0);
        let mut terminal = Terminal { pty, child, parser, bytes: Vec::new(), folder };
        terminal.shows("to leave.");
        if !environment.contains(&("TERM", "dumb")) {
            terminal.wait_for_editor();
        }
        terminal
    }

    pub fn new() -> Self {
        Self::start(&[], &[])
    }

    pub fn with_state_in(folder: &Path) -> Self {
        Self::start(&[], &[("XDG_STATE_HOME", folder.to_str().unwrap())])
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    /// The screen's lines, without the blanks at their ends.
    pub fn text(&self) -> String {
        let lines: Vec<_> =
            self.screen().rows(0, u16::MAX).map(|it| it.trim_end().to_owned()).collect();
        lines.join("\n").trim_end().to_owned()
    }

    pub fn resize(&mut self, columns: u16) -> &mut Self {
        self.parser.screen_mut().set_size(100, columns);
        self.pty.resize(pty_process::Size::new(100, columns)).unwrap();
        self
    }

    pub fn is_raw(&self) -> bool {
        !tcgetattr(&self.pty).unwrap().local_modes.contains(LocalModes::ICANON)
    }

    /// Presses more keys than the terminal can hold at once, and waits for `answer`.
    #[track_caller]
    pub fn flood(&mut self, keys: &str, answer: &str) -> &mut Self {
        let mut keyboard = File::from(self.pty.as_fd().try_clone_to_owned().unwrap());
        let keys = keys.to_owned();
        std::thread::spawn(move || keyboard.write_all(keys.as_bytes()));
        self.ends_with(answer)
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.pty.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn paste(&mut self, text: &str) -> &mut Self {
        self.press(&format!("\x1b[200~{text}\x1b[201~"))
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, holds: impl Fn(&Self) -> bool) -> &mut Self {
        let (started, moment) = (Instant::now(), Timespec { tv_sec: 0, tv_nsec: 5_000_000 });
        while !holds(self) {
            assert!(started.elapsed() < PATIENCE, "waited for {what}, but saw:\n{}", self.text());
            if poll(&mut [PollFd::new(&self.pty, PollFlags::IN)], Some(&moment)) == Ok(1) {
                let mut bytes = [0; 4096];
                let len = self.pty.read(&mut bytes).unwrap_or(0);
                // The parser can lose a character if a longer piece begins inside another.
                bytes[..len].chunks(1).for_each(|byte| self.parser.process(byte));
                self.bytes.extend(&bytes[..len]);
            }
        }
        self
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |terminal| terminal.text().contains(text))
    }

    #[track_caller]
    pub fn ends_with(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |terminal| terminal.text().ends_with(text))
    }

    /// Until the editor has the terminal, the system would echo keys and act on them.
    #[track_caller]
    pub fn wait_for_editor(&mut self) -> &mut Self {
        self.wait_until("the editor", Self::is_raw)
    }

    /// Presses `keys` and Enter, and waits for `answer` and the next prompt.
    #[track_caller]
    pub fn enter(&mut self, keys: &str, answer: &str) -> &mut Self {
        self.press(keys).press("\r").ends_with(&format!("{answer}\n>"))
    }

    pub fn leave(&mut self) -> ExitStatus {
        self.press(CTRL_D);
        self.child.wait().unwrap()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
