//! The choices that are made before an interpreter starts.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::Interpreter;
use crate::expand::files;
use crate::machine::engine::Engine;
use crate::options::Options;
use crate::port::os_string;
use crate::port::standard::{self, Streams};
use crate::{Dialect, reader};

/// Sets up an [`Interpreter`].
///
/// Unless told otherwise, it runs standard Scheme on the process's standard streams, and can
/// reach no file, no environment variable and no command line.
///
/// ```
/// use cekko::{ErrorKind, Interpreter};
///
/// let mut scheme = Interpreter::builder().max_heap(64 << 20).max_steps(1_000_000).build();
/// let error = scheme.run(r#"(open-input-file "grades.txt")"#).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Denied);
/// ```
#[must_use]
pub struct Builder {
    pub(crate) options: Options,
    pub(crate) streams: Streams,
    pub(crate) dialect: Dialect,
    pub(super) interrupt: Arc<AtomicBool>,
    /// Tells `char-ready?` whether the input can be read without waiting.
    pub(super) input_probe: Option<fn() -> bool>,
}

impl Interpreter {
    /// An interpreter with the defaults that [`Builder`] describes.
    ///
    /// ```
    /// assert_eq!(cekko::Interpreter::new().eval::<i64>("(+ 1 2)")?, 3);
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn new() -> Self {
        Self::builder().build()
    }

    /// Starts setting up an interpreter.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::builder().max_steps(1000).build();
    /// assert!(scheme.run("(let loop () (loop))").is_err());
    /// ```
    pub fn builder() -> Builder {
        Builder::new()
    }
}

impl Default for Interpreter {
    fn default() -> Self {
        Self::new()
    }
}

impl Builder {
    fn new() -> Self {
        let streams = Streams {
            input: Box::new(io::stdin()),
            output: Box::new(io::stdout()),
            error: Box::new(io::stderr()),
            line_buffered: io::stdout().is_terminal(),
        };
        let (options, dialect, interrupt, input_probe) = Default::default();
        Builder { options, streams, dialect, interrupt, input_probe }
    }

