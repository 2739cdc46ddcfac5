//! When output reaches its stream, what happens if it cannot, and what needs a grant.

use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::path::Path;
use std::rc::Rc;
use std::sync::atomic::Ordering;

use crate::options::Options;
use crate::port::standard::{self, Streams};
use crate::port::{Port, *};
use crate::testing::with_heap;
use crate::value::builtin::Action;
use crate::value::{Cx, FaultKind, Str};

/// A screen and a keyboard. Reading shows on the screen as `<read>`.
#[derive(Clone, Default)]
struct Terminal(Rc<RefCell<String>>);

impl Write for Terminal {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().push_str(&encoding::decode(bytes));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Read for Terminal {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.0.borrow_mut().push_str("<read>");
        b"\n".as_slice().read(into)
    }
}

impl Terminal {
    fn installed(cx: Cx<'_>, line_buffered: bool) -> Self {
        let terminal = Terminal::default();
        let end = || Box::new(terminal.clone());
        standard::install(cx, Streams { input: end(), output: end(), error: end(), line_buffered });
        terminal
    }

    fn screen(&self) -> String {
        self.0.borrow().clone()
    }
}

/// A stream on which every call fails.
struct Failing(io::ErrorKind);

impl Write for Failing {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(self.0.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Read for Failing {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(self.0.into())
    }
}

fn say(cx: Cx<'_>, to: Standard, text: &str) {
    let mut output = to.outermost(cx).unwrap().output().unwrap();
    output.write(cx, text.as_bytes()).and(output.settle(cx)).unwrap();
}

fn file(stream: impl Write + 'static) -> Output {
    Output::to_stream(Endpoint::File(Path::new("log").into()), Box::new(stream), Buffering::Block)
}

#[test]
fn standard_output_goes_out_before_a_read_and_before_an_error() {
    with_heap(Options::default(), |cx| {
        let terminal = Terminal::installed(cx, false);
        say(cx, Standard::Output, "line\nname? ");
        assert_eq!((&*terminal.screen(), standard::at_line_start(cx)), ("", false));
        standard::read_line(cx).unwrap();
        say(cx, Standard::Output, "out\n");
        say(cx, Standard::Error, "error");
        assert_eq!(terminal.screen(), "line\nname? <read>out\nerror");
        assert!(standard::at_line_start(cx));
    });
}

#[test]
fn a_terminal_gets_each_line_as_it_ends() {
    with_heap(Options::default(), |cx| {
        let terminal = Terminal::installed(cx, true);
        say(cx, Standard::Output, "a");
        assert_eq!(terminal.screen(), "");
        say(cx, Standard::Output, "b\n");
        assert_eq!(terminal.screen(), "ab\n");
    });
}

#[test]
fn a_file_left_open_is_flushed_at_the_end_or_when_it_is_freed() {
    let disk = Terminal::default();
    with_heap(Options::default(), |cx| {
        let port = Port::from_output(cx, Content::Text, file(disk.clone()));
        port.output().unwrap().write(cx, b"early").unwrap();
        standard::flush_all(cx).unwrap();
        port.output().unwrap().write(cx, b" late").unwrap();
        assert_eq!(disk.screen(), "early");
    });
    assert_eq!(disk.screen(), "early late");
}

#[test]
fn a_failure_while_freeing_a_file_is_reported_at_the_end() {
    with_heap(Options::default(), |cx| {
        let output = OpenFiles::adopt(cx, file(Failing(io::ErrorKind::StorageFull)));
        output.borrow_mut().write(cx, b"lost").unwrap();
        drop(output);
        assert!(standard::flush_all(cx).unwrap_err().message.starts_with("cannot write to log: "));
    });
}

#[test]
fn a_broken_pipe_is_quiet_only_on_a_standard_port() {
    with_heap(Options::default(), |cx| {
        let pipe = || Failing(io::ErrorKind::BrokenPipe);
        let kind = |mut output: Output| output.write(cx, &[0; 1 << 16]).unwrap_err().kind;
        let endpoint = Endpoint::Standard(Standard::Output);
        let standard = Output::to_stream(endpoint, Box::new(pipe()), Buffering::Block);
        assert_eq!(kind(standard), FaultKind::OutputClosed);
        assert_eq!(kind(file(pipe())), FaultKind::File);
    });
}

#[test]
fn ctrl_c_ends_a_wait_for_input() {
    struct Signalled(std::sync::Arc<std::sync::atomic::AtomicBool>);

    impl Read for Signalled {
        fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
            self.0.store(true, Ordering::Relaxed);
            Failing(io::ErrorKind::Interrupted).read(into)
        }
    }

    with_heap(Options::default(), |cx| {
        let stream = Box::new(Signalled(cx.host.interrupt.clone()));
        let fault = Input::from_stream(Endpoint::Memory, stream).fetch(cx).unwrap_err();
        assert_eq!(fault.kind, FaultKind::Interrupt);
    });
}

#[test]
fn files_and_the_environment_need_a_grant() {
    let folder = tempfile::tempdir().unwrap();
    let guarded = crate::builtins::ALL.iter().copied().flatten().filter(|builtin| {
        matches!(builtin.library, "scheme file" | "scheme process-context")
            && builtin.name != "emergency-exit"
    });
    with_heap(Options::default(), |cx| {
        let path = Str::new(cx, folder.path().join("file").to_str().unwrap());
        for builtin in guarded {
            let Action::Compute(function) = builtin.action else { unreachable!() };
            let fault = function(cx, &vec![path.into(); builtin.arity.min]).unwrap_err();
            assert_eq!(fault.kind, FaultKind::Denied, "{}", builtin.name);
        }
    });
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}
