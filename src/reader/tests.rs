//! What only Rust can see of the reader: spans, messages, encodings, and text that trickles in.
//! The syntax itself is tested in `tests/scheme/read.scm`.

use std::fmt::Write as _;
use std::io::{self, Read};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::file::NotText;
use super::*;
use crate::options::Options;
use crate::port::{Endpoint, Input};
use crate::printer::brief;
use crate::testing::{source, with_heap};
use crate::value::{Fault, FaultKind, Pair};

/// Gives one byte at a time, and fails if asked for more than it has: a terminal would wait.
struct Trickle(std::vec::IntoIter<u8>);

impl Read for Trickle {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        into[0] = self.0.next().ok_or(io::ErrorKind::WouldBlock)?;
        Ok(1)
    }
}

fn trickle(bytes: impl Into<Vec<u8>>) -> Input {
    Input::from_stream(Endpoint::Memory, Box::new(Trickle(bytes.into().into_iter())))
}

fn written(text: &str) -> String {
    with_heap(Options::default(), |cx| {
        let forms = read_all(cx, source(cx, text)).unwrap();
        forms.iter().map(|&form| brief(cx, form, 1000)).collect::<Vec<_>>().join(" ")
    })
}

/// The message, the line with a mark under the place, and the help.
fn report(fault: &Fault) -> String {
    assert_eq!(fault.kind, FaultKind::Read);
    let span = fault.span.unwrap();
    let (before, after) = span.split_line();
    let mark = " ".repeat(span.column() - 1) + &"^".repeat(span.text().chars().count());
    let help = fault.help.iter().map(|help| format!("  = {help}\n")).collect::<String>();
    format!("{}\n{:>3} | {before}{after}\n    | {mark}\n{help}", fault.message, span.line())
}

fn reports(texts: &[&str]) -> String {
    with_heap(Options::default(), |cx| {
        texts.iter().fold(String::new(), |mut all, text| {
            writeln!(all, "{}", report(&read_all(cx, source(cx, text)).unwrap_err())).unwrap();
            all
        })
    })
}

#[test]
fn every_element_has_its_span_and_the_spine_has_none() {
    with_heap(Options::default(), |cx| {
        let form = read_first(cx, source(cx, " (λ \"é\" . (,@x [1 . y])) )")).unwrap().unwrap();
        assert_eq!(form.span().unwrap().text(), "(λ \"é\" . (,@x [1 . y]))");
        let parts = form.bare().list_to_vec().unwrap();
        let texts = |parts: &[Value]| -> Vec<String> {
            parts.iter().map(|part| part.span().unwrap().text().into()).collect()
        };
        assert_eq!(texts(&parts), ["λ", "\"é\"", ",@x", "[1 . y]"]);
        assert_eq!(texts(&parts[2].bare().list_to_vec().unwrap()), [",@", "x"]);
        assert_eq!(texts(&[parts[3].bare().to::<Pair>().unwrap().cdr()]), ["y"]);
    });
}

#[test]
fn a_cycle_in_source_is_plain_data() {
    with_heap(Options::default(), |cx| {
        let form = read_first(cx, source(cx, "#0=(a . #0#)")).unwrap().unwrap();
        let pair = form.bare().to::<Pair>().unwrap();
        assert_eq!((pair.car(), pair.cdr()), (cx.symbol("a").into(), pair.into()));
    });
}

#[test]
fn headers_and_odd_blanks_are_skipped() {
    for header in [
        "#!/usr/bin/env cekko\n",
        "#! /bin/cekko -e (\n",
        "#!rusp\n",
        "#!/usr/bin/guile \\\n-e main -s\n!#\n",
        "#lang sicp\n",
        "; a comment\n#lang r7rs\n",
        "\x0c\n\u{a0}\u{a0}\u{feff}",
    ] {
        assert_eq!(written(&format!("{header}(a\u{a0}[b])\x1a")), "(a (b))", "{header:?}");
    }
    assert_eq!(written("#!fold-case ABC Straße |Q|"), "abc strasse Q");
}

