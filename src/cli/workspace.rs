//! The files that `check` and `lsp` look at, and the interpreters in which they do so.
//!
//! Each dry run gets an interpreter of its own, so nothing is left of it afterwards. That has limits,
//! no streams, and no grant but to read source files: to look at a file can do no harm.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{self, Path, PathBuf};
use std::{fs, io};

use super::settings::Settings;
use crate::check::dry_run::{DryRun, is_source_name};
use crate::check::findings::{Finding, findings};
use crate::expand::files;
use crate::limits::Quota;
use crate::value::Outcome;
use crate::{Dialect, Interpreter, reader};

/// The limits of one dry run, unless flags give others.
const MAX_HEAP: usize = 256 << 20;
const MAX_WORK: u64 = 200_000_000;

/// How many files of one folder are searched for another's name, how large those may be, and how
/// many of them are then tried as its program.
const MAX_NEIGHBOURS: usize = 1000;
const MAX_NEIGHBOUR_BYTES: u64 = 1 << 20;
const MAX_PROGRAMS: usize = 8;

pub struct Workspace<'a> {
    settings: &'a Settings,
    /// Texts that take the place of what is on the disk.
    pub unsaved: BTreeMap<PathBuf, String>,
    /// The files that have been searched for strings, and the folders whose files have.
    searched: BTreeSet<PathBuf>,
    /// For the stem of each file's name that a string may hold, the files with such a string.
    mentions: BTreeMap<PathBuf, Vec<PathBuf>>,
}

/// What was found in a file, and in the files that it needs.
pub struct Checked {
    /// The file that was expanded for that: this one, or a program of which it is a part.
    pub program: PathBuf,
    /// The [`identity`] of each file that was read.
    pub files: BTreeSet<PathBuf>,
    pub findings: Vec<Finding>,
}

