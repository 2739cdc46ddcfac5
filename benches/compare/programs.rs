//! Our own programs. Each states what it must print, in a comment `;; answer: TEXT`.

use std::fs;
use std::path::Path;

use crate::Result;
use crate::measure::Job;
use crate::schemes::Scheme;

pub struct Program {
    pub name: String,
    text: String,
}

/// Those in this folder of `benches`.
pub fn all(folder: &str) -> Result<Vec<Program>> {
    let mut programs = Vec::new();
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("benches").join(folder).read_dir()? {
        let path = entry?.path();
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        programs.push(Program { name, text: fs::read_to_string(path)? });
    }
    programs.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(programs)
}

impl Program {
    pub fn job(&self, scheme: &Scheme, work: &Path) -> Result<Job> {
        let answer = self.text.lines().find_map(|line| line.strip_prefix(";; answer:"));
        let answer = answer.ok_or_else(|| format!("{} states no answer", self.name))?;
        let file = work.join(format!("{}.{}.scm", self.name, scheme.name));
        // It would be a good part of what a program for start-up measures.
        let postlude =
            if self.name.starts_with("start-up") { String::new() } else { scheme.postlude() };
        fs::write(&file, scheme.adapt(&self.text) + &postlude)?;
        Ok(Job::printing(answer.trim(), scheme, work, file))
    }
}