#[test]
fn every_usual_encoding_and_line_end_gives_the_same_text() {
    let clean = "(display \"café €\n\")\n";
    let utf16 = |unit: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("\u{feff}{clean}").encode_utf16().flat_map(unit).collect()
    };
    for bytes in [
        format!("\u{feff}{clean}").into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        b"(display \"caf\xe9 \x80\n\")\n".to_vec(),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
    ] {
        assert_eq!(decode(bytes.clone()).as_deref(), Ok(clean));
        with_heap(Options::default(), |cx| {
            let datum = read_datum(cx, &mut trickle(bytes)).unwrap();
            assert_eq!(brief(cx, datum, 99), "(display \"café €\\n\")");
        });
    }
}

#[test]
fn what_is_not_text_is_named() {
    assert_eq!(decode(b"\x7fELF\x02\x01\x01\0\0".into()), Err(NotText::Binary));
    assert_eq!(decode(b"\xff\xd8\xff\xe0\x10JFIF".into()), Err(NotText::Binary));
    assert_eq!(decode(b"(\0a\0)\0".into()), Err(NotText::UnmarkedUtf16));
    assert_eq!(decode(b"\xff\xfe\0\0a\0\0\0".into()), Err(NotText::Utf32));
    assert!(matches!(decode(b"\xff\xfea\0b".into()), Err(NotText::Damaged(_))));
}

#[test]
fn a_folder_or_a_missing_file_is_named() {
    let folder = tempfile::tempdir().unwrap();
    with_heap(Options::default(), |cx| {
        let message = |path: &_| open(cx, path).err().unwrap().message.clone();
        assert!(message(folder.path()).ends_with("it is a folder, not a file"));
        assert!(message(&folder.path().join("a.scm")).ends_with("a.scm: no such file or folder"));
    });
}

#[test]
fn only_text_that_more_could_finish_is_incomplete() {
    let incomplete = |text| is_incomplete(text, ReaderOptions::default());
    for text in ["(a", "1 [a (b)", "\"a", "|a", "'", "#;", "#; #;a", "'#;a", "#| a", "#0=", "(#\\)"]
    {
        assert!(incomplete(text), "{text}");
    }
    for text in ["", "a", "(a) ; (", "#;a", "#\\(", "\"(\"", "(a))", ") (", "(a]", "(#z", "(“a"] {
        assert!(!incomplete(text), "{text}");
    }
}

#[test]
fn read_waits_for_nothing_beyond_its_datum() {
    with_heap(Options::default(), |cx| {
        for text in ["(a \"λ\" #\\λ . 1.5)", "\"a\"", "|a b|", "#(#u8(1))", "#0=(#0#)"] {
            let datum = read_datum(cx, &mut trickle(format!("#|x|# ; y\n{text}"))).unwrap();
            assert_eq!(brief(cx, datum, 99), text);
        }
    });
}

#[test]
fn a_read_that_is_cut_off_consumes_nothing() {
    with_heap(Options::default(), |cx| {
        let mut input = trickle("(a b");
        assert_eq!(read_datum(cx, &mut input).unwrap_err().kind, FaultKind::File);
        assert_eq!(input.unread(), b"(a b");
    });
}

#[test]
fn forms_from_a_port_know_their_lines_and_survive_a_mistake() {
    with_heap(Options::default(), |cx| {
        let text = "1\r\n\r\n(é) (b\r\n c) ; note\r\nline\n(d #z\n (e))\n#!fold-case F\nG";
        let mut input = Input::from_bytes(text.into());
        let next = |input: &mut Input| {
            let form = read_form(cx, input).unwrap().unwrap();
            let span = form.span().unwrap();
            format!("{}:{} {}", span.line(), span.column(), brief(cx, form, 99))
        };
        assert_eq!([(); 3].map(|()| next(&mut input)), ["1:1 1", "3:1 (é)", "3:5 (b c)"]);
        assert!(input.unread().starts_with(b"line\n"));
        input.consume(5);
        assert_eq!(read_form(cx, &mut input).unwrap_err().span.unwrap().line(), 6);
        assert_eq!([(); 2].map(|()| next(&mut input)), ["8:13 f", "9:1 g"]);
        assert_eq!(read_form(cx, &mut input).unwrap(), None);
    });
}

