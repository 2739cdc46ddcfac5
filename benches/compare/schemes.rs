//! The Schemes that are compared, and how each is started.

use std::path::{Path, PathBuf};
use std::process::Command;

/// What comes before the milliseconds that a program has spent in the collector.
pub const PAUSES: &str = "total pause: ";

#[derive(Clone)]
pub struct Scheme {
    pub name: &'static str,
    /// What r7rs-benchmarks calls it, in the names of its preludes.
    pub suite_name: &'static str,
    program: PathBuf,
    flags: &'static [&'static str],
    variables: &'static [(&'static str, &'static str)],
}

impl Scheme {
    /// cekko, and then the peers that are on PATH. Guile without its JIT runs only on request.
    pub fn available(cekko: &Path, wanted: Option<&[String]>) -> Vec<Scheme> {
        let peer = |name, suite_name, commands: &[&str], flags, variables| {
            let program = commands.iter().find_map(|command| on_path(command))?;
            Some(Scheme { name, suite_name, program, flags, variables })
        };
        let guile = ["guile-3.0", "guile"];
        let peers = [
            peer("guile", "Guile", &guile, &[], &[]),
            peer("guile-no-jit", "Guile", &guile, &[], &[("GUILE_JIT_THRESHOLD", "-1")]),
            peer("chez", "Chez", &["chezscheme", "chez"], &["--script"], &[]),
            peer("chibi", "Chibi", &["chibi-scheme"], &[], &[]),
            peer("steel", "Steel", &["steel"], &[], &[]),
        ];
        let is_wanted = |peer: &Scheme| match wanted {
            Some(names) => names.iter().any(|name| name == peer.name),
            None => peer.variables.is_empty(),
        };
        let cekko = Scheme {
            name: "cekko",
            suite_name: "Cekko",
            program: cekko.into(),
            flags: &[],
            variables: &[],
        };
        [cekko].into_iter().chain(peers.into_iter().flatten().filter(is_wanted)).collect()
    }

    /// The command that runs `file` in `work`, where Guile also keeps what it compiles.
    pub fn command(&self, file: &Path, work: &Path) -> Command {
        let mut command = Command::new(&self.program);
        command.args(self.flags).arg(file).current_dir(work);
        command.envs(self.variables.iter().copied()).env("XDG_CACHE_HOME", work.join("cache"));
        command
    }

    /// Forms for the end of a program, with which cekko tells of its time in the collector.
    pub fn postlude(&self) -> String {
        if self.name != "cekko" {
            return String::new();
        }
        format!(
            "\n(import (only (cekko gc) gc-stats) (scheme write))
             (for-each display (list {PAUSES:?} (cdr (assq 'total-pause-ms (gc-stats)))))"
        )
    }

    /// An R7RS program, whose `import` is on one line, as this Scheme can run it.
    pub fn adapt(&self, program: &str) -> String {
        let lines = program.lines().filter(|line| {
            !(matches!(self.name, "chez" | "steel") && line.starts_with("(import "))
        });
        let prelude = (self.name == "chez").then_some(include_str!("chez-prelude.scm"));
        prelude.into_iter().chain(lines).collect::<Vec<_>>().join("\n")
    }

    /// Whether its first run of a file compiles it for the later ones.
    pub fn caches(&self) -> bool {
        self.suite_name == "Guile"
    }
}

fn on_path(command: &str) -> Option<PathBuf> {
    let path = std::env::var_os("PATH")?;
    std::env::split_paths(&path).map(|folder| folder.join(command)).find(|file| file.is_file())
}
