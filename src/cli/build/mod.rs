//! `cekko build`: a cargo project whose binary holds a program and runs it.
//!
//! A dry run checks the program and finds its files, `runtime` says where the cekko crate is,
//! and `project` has the text of the project. Nothing is written until all three have succeeded.

mod project;
mod runtime;

use std::collections::btree_map::Entry;
use std::fs;
use std::path::{self, Path, PathBuf};

use clap::{Args, ValueHint};

use super::settings::Settings;
use crate::check::dry_run::{Doubt, DryRun};
use crate::expand::files;
use crate::machine::engine::Failure;
use crate::machine::report::{self, Location};
use crate::options::Limits;
use crate::port::cause;
use crate::process::exit::conclude;
use crate::process::streams::complain;
use crate::value::{Cx, Outcome};
use project::{Project, Sources};
use runtime::Runtime;

const EXAMPLES: &str = "\
The program is embedded as text, not translated to Rust. The project keeps the language, the
limits, -I and --sandbox as they are given here.

Examples:
  cekko build game.scm -o game && cd game && cargo run --release
  cekko build -I lib tool.scm -o tool --runtime-path ~/src/cekko";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct BuildArguments {
    /// The program
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,

    /// The folder to write the project in
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    output: PathBuf,

    /// Depend on the cekko crate in this folder [default: the one that this cekko was built from]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    runtime_path: Option<PathBuf>,

    /// Depend on the cekko crate in this git repository
    #[arg(long, value_name = "URL", conflicts_with = "runtime_path")]
    runtime_git: Option<PathBuf>,

    /// Also embed this source file, which the program loads by a computed name
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    embed: Vec<PathBuf>,

    /// Overwrite files that DIR already has
    #[arg(long)]
    force: bool,
}

pub fn main(arguments: &BuildArguments, settings: &Settings) -> u8 {
    let file = &arguments.file;
    if file.exists() && !file.is_file() {
        complain(&format_args!("error: cannot embed {}: it is not a regular file", file.display()));
        return 1;
    }
    let (sources, warnings) = match gather(arguments, settings) {
        Ok(found) => found,
        Err(failure) => return conclude(&failure),
    };
    warnings.iter().for_each(complain);
    match generate(arguments, settings, &sources) {
        Ok(summary) => {
            complain(&summary);
            0
        }
        Err(message) => {
            complain(&format_args!("error: {message}"));
            1
        }
    }
}

/// Checks the program, and returns all its sources and any warnings.
fn gather(
    arguments: &BuildArguments,
    settings: &Settings,
) -> Result<(Sources, Vec<String>), Failure> {
    // The sandbox and the limits are for the program, which does not run here.
    let mut builder = settings.builder(Some(&arguments.file), &[]).allow_files(true);
    builder.options.limits = Limits::default();
    let extra: Vec<_> =
        arguments.embed.iter().map(|it| as_found_from(&arguments.file, it)).collect();
    let mut interpreter = settings.start(builder);
    interpreter.engine().attempt(|cx, _| {
        cx.host.sources_used.replace(Some(Vec::new()));
        let mut run = DryRun::new(cx);
        run.program(&arguments.file)?;
        extra.iter().try_for_each(|path| run.data_file(path))?;
        let warnings = warnings(cx, &mut run)?;
        let mut sources = Sources::new();
        for path in cx.host.sources_used.take().unwrap_or_default() {
            if let Entry::Vacant(entry) = sources.entry(files::tidy(&path)) {
                entry.insert(files::read(cx, &path)?.text().to_owned());
            }
        }
        Ok((sources, warnings))
    })
}

/// Fails at the first mistake that a run is sure to meet. The others are warnings.
fn warnings<'gc>(cx: Cx<'gc>, run: &mut DryRun<'gc>) -> Outcome<'gc, Vec<String>> {
    if !run.mistakes.is_empty() {
        return Err(run.mistakes.swap_remove(0));
    }
    let warning = |doubt| {
        let (span, message) = match doubt {
            Doubt::Deferred(fault) | Doubt::OnGuess(fault) => {
                (fault.span, report::describe(cx, fault.into_condition(cx).into()))
            }
            Doubt::MissingFile(span, name) => (span, format!("there is no file {name:?} to embed")),
            Doubt::ComputedLoad(span) => {
                let advice = "if that file is not listed, name it with --embed";
                (span, format!("this load computes its file's name; {advice}"))
            }
        };
        let place = span.map(|span| format!("{}: ", Location::of(span))).unwrap_or_default();
        format!("warning: {place}{message}")
    };
    Ok(run.doubts.drain(..).map(warning).collect())
}

/// `path` as `program` will spell it, if it is under the program's folder. One of them may have
/// been typed as an absolute path and the other not.
fn as_found_from(program: &Path, path: &Path) -> PathBuf {
    let whole = |path: &Path| path::absolute(path).ok().map(|path| files::tidy(&path));
    let respelled = || {
        let inner = whole(path)?.strip_prefix(whole(program)?.parent()?).ok()?.to_owned();
        Some(program.parent()?.join(inner))
    };
    respelled().unwrap_or_else(|| path.to_owned())
}

/// Writes the project, and returns what to tell the user.
fn generate(
    arguments: &BuildArguments,
    settings: &Settings,
    sources: &Sources,
) -> Result<String, String> {
    let BuildArguments { file, output, runtime_path, runtime_git, force, .. } = arguments;
    if output.exists() && !output.is_dir() {
        return Err(format!("{} is not a folder", output.display()));
    }
    let runtime = Runtime::choose(runtime_path.as_deref(), runtime_git.as_deref())?;
    let project = Project::new(file, sources, settings, &runtime);

    let targets = || project.files.iter().map(|(path, text)| (output.join(path), text));
    let taken = targets().map(|(path, _)| path).find(|path| path.symlink_metadata().is_ok());
    if let Some(path) = taken.filter(|_| !force) {
        let path = path.display();
        return Err(format!("{path} already exists; choose another folder, or give --force"));
    }
    for (path, text) in targets() {
        let written = path.parent().map_or(Ok(()), fs::create_dir_all);
        let written = written.and_then(|()| fs::write(&path, text));
        written.map_err(|error| format!("cannot write {}: {}", path.display(), cause(&error)))?;
    }

    let listed = sources.keys().map(|path| format!("embedded {}\n", path.display()));
    Ok(format!(
        "{}wrote {}; `cargo build --release` there makes target/release/{}",
        String::from_iter(listed),
        output.display(),
        project.binary,
    ))
}