    /// Chooses the language.
    ///
    /// ```
    /// let mut rusch = cekko::Interpreter::builder().dialect(cekko::Dialect::Rusch).build();
    /// assert!(rusch.eval::<bool>("(eq? (list 1) (list 1))")?);
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.dialect = dialect;
        self
    }

    /// Makes the script's procedures evaluate each argument when it is first needed.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::builder().lazy(true).build();
    /// assert_eq!(scheme.eval::<i64>("((lambda (used unused) used) 1 (car '()))")?, 1);
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn lazy(mut self, lazy: bool) -> Self {
        self.options.expander.lazy = lazy;
        self
    }

    /// Lets the names that the script's macros insert capture, and be captured.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::builder().unhygienic(true).build();
    /// scheme.run("(define-syntax with-it (syntax-rules () ((_ x e) (let ((it x)) e))))")?;
    /// assert_eq!(scheme.eval::<i64>("(with-it 2 (* it it))")?, 4);
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn unhygienic(mut self, unhygienic: bool) -> Self {
        self.options.expander.unhygienic = unhygienic;
        self
    }

    /// Whether scripts have `call/cc`. They do unless this says otherwise.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::builder().continuations(false).build();
    /// assert!(scheme.run("(call/cc list)").is_err());
    /// ```
    pub fn continuations(mut self, offered: bool) -> Self {
        self.options.expander.no_continuations = !offered;
        self
    }

    /// Limits live data to `bytes`. The default is half of the memory that is available.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::builder().max_heap(1 << 20).build();
    /// let error = scheme.run("(make-vector 1000000)").unwrap_err();
    /// assert_eq!(error.kind(), cekko::ErrorKind::HeapLimit);
    /// ```
    pub fn max_heap(mut self, bytes: usize) -> Self {
        self.options.limits.heap = bytes;
        self
    }

    /// Limits the stack of waiting calls to `bytes`. The default holds ten million calls.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::builder().max_stack(1 << 20).build();
    /// let error = scheme.run("(let down () (+ 1 (down)))").unwrap_err();
    /// assert_eq!(error.kind(), cekko::ErrorKind::StackLimit);
    /// ```
    pub fn max_stack(mut self, bytes: usize) -> Self {
        self.options.limits.stack = bytes;
        self
    }

    /// Limits each evaluation, call or task to `steps` procedure calls and turns of loops.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::builder().max_steps(10_000).build();
    /// let error = scheme.run("(let loop () (loop))").unwrap_err();
    /// assert_eq!(error.kind(), cekko::ErrorKind::StepLimit);
    /// ```
    pub fn max_steps(mut self, steps: u64) -> Self {
        self.options.limits.steps = Some(steps);
        self
    }

    /// Limits each evaluation, call or task to `units` of work. Unlike a step, a builtin costs in
    /// proportion to what it touches, so this bounds the time. It stops at the same point in every run.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::builder().max_work(1_000_000).build();
    /// let error = scheme.run("(let loop ((n 2)) (loop (* n n)))").unwrap_err();
    /// assert_eq!(error.kind(), cekko::ErrorKind::WorkLimit);
    /// ```
    pub fn max_work(mut self, units: u64) -> Self {
        self.options.limits.work = Some(units);
        self
    }

    /// Limits each evaluation, call or task to this much time by the clock. A wait in a stream or a
    /// closure of the host's counts, but is not cut short.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// let mut scheme = cekko::Interpreter::builder().max_time(Duration::from_millis(50)).build();
    /// let error = scheme.run("(let loop () (loop))").unwrap_err();
    /// assert_eq!(error.kind(), cekko::ErrorKind::TimeLimit);
    /// ```
    pub fn max_time(mut self, time: Duration) -> Self {
        self.options.limits.time = Some(time);
        self
    }

    /// Limits what each evaluation, call or task writes to its streams and to files, in all.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::builder().max_output(1000).build();
    /// let error = scheme.run("(let loop () (display 'more) (loop))").unwrap_err();
    /// assert_eq!(error.kind(), cekko::ErrorKind::OutputLimit);
    /// ```
    pub fn max_output(mut self, bytes: usize) -> Self {
        self.options.limits.output = Some(bytes as u64);
        self
    }

    /// Adds a folder to the library path: the library `(a b)` is `folder/a/b.sld`. Unless that
    /// file is [embedded](Self::embed_file), scripts need [`allow_files`](Self::allow_files).
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::builder()
    ///     .library_path("lib")
    ///     .embed_file("lib/a/b.sld", "(define-library (a b) (export car) (import (scheme base)))")
    ///     .build();
    /// scheme.run("(import (a b))")?;
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn library_path(mut self, folder: impl Into<PathBuf>) -> Self {
        self.options.library_path.push(folder.into());
        self
    }

    /// Gives scripts a source file that is in memory, to `load`, `include` or `import` as `path`.
    /// It needs no grant, and hides a file of that name on the disk. With no library path,
    /// the library `(a b)` is `a/b.sld`.
    ///
    /// ```
    /// let prelude = "(define (double x) (* 2 x))";
    /// let mut scheme = cekko::Interpreter::builder().embed_file("prelude.scm", prelude).build();
    /// assert_eq!(scheme.eval::<i64>(r#"(load "prelude.scm") (double 21)"#)?, 42);
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn embed_file(
        mut self,
        path: impl AsRef<Path>,
        text: impl Into<Cow<'static, str>>,
    ) -> Self {
        let mut text = text.into();
        if text.contains('\r') {
            text = reader::with_plain_line_ends(text.into_owned()).into();
        }
        self.options.embedded.insert(files::tidy(path.as_ref()), text);
        self
    }

    /// Lets scripts open, delete, load and include files, and import libraries from them.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::builder().allow_files(true).build();
    /// assert!(scheme.eval::<bool>(r#"(file-exists? ".")"#)?);
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn allow_files(mut self, allow: bool) -> Self {
        self.options.grants.files = allow;
        self
    }

    /// Lets scripts read environment variables.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::builder().allow_environment(true).build();
    /// let path: Option<String> = scheme.eval(r#"(get-environment-variable "PATH")"#)?;
    /// assert_eq!(path, std::env::var("PATH").ok());
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn allow_environment(mut self, allow: bool) -> Self {
        self.options.grants.environment = allow;
        self
    }

    /// Lets scripts run other programs, sleep, and change the process's working folder. No limit or other
    /// grant holds for what they run.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::builder().build();
    /// assert!(scheme.eval::<i64>(r#"(run-program "true")"#).is_err());
    /// ```
    pub fn allow_programs(mut self, allow: bool) -> Self {
        self.options.grants.programs = allow;
        self
    }

    /// Lets scripts call `command-line`, which returns `words`.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::builder().command_line(["tool", "-v"]).build();
    /// assert_eq!(scheme.eval::<String>("(cadr (command-line))")?, "-v");
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn command_line(mut self, words: impl IntoIterator<Item: Into<String>>) -> Self {
        self.options.grants.process = true;
        self.options.command_line = words.into_iter().map(Into::into).collect();
        self
    }

    /// As [`command_line`](Self::command_line), for words that may not be UTF-8. One that names a
    /// file still does when the script opens it.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::builder().command_line_os(std::env::args_os()).build();
    /// assert_eq!(scheme.eval::<usize>("(length (command-line))")?, std::env::args_os().len());
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn command_line_os(self, words: impl IntoIterator<Item: AsRef<OsStr>>) -> Self {
        self.command_line(words.into_iter().map(os_string::to_text))
    }

    /// Connects the standard input port to `input`.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::builder().input("20 22".as_bytes()).build();
    /// assert_eq!(scheme.eval::<i64>("(+ (read) (read))")?, 42);
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn input(mut self, input: impl Read + 'static) -> Self {
        (self.streams.input, self.input_probe) = (Box::new(input), None);
        self
    }

    /// Connects the standard output port to `output`. It is flushed whenever the host gets control
    /// back, except by an interrupt.
    ///
    /// ```
    /// let output = cekko::OutputBuffer::new();
    /// cekko::Interpreter::builder().output(output.clone()).build().run("(write 'hello)")?;
    /// assert_eq!(output.take(), "hello");
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn output(mut self, output: impl Write + 'static) -> Self {
        self.streams.output = Box::new(output);
        self
    }

    /// Connects the standard error port to `output`.
    ///
    /// ```
    /// let errors = cekko::OutputBuffer::new();
    /// let mut scheme = cekko::Interpreter::builder().error_output(errors.clone()).build();
    /// scheme.run("(write 'oops (current-error-port))")?;
    /// assert_eq!(errors.take(), "oops");
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn error_output(mut self, output: impl Write + 'static) -> Self {
        self.streams.error = Box::new(output);
        self
    }

    /// Makes the interpreter.
    pub fn build(mut self) -> Interpreter {
        self.dialect.apply(&mut self.options);
        // An embedded library is found without a folder of its own on the path.
        if self.options.library_path.is_empty() && !self.options.embedded.is_empty() {
            self.options.library_path.push(PathBuf::new());
        }
        let mut engine =
            Engine::new(self.options, self.streams, self.interrupt, crate::builtins::ALL);
        engine.enter(|_, machine| machine.culprits.0 = crate::inspect::culprits::notes);
        if let Some(probe) = self.input_probe {
            engine.enter(|cx, _| standard::probe_input_with(cx, probe));
        }
        Interpreter { engine }
    }
}

impl std::fmt::Debug for Builder {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Builder").field("dialect", &self.dialect).finish_non_exhaustive()
    }
}
