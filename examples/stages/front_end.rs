//! What the three stages share: text to expressions, values to text, and the command line.
//!
//! None of it is the lesson. Read [`Expr`], and go on to `stage1.rs`.

use std::io::{self, Write};
use std::process::ExitCode;
use std::rc::Rc;
use std::{env, fs, thread};

pub type Result<T> = std::result::Result<T, String>;
pub type Name = Rc<str>;

/// The whole language. `let` and `(define (f x) ...)` are rewritten with `lambda`.
pub enum Expr {
    Constant(Immediate),
    Variable(Name),
    Lambda(Rc<Lambda>),
    If(Rc<Expr>, Rc<Expr>, Rc<Expr>),
    Begin(Rc<Expr>, Rc<Expr>),
    Set(Name, Rc<Expr>),
    /// Only at the top level, so it always makes a global.
    Define(Name, Rc<Expr>),
    /// The operator, and then the operands.
    Call(Rc<[Rc<Expr>]>),
}

/// A value that points to nothing, and so is the same however memory is managed.
#[derive(Clone, Copy)]
pub enum Immediate {
    Unspecified,
    Nil,
    Boolean(bool),
    Integer(i64),
}

pub struct Lambda {
    pub parameters: Vec<Name>,
    pub body: Rc<Expr>,
}

enum Datum<'a> {
    Word(&'a str),
    List(Vec<Datum<'a>>),
}

use Datum::{List, Word};

const KEYWORDS: [&str; 7] = ["begin", "define", "if", "lambda", "let", "quote", "set!"];

/// The reader and the parser recurse, so deeper text is refused before it can overflow the stack.
const MAX_NESTING: usize = 200;

/// The top-level forms of `source`, each with the line on which it starts.
pub fn parse(source: &str) -> Result<Vec<(usize, Rc<Expr>)>> {
    let mut tokens = (1..).zip(source.lines()).flat_map(|(line, text)| {
        let code = text.split_once(';').map_or(text, |(code, _comment)| code);
        split(code).map(move |token| (line, token))
    });
    let mut forms = Vec::new();
    while let Some((line, token)) = tokens.next() {
        let datum = read(token, &mut tokens.by_ref().map(|(_, token)| token), 0);
        let form = datum.and_then(|datum| top_level(&datum));
        forms.push((line, form.map_err(|message| format!("line {line}: {message}"))?));
    }
    Ok(forms)
}

fn split(code: &str) -> impl Iterator<Item = &str> {
    const PUNCTUATION: [char; 3] = ['(', ')', '\''];
    code.split_whitespace()
        .flat_map(|text| text.split_inclusive(PUNCTUATION))
        .flat_map(|text| <[_; 2]>::from(text.split_at(text.trim_end_matches(PUNCTUATION).len())))
        .filter(|token| !token.is_empty())
}

fn read<'a>(
    token: &'a str,
    rest: &mut impl Iterator<Item = &'a str>,
    depth: usize,
) -> Result<Datum<'a>> {
    match token {
        _ if depth > MAX_NESTING => Err(format!("nested more than {MAX_NESTING} deep")),
        ")" => Err("unexpected )".into()),
        "'" => {
            let quoted = rest.next().ok_or("nothing follows '")?;
            Ok(List(vec![Word("quote"), read(quoted, rest, depth + 1)?]))
        }
        "(" => {
            let mut items = Vec::new();
            loop {
                match rest.next().ok_or("missing )")? {
                    ")" => return Ok(List(items)),
                    token => items.push(read(token, rest, depth + 1)?),
                }
            }
        }
        word => Ok(Word(word)),
    }
}

fn top_level(datum: &Datum) -> Result<Rc<Expr>> {
    if let List(items) = datum
        && let [Word("define"), target, rest @ ..] = &items[..]
    {
        let (target, value) = match (target, rest) {
            (List(head), body) if !head.is_empty() => (&head[0], lambda(&head[1..], body)?),
            (_, [value]) => (target, expression(value)?),
            _ => return Err("malformed define".into()),
        };
        return Ok(Rc::new(Expr::Define(name(target)?, value)));
    }
    expression(datum)
}

fn expression(datum: &Datum) -> Result<Rc<Expr>> {
    Ok(Rc::new(match datum {
        Word("#t") => Expr::Constant(Immediate::Boolean(true)),
        Word("#f") => Expr::Constant(Immediate::Boolean(false)),
        Word(word) if is_numeric(word) => {
            let integer = word.parse().map_err(|_| format!("{word} is not a 64-bit integer"))?;
            Expr::Constant(Immediate::Integer(integer))
        }
        Word(_) => Expr::Variable(name(datum)?),
        List(items) => match &items[..] {
            [] => return Err("() is not an expression: write '()".into()),
            [Word("quote"), List(items)] if items.is_empty() => Expr::Constant(Immediate::Nil),
            [Word("quote"), ..] => return Err("only () can be quoted".into()),
            [Word("lambda"), List(parameters), body @ ..] => return lambda(parameters, body),
            [Word("if"), test, then, otherwise @ ..] if otherwise.len() < 2 => {
                let missing = || Ok(Rc::new(Expr::Constant(Immediate::Unspecified)));
                let otherwise = otherwise.first().map_or_else(missing, expression);
                Expr::If(expression(test)?, expression(then)?, otherwise?)
            }
            [Word("begin"), body @ ..] => return sequence(body),
            [Word("set!"), target, value] => Expr::Set(name(target)?, expression(value)?),
            [Word("let"), List(bindings), body @ ..] => let_as_call(bindings, body)?,
            [Word("define"), _, ..] => return Err("define belongs at the top level".into()),
            [Word(word), ..] if KEYWORDS.contains(word) => return Err(format!("malformed {word}")),
            items => Expr::Call(items.iter().map(expression).collect::<Result<_>>()?),
        },
    }))
}

