//! The printer against the reader, and its limits. What each type looks like is tested in
//! `tests/scheme/write.scm`.

use std::sync::atomic::Ordering;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::number::Number;
use crate::options::Options;
use crate::port::Input;
use crate::reader;
use crate::testing::with_heap;
use crate::value::equal::equal;
use crate::value::{Bytevector, FaultKind, Str, Vector};
use crate::view::View;

fn printed<'gc>(cx: Cx<'gc>, value: Value<'gc>, style: Style) -> String {
    let mut text = String::new();
    print(cx, value, style, &mut text).unwrap();
    text
}

fn read<'gc>(cx: Cx<'gc>, text: &str) -> Value<'gc> {
    reader::read_datum(cx, &mut Input::from_bytes(text.into())).unwrap()
}

/// A tree with 2 to the power `depth` leaves, in `depth` pairs.
fn doubling(cx: Cx<'_>, depth: usize) -> Value<'_> {
    (0..depth).fold(Value::NIL, |half, _| cx.cons(half, half))
}

#[test]
fn brief_is_cheap_on_huge_and_circular_data() {
    with_heap(Options::default(), |cx| {
        assert_eq!(brief(cx, read(cx, "(1 \"λ\")"), 7), "(1 \"λ\")");
        assert_eq!(brief(cx, read(cx, "(1 \"λ\")"), 5), "(1 \"λ...");
        assert_eq!(brief(cx, read(cx, "#0=(a b . #0#)"), 20), "#0=(a b . #0#)");
        assert_eq!(brief(cx, doubling(cx, 200), 4), "((((...");
        assert_eq!(brief(cx, read(cx, "#e1e50000"), 80), "#<number of about 50000 digits>");
    });
}

#[test]
fn endless_printing_answers_to_an_interrupt() {
    with_heap(Options::default(), |cx| {
        let (ring, tree) = (read(cx, "#0=(a . #0#)"), doubling(cx, 200));
        cx.host.interrupt.store(true, Ordering::Relaxed);
        for (value, style) in [(ring, Style::WriteSimple), (tree, Style::Write)] {
            let fault = print(cx, value, style, &mut String::new()).unwrap_err();
            assert_eq!(fault.kind, FaultKind::Interrupt);
        }
    });
}

#[test]
fn data_a_million_deep_is_read_and_printed() {
    with_heap(Options::default(), |cx| {
        let text = "(#(".repeat(500_000) + &"))".repeat(500_000);
        assert!(printed(cx, read(cx, &text), Style::Write) == text);
    });
}

#[test]
fn pretty_breaks_only_what_does_not_fit() {
    with_heap(Options::default(), |cx| {
        let value = read(cx, "(define (f x) (let ((a 1) (b 2)) (g a b)) #(10 20 30 40 50 60 70))");
        let expected = "\
(define (f x)
  (let ((a 1) (b 2))
    (g a b))
  #(10 20 30 40 50
    60 70))";
        assert_eq!(pretty(cx, value, 20).unwrap(), expected);
        assert_eq!(pretty(cx, value, 80).unwrap(), printed(cx, value, Style::Write));
    });
}

/// One object of a graph. Parts are positions in the graph, so any sharing or cycle can arise.
#[derive(Clone, Debug)]
enum Node {
    Nil,
    Bool(bool),
    Char(char),
    Number(Number),
    String(String),
    Symbol(String),
    Bytes(Vec<u8>),
    Pair(usize, usize),
    Vector(Vec<usize>),
}

fn node() -> impl Strategy<Value = Node> {
    let text = || prop::collection::vec(any::<char>(), 0..6).prop_map(String::from_iter);
    let exact = "-?[0-9]{1,40}(/[1-9][0-9]{0,20})?([+-][0-9]{1,3}i)?";
    prop_oneof![
        1 => Just(Node::Nil),
        1 => any::<bool>().prop_map(Node::Bool),
        1 => any::<char>().prop_map(Node::Char),
        1 => any::<u64>().prop_map(|bits| Node::Number(f64::from_bits(bits).into())),
        1 => exact.prop_map(|text| Node::Number(Number::parse(&text, 10).unwrap())),
        1 => text().prop_map(Node::String),
        1 => text().prop_map(Node::Symbol),
        2 => "([-+./@#01eix]|inf.0|nan.0){1,4}".prop_map(Node::Symbol),
        1 => prop::collection::vec(any::<u8>(), 0..4).prop_map(Node::Bytes),
        8 => any::<(usize, usize)>().prop_map(|(car, cdr)| Node::Pair(car, cdr)),
        2 => prop::collection::vec(any::<usize>(), 0..4).prop_map(Node::Vector),
    ]
}

/// A list of all the objects of `graph`.
fn build<'gc>(cx: Cx<'gc>, graph: &[Node]) -> Value<'gc> {
    let allocate = |node: &Node| match node {
        Node::Nil => Value::NIL,
        Node::Bool(b) => (*b).into(),
        Node::Char(c) => (*c).into(),
        Node::Number(number) => Value::number(cx, number.clone()),
        Node::String(text) => Str::new(cx, &**text).into(),
        Node::Symbol(name) => cx.symbol(name).into(),
        Node::Bytes(bytes) => Bytevector::new(cx, &**bytes).into(),
        Node::Pair(..) => cx.cons(Value::NIL, Value::NIL),
        Node::Vector(parts) => Vector::from_fn(cx, parts.len(), |_| Value::NIL).into(),
    };
    let values: Vec<_> = graph.iter().map(allocate).collect();
    let at = |position: &usize| values[position % values.len()];
    for (node, value) in graph.iter().zip(&values) {
        match (node, value.view()) {
            (Node::Pair(car, cdr), View::Pair(pair)) => {
                pair.set_car(cx, at(car));
                pair.set_cdr(cx, at(cdr));
            }
            (Node::Vector(parts), View::Vector(vector)) => {
                for (index, part) in parts.iter().enumerate() {
                    vector.set(cx, index, at(part));
                }
            }
            _ => {}
        }
    }
    cx.list(values)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn what_is_written_reads_back_equal(graph in prop::collection::vec(node(), 1..12)) {
        with_heap(Options::default(), |cx| {
            let value = build(cx, &graph);
            let shared = printed(cx, value, Style::WriteShared);
            for text in [&printed(cx, value, Style::Write), &shared, &pretty(cx, value, 12).unwrap()] {
                assert!(equal(read(cx, text), value), "{text}");
            }
            assert_eq!(printed(cx, read(cx, &shared), Style::WriteShared), shared);
        });
    }
}
