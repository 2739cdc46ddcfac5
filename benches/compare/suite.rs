//! r7rs-benchmarks, from a copy outside this repository, at repeat counts that suit this machine.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Result;
use crate::measure::Job;
use crate::schemes::Scheme;

/// The suite's own driver leaves this program out: its checks are R6RS's, and no Scheme passes.
const UNFINISHED: &str = "read0";

pub struct Suite {
    root: PathBuf,
    work: PathBuf,
}

impl Suite {
    /// The programs read from `inputs` and write to `outputs`, so both are made in `work`.
    pub fn open(root: &Path, work: &Path) -> Result<Suite> {
        let work = work.join("suite");
        copy(&root.join("inputs"), &work.join("inputs")).map_err(|error| {
            format!("{} is not a copy of r7rs-benchmarks: {error}", root.display())
        })?;
        fs::create_dir_all(work.join("outputs"))?;
        Ok(Suite { root: root.into(), work })
    }

    pub fn names(&self) -> Result<Vec<String>> {
        let files = self.root.join("inputs").read_dir()?.flatten().map(|entry| entry.file_name());
        let mut names: Vec<_> = files
            .filter_map(|file| Some(file.to_str()?.strip_suffix(".input")?.to_owned()))
            .collect();
        names.retain(|name| name != UNFINISHED);
        names.sort();
        Ok(names)
    }

    /// The jobs for one program, or `None` if a file that it reads is missing.
    pub fn jobs(&self, name: &str, schemes: &[Scheme], seconds: f64) -> Result<Option<Vec<Job>>> {
        let input = fs::read_to_string(self.root.join(format!("inputs/{name}.input")))?;
        let exists = |file: &&str| {
            ["", ".tex"].iter().any(|end| self.root.join(format!("{file}{end}")).exists())
        };
        if let Some(missing) =
            input.split('"').filter(|part| part.starts_with("inputs/")).find(|file| !exists(file))
        {
            eprintln!("{name} is left out: {missing} is missing");
            return Ok(None);
        }
        let mut jobs =
            schemes.iter().map(|scheme| self.job(name, scheme)).collect::<Result<Vec<_>>>()?;

        // A run with no repeats lets Guile compile the program.
        self.write_input(name, &input, 0.0)?;
        for job in jobs.iter_mut().filter(|job| job.scheme.caches()) {
            job.run();
            job.warm = true;
        }

        // The first peer sets the pace, or cekko if there is none or it cannot run the program.
        let mut count = 1.0;
        for index in [1, 0].into_iter().filter(|&index| index < schemes.len()) {
            if let Some(calibrated) = self.calibrate(name, &input, &jobs[index], seconds)? {
                count = calibrated;
                break;
            }
        }
        self.write_input(name, &input, count)?;
        Ok(Some(jobs))
    }

    fn job(&self, name: &str, scheme: &Scheme) -> Result<Job> {
        let part = |file: String| fs::read_to_string(self.root.join("src").join(file + ".scm"));
        let own = |end| part(format!("{}-{end}", scheme.suite_name)).unwrap_or_default();
        let naming = format!("(define (this-scheme-implementation-name) \"{}\")", scheme.name);
        let mut program = part(name.into())?;
        if matches!(scheme.name, "chez" | "steel") {
            program = without_import(&program);
        }
        let prelude = if scheme.name == "chez" {
            include_str!("chez-prelude.scm").into()
        } else {
            own("prelude")
        };
        let text =
            [prelude, program, part("common".into())?, naming, part("common-postlude".into())?];
        let file = self.work.join(format!("{name}.{}.scm", scheme.name));
        let text = text.join("\n") + &scheme.postlude();
        // An unchanged file keeps its date, so Guile need not compile it again.
        if fs::read_to_string(&file).ok().as_ref() != Some(&text) {
            fs::write(&file, text)?;
        }
        Ok(Job {
            input: Some(self.work.join(format!("{name}.input"))),
            is_right: Box::new(|output| reported_seconds(output).is_some()),
            ..Job::printing("", scheme, &self.work, file)
        })
    }

    /// The repeat count at which `job` takes about `seconds`.
    fn calibrate(&self, name: &str, input: &str, job: &Job, seconds: f64) -> Result<Option<f64>> {
        let mut count = 1.0;
        loop {
            self.write_input(name, input, count)?;
            let sample = job.run();
            let Some(taken) = sample.as_ref().and_then(|it| reported_seconds(&it.output)) else {
                job.first.set(Some(None));
                return Ok(None);
            };
            if taken > seconds / 10.0 || count > 1e8 {
                let wanted = (count * seconds / taken).round().clamp(1.0, 1e9);
                job.first.set((wanted == count).then_some(sample));
                return Ok(Some(wanted));
            }
            count *= if taken < seconds / 100.0 { 20.0 } else { 5.0 };
        }
    }

    /// The first number of an input is its repeat count.
    fn write_input(&self, name: &str, input: &str, count: f64) -> Result<()> {
        let mut lines = input
            .lines()
            .map(str::trim)
            .skip_while(|line| line.is_empty() || line.starts_with(';'));
        let first =
            lines.next().unwrap_or_default().trim_start_matches(|c: char| c.is_ascii_digit());
        let rest = lines.collect::<Vec<_>>().join("\n");
        Ok(fs::write(self.work.join(format!("{name}.input")), format!("{count}{first}\n{rest}\n"))?)
    }
}

/// The time that a program reports. It reports none for a wrong result.
fn reported_seconds(output: &str) -> Option<f64> {
    let lines = output.lines().filter(|line| line.starts_with("+!CSVLINE!+"));
    lines.map(|line| line.rsplit(',').next()?.parse::<f64>().ok()).reduce(|a, b| Some(a? + b?))?
}

fn without_import(program: &str) -> String {
    let Some((before, import)) = program.split_once("(import") else { return program.into() };
    format!("{before}{}", import.split_once("))").map_or("", |(_, after)| after))
}

fn copy(from: &Path, to: &Path) -> std::io::Result<()> {
    if !from.is_dir() {
        return fs::copy(from, to).map(drop);
    }
    fs::create_dir_all(to)?;
    from.read_dir()?
        .try_for_each(|entry| entry.and_then(|it| copy(&it.path(), &to.join(it.file_name()))))
}
