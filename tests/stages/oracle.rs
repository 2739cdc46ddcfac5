//! Stage 2 shares no code with cekko, so it can say what a random program ought to give.

use cekko::{ErrorKind, Handle, Interpreter};

use crate::generator::{Generator, PRELUDE};
use crate::{Stage, Stage1, Stage2, Stage3};

/// `ORACLE_SEEDS=20000 cargo test --test stages oracle` tries more.
fn seeds() -> u64 {
    std::env::var("ORACLE_SEEDS").map_or(300, |count| count.parse().unwrap())
}

fn kind_of(message: &str) -> ErrorKind {
    match message.split(':').next() {
        Some("wrong type") => ErrorKind::Type,
        Some("wrong number of arguments") => ErrorKind::Arity,
        Some("unbound variable") => ErrorKind::Unbound,
        _ => panic!("the generator plants no such fault: {message}"),
    }
}

/// All four machines go on after an error, so the effects that came before it are compared too.
#[test]
fn cekko_and_the_stages_agree_on_random_programs() {
    let (mut results, mut errors, mut re_entrant) = (0, 0, 0);
    for seed in 0..seeds() {
        let mut cekko = Interpreter::new();
        let mut stages = <(Stage1, Stage2, Stage3)>::default();
        let mut program = String::new();
        for form in [PRELUDE.into()].into_iter().chain(Generator::program(seed)) {
            program += &format!("{form}\n");
            let expected = stages.1.eval(&form);
            assert_eq!(stages.0.eval(&form), expected, "stage 1, seed {seed}:{program}");
            assert_eq!(stages.2.eval(&form), expected, "stage 3, seed {seed}:{program}");

            let found = cekko.eval::<Handle>(&*form).and_then(|value| cekko.written(value));
            let found = found.map_err(|error| error.kind());
            match expected {
                // cekko's integers have no limit, so from here on it may differ.
                Err(message) if message.starts_with("overflow") => break,
                Ok(_) if form.trim().starts_with("(define") => {
                    assert_eq!(found.err(), None, "cekko, seed {seed}:{program}");
                }
                _ => {
                    let expected = expected.map_err(|message| kind_of(&message));
                    assert_eq!(found, expected, "cekko, seed {seed}:{program}");
                    results += u64::from(found.is_ok());
                    errors += u64::from(found.is_err());
                }
            }
        }
        re_entrant += u64::from(stages.1.eval("re-entries").unwrap() != "0");
    }
    // Agreement would mean little if the programs failed early, or never came back to a frame.
    let counts = format!("{results} results, {errors} errors, {re_entrant} programs re-enter");
    println!("{counts}");
    assert!(results > 6 * seeds() && errors > seeds() / 5 && re_entrant > seeds() / 2, "{counts}");
}