impl<'a> Workspace<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        let (unsaved, searched, mentions) = Default::default();
        Workspace { settings, unsaved, searched, mentions }
    }

    /// A file that is included or loaded may lean on names from the program around it. So if it has
    /// findings alone, the files that mention it are tried, and the fewest findings count.
    pub fn check(&mut self, file: &Path) -> Checked {
        let mut best = self.check_program(file);
        let (own, needed) = (identity(file), best.files.clone());
        let is_needed = |finding: &Finding| {
            finding.place.as_ref().is_some_and(|(path, _)| needed.contains(&identity(path)))
        };
        let mut programs = vec![file.to_owned()];
        for next in 0..MAX_PROGRAMS {
            let Some(program) = programs.get(next).cloned() else { break };
            if next > 0 {
                let mut other = self.check_program(&program);
                let is_whole = !other.findings.iter().any(Finding::is_limit);
                other.findings.retain(is_needed);
                if is_whole
                    && other.files.contains(&own)
                    && other.findings.len() < best.findings.len()
                {
                    best = other;
                }
            }
            if best.findings.is_empty() {
                break;
            }
            let mut users = self.files_that_mention(&program);
            users.retain(|user| !programs.iter().any(|it| identity(it) == identity(user)));
            programs.extend(users);
        }
        best
    }

    fn check_program(&self, program: &Path) -> Checked {
        self.dry_run(program, |run, ended| {
            let findings = findings(run, ended);
            let notes = run.notes.borrow();
            let read = notes.sources.iter().filter_map(|(source, _)| source.path());
            let files = read.chain([program]).map(identity).collect();
            Checked { program: program.to_owned(), files, findings }
        })
    }

    /// Expands `program`, and shows the result to `look`.
    pub fn dry_run<T>(
        &self,
        program: &Path,
        look: impl for<'gc> FnOnce(&mut DryRun<'gc>, Outcome<'gc, ()>) -> T,
    ) -> T {
        let mut interpreter = self.interpreter(program);
        let engine = interpreter.engine();
        let limits = engine.host.options.limits;
        // Without a thread for the clock, the other limits still hold.
        let _ = engine.host.budget.open(Quota::from(limits), &engine.host.interrupt);
        engine.host.budget.steps.set(limits.steps);
        engine.enter(|cx, _| {
            let mut run = DryRun::new(cx);
            let ended = run.program(program);
            look(&mut run, ended)
        })
    }

    fn interpreter(&self, program: &Path) -> Interpreter {
        let Settings { language, max_heap, max_work, .. } = self.settings;
        let text = self.text(program).unwrap_or_default();
        let dialect = language.dialect.or_else(|| Dialect::detect(Some(program), &text));
        let mut builder = language
            .apply(Interpreter::builder(), None)
            .dialect(dialect.unwrap_or_default())
            .max_heap(max_heap.unwrap_or(MAX_HEAP))
            .max_work(max_work.unwrap_or(MAX_WORK))
            .input(io::empty())
            .output(io::sink())
            .error_output(io::sink());
        builder.options.limits.steps = self.settings.max_steps;
        builder.options.limits.time = self.settings.max_time;
        builder.options.grants.sources = !self.settings.sandbox;
        let folders = self.settings.library_folders(Some(program)).into_iter();
        builder.options.library_path.extend(folders.chain(library_root(program, &text)));
        for (path, text) in &self.unsaved {
            builder = builder.embed_file(path, text.clone());
        }
        builder.build()
    }

    /// The text of a regular file, as the reader would have it.
    pub fn text(&self, file: &Path) -> Option<String> {
        let on_disk = || reader::decode(file.is_file().then(|| fs::read(file).ok())??).ok();
        self.unsaved.get(file).cloned().or_else(on_disk)
    }

    /// Counts `file` among those that another may be a part of, wherever it is.
    pub fn consider(&mut self, file: &Path) {
        let is_large = file.metadata().is_ok_and(|about| about.len() > MAX_NEIGHBOUR_BYTES);
        if is_large || !self.searched.insert(identity(file)) {
            return;
        }
        let text = self.text(file).unwrap_or_default();
        let strings = text.split('"').filter(|part| !part.contains(['\n', '(', ')']));
        for stem in BTreeSet::from_iter(strings.filter_map(|it| Path::new(it).file_stem())) {
            self.mentions.entry(stem.into()).or_default().push(file.to_owned());
        }
    }

    /// Forgets what the files have mentioned, since they may have changed.
    pub fn forget_mentions(&mut self) {
        self.searched.clear();
        self.mentions.clear();
    }

    /// The files that have a string like the name of `file`, in its folder or in the one above.
    fn files_that_mention(&mut self, file: &Path) -> Vec<PathBuf> {
        for folder in ["..", "../.."].map(|up| files::tidy(&file.join(up))) {
            if self.settings.sandbox || !self.searched.insert(identity(&folder.join("."))) {
                continue;
            }
            let entries = folder.join(".").read_dir().into_iter().flatten().flatten();
            let paths = entries.map(|entry| folder.join(entry.file_name()));
            let sources = paths.filter(|path| is_source_name(path)).take(MAX_NEIGHBOURS);
            BTreeSet::from_iter(sources).iter().for_each(|path| self.consider(path));
        }
        let stem = Path::new(file.file_stem().unwrap_or_default());
        self.mentions.get(stem).cloned().unwrap_or_default()
    }
}

/// One name for a file, however its path is spelled.
pub fn identity(file: &Path) -> PathBuf {
    files::tidy(&path::absolute(file).unwrap_or_else(|_| file.to_owned()))
}

/// The folder on the library path in which `file` is found, if it is a library's: `lib` for `(a b)`
/// in `lib/a/b.sld`. The libraries that it imports are likely to be there too.
fn library_root(file: &Path, text: &str) -> Option<PathBuf> {
    let (_, after) = text.split_once("(define-library")?;
    let (name, _) = after.trim_start().strip_prefix('(')?.split_once(')')?;
    let relative = PathBuf::from_iter(name.split_whitespace()).with_added_extension("sld");
    let up = PathBuf::from_iter(relative.iter().map(|_| ".."));
    identity(file).ends_with(&relative).then(|| files::tidy(&file.join(up)))
}
