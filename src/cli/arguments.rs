//! The commands, and the flags of the one that has no name: running a program.

use std::ffi::OsString;
use std::path::Path;

use clap::{Parser, Subcommand};

use super::repl::ReplSettings;
use super::settings::Settings;

const EXAMPLES: &str = "\
Examples:
  cekko                          start the REPL
  cekko program.scm one two      run a program with two arguments
  cekko -e '(expt 2 100)'        write the value of an expression
  cekko -i program.scm           load a program, then start the REPL
  cekko --sandbox --max-time 10 --max-heap 64M --max-output 1M homework.scm
                                 run a program that you do not trust
  cekko trace program.scm --html steps.html
                                 watch the machine and the collector, step by step
  cekko check program.scm        find mistakes without running it
  cekko build game.scm -o game   turn a program into a cargo project
  source <(cekko completions bash)
                                 complete flags in this shell";

/// A Scheme that can be left running, and whose insides can be watched.
#[derive(Parser)]
#[command(name = "cekko", version, after_help = EXAMPLES, disable_help_subcommand = true)]
#[command(override_usage = "cekko [OPTIONS] [FILE [ARG]...]\n       cekko [OPTIONS] COMMAND ...")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,

    /// The program to run (`-` for standard input), and its arguments
    #[arg(value_name = "FILE", trailing_var_arg = true, value_hint = clap::ValueHint::FilePath)]
    pub program: Vec<OsString>,

    /// Evaluate forms, and write the last value
    #[arg(short = 'e', value_name = "EXPR", allow_hyphen_values = true)]
    pub expressions: Vec<OsString>,

    /// Start the REPL, after loading FILE if there is one
    #[arg(short = 'i')]
    pub interactive: bool,

    #[command(flatten)]
    pub settings: Settings,

    #[command(flatten)]
    pub repl: ReplSettings,
}

#[derive(Subcommand)]
pub enum Command {
    /// Open a REPL in a program that was started with --listen
    Attach(super::attach::Attach),

    /// Show a program running, step by step, as text, JSON or a page
    Trace(super::trace::Arguments),

    /// Show where a program spends its time, or allocates
    Profile(super::profile::Arguments),

    /// Find out whether scripts leak, and from which line
    Stress(super::stress::Arguments),

    /// Draw a --gc-log as SVG: the heap's size over time, and the pauses
    Plot(super::plot::Plot),

    /// Write a cargo project whose binary holds a program and runs it
    Build(super::build::BuildArguments),

    /// Find a program's mistakes without running it
    Check(super::check::Arguments),

    /// Serve an editor, by the Language Server Protocol on the standard streams
    Lsp {
        /// Many clients add this flag, which changes nothing
        #[arg(long, hide = true)]
        stdio: bool,
    },

    /// Print a script that completes cekko's flags in a shell
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },

    /// Print the reference page of the built-in libraries
    #[command(hide = true)]
    Reference,
}

impl Arguments {
    /// The program to run, if there is one. It is `-` for the standard input.
    pub fn file(&self) -> Option<&Path> {
        self.program.first().map(Path::new)
    }
}
