//! Running a whole session through pipes.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

pub const CEKKO: &str = env!("CARGO_BIN_EXE_cekko");

pub struct Ended {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn session_in(folder: &Path, flags: &[&str], input: &str) -> Ended {
    let mut command = Command::new(CEKKO);
    command.args(flags).current_dir(folder).env_remove("CEKKO_PATH");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_owned());
    // A session that ends early leaves some of its input unread.
    std::thread::spawn(move || stdin.write_all(input.as_bytes()));
    let ended = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ended { status: ended.status.code().unwrap(), out: text(ended.stdout), err: text(ended.stderr) }
}

pub fn session(flags: &[&str], input: &str) -> Ended {
    session_in(env!("CARGO_MANIFEST_DIR").as_ref(), flags, input)
}

/// The output of a session in which nothing fails.
#[track_caller]
pub fn output(input: &str) -> String {
    session(&[], input).success()
}

impl Ended {
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!((self.status, &*self.err), (0, ""), "after:\n{}", self.out);
        self.out
    }

    /// The first line of each error.
    pub fn errors(&self) -> Vec<&str> {
        self.err.lines().filter_map(|line| line.strip_prefix("error: ")).collect()
    }
}