fn lambda<'a>(names: impl IntoIterator<Item = &'a Datum<'a>>, body: &[Datum]) -> Result<Rc<Expr>> {
    let mut parameters = Vec::new();
    for datum in names {
        let parameter = name(datum)?;
        if parameters.contains(&parameter) {
            return Err(format!("{parameter} is bound twice"));
        }
        parameters.push(parameter);
    }
    Ok(Rc::new(Expr::Lambda(Rc::new(Lambda { parameters, body: sequence(body)? }))))
}

fn let_as_call(bindings: &[Datum], body: &[Datum]) -> Result<Expr> {
    let (mut names, mut parts) = (Vec::new(), Vec::new());
    for binding in bindings {
        let List(binding) = binding else { return Err("malformed let".into()) };
        let [name, value] = &binding[..] else { return Err("malformed let".into()) };
        names.push(name);
        parts.push(expression(value)?);
    }
    parts.insert(0, lambda(names, body)?);
    Ok(Expr::Call(parts.into()))
}

fn sequence(body: &[Datum]) -> Result<Rc<Expr>> {
    let (last, others) = body.split_last().ok_or("a body needs an expression")?;
    others.iter().try_rfold(expression(last)?, |rest, first| {
        Ok(Rc::new(Expr::Begin(expression(first)?, rest)))
    })
}

fn is_numeric(word: &str) -> bool {
    word.strip_prefix(['+', '-']).unwrap_or(word).starts_with(|c: char| c.is_ascii_digit())
}

fn name(datum: &Datum) -> Result<Name> {
    let Word(word) = *datum else { return Err("expected a name, got a list".into()) };
    let is_legal = |c: char| c.is_alphanumeric() || "!$%&*+-/:<=>?^_~".contains(c);
    if KEYWORDS.contains(&word) || is_numeric(word) || !word.chars().all(is_legal) {
        return Err(format!("{word} cannot name a variable"));
    }
    Ok(word.into())
}

/// What the printer needs to know of a stage's value.
pub enum Shape<V> {
    Immediate(Immediate),
    Pair(V, V),
    Other(&'static str),
}

/// The text of `value`. It stops after 100 pairs, since they may form a cycle.
pub fn written<V>(value: &V, shape: fn(&V) -> Shape<V>) -> String {
    write(value, shape, &mut 100)
}

fn write<V>(value: &V, shape: fn(&V) -> Shape<V>, budget: &mut usize) -> String {
    match shape(value) {
        Shape::Immediate(Immediate::Unspecified) => "#<unspecified>".into(),
        Shape::Immediate(Immediate::Nil) => "()".into(),
        Shape::Immediate(Immediate::Boolean(truth)) => if truth { "#t" } else { "#f" }.into(),
        Shape::Immediate(Immediate::Integer(n)) => n.to_string(),
        Shape::Other(name) => format!("#<{name}>"),
        Shape::Pair(..) if *budget == 0 => "(...)".into(),
        Shape::Pair(car, cdr) => {
            *budget -= 1;
            let (car, cdr) = (write(&car, shape, budget), write(&cdr, shape, budget));
            match cdr.strip_prefix('(') {
                Some(")") => format!("({car})"),
                Some(rest) => format!("({car} {rest}"),
                None => format!("({car} . {cdr})"),
            }
        }
    }
}

/// Runs the file that the command line names, and prints each value that is not unspecified.
pub fn main<M: Default>(eval: fn(&mut M, &Rc<Expr>) -> Result<String>) -> ExitCode {
    let [_, path] = &env::args_os().collect::<Vec<_>>()[..] else {
        eprintln!("usage: cargo run --example {} FILE", env!("CARGO_CRATE_NAME"));
        return ExitCode::from(2);
    };
    let run = || {
        let source = fs::read_to_string(path).map_err(|error| error.to_string())?;
        let mut machine = M::default();
        for (line, form) in parse(&source)? {
            let value = eval(&mut machine, &form).map_err(|why| format!("line {line}: {why}"))?;
            if value != "#<unspecified>" {
                writeln!(io::stdout(), "{value}").map_err(|error| error.to_string())?;
            }
        }
        Ok(())
    };
    if let Err(message) = on_a_large_stack(run) {
        eprintln!("error: {}: {message}", path.display());
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

/// `Rc` frees a chain by recursion: a long body in any stage, and a long list in stage 1.
fn on_a_large_stack(run: impl FnOnce() -> Result<()> + Send) -> Result<()> {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(1 << 30).spawn_scoped(scope, run);
        thread.map_err(|error| error.to_string())?.join().map_err(|_| "the machine panicked")?
    })
}
