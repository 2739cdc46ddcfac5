//! The socket of `--listen`, its protocol, and clients that misbehave.

use std::fs;
use std::io::{Read, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::net::{UnixListener, UnixStream};

use crate::listening::{Listening, eventually};
use crate::pipe::session_in;

const CLIENT: &str = include_str!("samples/attach-1-client");

fn connect(job: &Listening) -> UnixStream {
    UnixStream::connect(job.socket()).unwrap()
}

/// A client that has said hello and sent `input`, and reads nothing.
fn stalled(job: &Listening, input: &str) -> UnixStream {
    let (mut stream, hello) = (connect(job), CLIENT.split("input").next().unwrap());
    write!(stream, "{hello}input {}\n{input}", input.len()).unwrap();
    stream
}

fn last_words(mut stream: UnixStream) -> String {
    let mut bytes = Vec::new();
    let _ = stream.read_to_end(&mut bytes);
    String::from_utf8(bytes).unwrap()
}

#[test]
fn the_socket_is_private_and_only_a_stale_one_is_replaced() {
    let folder = tempfile::tempdir().unwrap();
    drop(UnixListener::bind(folder.path().join("socket")).unwrap());
    let stale = session_in(folder.path(), &["attach", "socket"], "");
    assert_eq!(stale.errors(), ["cannot attach to socket: no program is listening on it"]);

    let server = Listening::start_in(folder, &[]);
    assert_eq!(fs::metadata(server.socket()).unwrap().permissions().mode() & 0o7777, 0o600);
    let folder = server.folder.path();
    fs::write(folder.join("file"), "kept").unwrap();
    symlink("nowhere", folder.join("link")).unwrap();
    let refusals = [
        ("socket", "a program is listening on it"),
        ("file", "a file is there that is not a socket"),
        ("link", "a file is there that is not a socket"),
        ("missing/socket", "no such file or folder"),
        (&"long".repeat(40), "the path is too long for a socket"),
    ];
    for (name, why) in refusals {
        let ended = session_in(folder, &["--listen", name, "-e", "'ran"], "");
        assert_eq!(ended.errors(), [format!("cannot listen on {name}: {why}")]);
        assert_eq!((ended.status, &*ended.out), (1, ""));
    }
    assert_eq!(fs::read_to_string(folder.join("file")).unwrap(), "kept");
    let file = session_in(folder, &["attach", "file"], "");
    assert_eq!(file.errors(), ["cannot attach to file: it is not a socket"]);
    assert_eq!(server.ask("1"), "1\n");
}

#[test]
fn version_1_of_the_protocol_is_spoken_and_another_is_refused() {
    let server = Listening::server(&[]);
    let answer_to = |text: &str| {
        let mut stream = connect(&server);
        stream.write_all(text.as_bytes()).unwrap();
        // Input that is there already is not asked for.
        last_words(stream).replace("prompt 0\n", "")
    };
    assert_eq!(answer_to(CLIENT), include_str!("samples/attach-1-program"));
    assert!(answer_to("hello 13\n{\"version\":2}").contains("the other version 2"));
    for nonsense in ["(+ 1 2)\n", "input 99999999999\n", "input 1\nx", "hello 2\n{}"] {
        assert!(answer_to(nonsense).contains("does not speak cekko's protocol"), "{nonsense}");
    }
}

#[test]
fn clients_that_stall_hold_up_neither_the_program_nor_each_other() {
    let job = Listening::job(&[]);
    job.ask("(define written 0) (define ring (list 1)) (set-cdr! ring ring)");
    let inputs = [
        "(half a form",
        ",time (half a form\n",
        "(read-line)\n",
        ",step (+ 1 2)\n",
        "(let loop () (set! written (+ written 1)) (display (make-string 1000)) (loop))\n",
        "(write-simple ring)\n",
    ];
    let _clients = (connect(&job), inputs.map(|input| stalled(&job, input)));
    let is_writing =
        || job.ask("(let ((before written)) (sleep 0.1) (> written before))") == "#t\n";
    eventually("the writer to be paused", || job.ask("(> written 0)") == "#t\n" && !is_writing());
    assert_eq!(job.ask("(< written 5000)"), "#t\n");
    job.finish("old");
}

#[test]
fn a_flood_is_cut_off_or_made_to_take_turns() {
    let job = Listening::job(&["--max-heap", "4M"]);
    let endless = job.attach(&format!("(list {}", "item ".repeat(1 << 20)));
    assert!(endless.errors()[0].starts_with("an entry may have"), "{}", endless.err);

    let mut unasked = stalled(&job, "(sleep 1000)\n");
    let block = format!("input 65536\n{}", " ".repeat(65536));
    assert!((0..1000).any(|_| unasked.write_all(block.as_bytes()).is_err()));
    assert!(last_words(unasked).contains("more input than was asked for"));

    let forms = format!("(define before turns) {} (> turns before)", "(if #f #f) ".repeat(3000));
    assert_eq!(job.ask(&forms), "#t\n");
    job.finish("old");
}

#[test]
fn clients_are_bounded_in_number_and_leave_nothing_behind() {
    let server = Listening::server(&[]);
    let objects = || {
        let form = "(begin (gc) (cdr (assq 'live-objects (gc-stats))))";
        server.ask(form).trim().parse::<usize>().unwrap()
    };
    let before = [objects(), objects()][1];
    let mut crowd = Vec::from_iter((0..40).map(|_| connect(&server)));
    // An earlier client that is slow to leave makes room for one more.
    eventually("a refusal", || {
        crowd.push(connect(&server));
        server.attach("1").errors() == ["32 clients are attached already"]
    });
    drop(crowd);
    eventually("room", || server.attach("1").status == 0);
    drop([0; 20].map(|_| stalled(&server, "(let ((big (iota 1000))) (read-line) big)\n")));
    eventually("their data to be freed", || objects() < before + 20);
}
