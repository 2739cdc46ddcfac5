//! Marking code that is not trusted: a fresh interpreter for each, with limits and a deadline.
//!
//! Run it with `cargo run --example grader`.

use std::io;
use std::time::Duration;

use cekko::{Interpreter, Script};

const SUBMISSIONS: [(&str, &str); 6] = [
    ("right", "(define (factorial n) (if (= n 0) 1 (* n (factorial (- n 1)))))"),
    ("wrong", "(define (factorial n) (* n n))"),
    ("bottomless", "(define (factorial n) (* n (factorial (- n 1))))"),
    ("endless", "(define (factorial n) (factorial n))"),
    ("nosy", "(load \"answers.scm\")"),
    ("quitter", "(exit 0)"),
];

fn factorial_of_ten(name: &str, text: &str) -> cekko::Result<u64> {
    let limited = Interpreter::builder().max_heap(32 << 20).max_stack(1 << 20);
    let limited = limited.max_time(Duration::from_millis(500)).max_output(1 << 20);
    let mut scheme = limited.input(io::empty()).output(io::sink()).build();

    scheme.run(Script::named(name, text))?;
    scheme.call("factorial", (10,))
}

fn main() {
    for (name, text) in SUBMISSIONS {
        match factorial_of_ten(name, text) {
            Ok(3_628_800) => println!("{name}: passed"),
            Ok(other) => println!("{name}: gave {other}"),
            Err(error) => println!("{name}: {:?}: {}", error.kind(), error.message()),
        }
    }
}