#[test]
fn a_mistake_deep_in_a_file_has_its_line() {
    let text = "(datum)\n".repeat(50_000) + "(a\n b #z c)";
    with_heap(Options::default(), |cx| {
        let mut input = Input::from_stream(Endpoint::Memory, Box::new(io::Cursor::new(text)));
        let fault = std::iter::repeat_with(|| read_datum(cx, &mut input)).find_map(Result::err);
        assert_eq!(report(&fault.unwrap()), "unknown syntax #z\n50002 |  b #z c)\n    |    ^^\n");
    });
}

#[test]
fn endless_input_meets_the_heap_limit() {
    for byte in [b'(', b'a', b' ', b';'] {
        let mut options = Options::default();
        options.limits.heap = 1 << 20;
        with_heap(options, |cx| {
            let mut input = Input::from_stream(Endpoint::Memory, Box::new(io::repeat(byte)));
            assert_eq!(read_datum(cx, &mut input).unwrap_err().kind, FaultKind::HeapLimit);
        });
    }
}

#[test]
fn an_imbalance_is_blamed_on_the_likely_place() {
    let messages = reports(&[
        "(define (f x)\n  (if (> x 0\n      1\n      2))\n\n(f 1)\n",
        "(define (f x)\n  (let ((y (* x 2))\n    (+ x y)))\n(f 1)\n",
        "(define (f)\n  (for-each (lambda (x)\n    (g x)) '(\n    1 2))\n(f)\n",
        "(f)\n(display (+ 1 2)",
        "(define (f x)\n  (let ((y 1)))\n    (+ x y)))\n",
        "(define (f x))\n  (g x)\n  (h x))\n",
        "(f)\n(g 1))\n",
        "(let ([a 1)) a)",
        "(display \"one)\n(display \"two\")\n",
        "(display \"one”)\n(newline)\n",
    ]);
    insta::assert_snapshot!(messages);
}

#[test]
fn mistakes_name_their_cause() {
    let messages = reports(&[
        "(display “hi”)",
        "(car ‘(a))",
        "#lang racket\n",
        "(a . b c)",
        "( . a)",
        "(a . )",
        "(a ')",
        "#(a . b)",
        "#u8(1 256)",
        "\"C:\\dir\"",
        "\"\\x3bb\"",
        "\"\\xd800;\"",
        "#\\spcae",
        "#xZZ",
        "(+ 1/0)",
        "#e1e999999999999",
        "#&a",
        "(#1#)",
        "#0=#0#",
        "a #| b",
    ]);
    insta::assert_snapshot!(messages);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_port_and_a_source_agree_on_any_text(
        text in r##"( |\n|\(|\)|\[|\]|\.|'|,|@|"|\||\\|#|;|#;|#0=|#0#|#1=|#1#|#u8|x|1|λ|“){0,14}"##
    ) {
        with_heap(Options::default(), |cx| {
            let show = |datum| brief(cx, datum, 200);
            let from_source = read_first(cx, source(cx, &text)).map(|it| it.unwrap_or(Value::EOF));
            let from_port = read_datum(cx, &mut Input::from_bytes(text.clone().into()));
            assert_eq!(from_source.map(show).ok(), from_port.map(show).ok());
            if read_all(cx, source(cx, &text)).is_ok() {
                assert!(!is_incomplete(&text, ReaderOptions::default()));
            }
        });
    }
}
