//! The three small machines of `examples/stages`, which `docs/stages` teaches.

#![allow(clippy::duplicate_mod, reason = "each stage is a whole program, with its front end")]

mod exercises;
mod generator;
mod language;
mod memory;
mod oracle;

#[allow(dead_code, reason = "nothing calls its main")]
#[path = "../../examples/stages"]
mod programs {
    #[path = "stage1.rs"]
    pub mod stage1;
    #[path = "stage2.rs"]
    pub mod stage2;
    #[path = "stage3.rs"]
    pub mod stage3;
}

use programs::stage1::Machine as Stage1;
use programs::stage2::Machine as Stage2;
use programs::stage3::Machine as Stage3;

trait Stage: Default {
    /// The value of the last form in `source`, or the first error.
    fn eval(&mut self, source: &str) -> Result<String, String>;
    fn collect(&mut self);
}

macro_rules! impl_stage {
    ($($stage:ident),*) => {$(
        impl Stage for programs::$stage::Machine {
            fn eval(&mut self, source: &str) -> Result<String, String> {
                let forms = programs::$stage::front_end::parse(source)?;
                forms.iter().try_fold(String::new(), |_, (_, form)| self.run(form))
            }

            fn collect(&mut self) {
                self.collect_garbage();
            }
        }
    )*};
}

impl_stage!(stage1, stage2, stage3);

fn eval<S: Stage>(source: &str) -> Result<String, String> {
    S::default().eval(source)
}

/// How many blocks a machine holds, after `source` has run and the garbage has been collected.
///
/// Asking the allocator measures `Rc` and `Gc` in the same way. An object is one block, or two if
/// it owns a `Vec`.
fn blocks_kept<S: Stage>(source: &str) -> i64 {
    let mut machine = S::default();
    let counts = allocation_counter::measure(|| {
        machine.eval(source).unwrap();
        // One more form, so that the registers hold nothing of the last.
        machine.eval("0").unwrap();
        machine.collect();
    });
    counts.count_current
}

/// How many more blocks are kept when the global `n` is 2,000 than when it is 1,000.
fn growth<S: Stage>(source: &str) -> i64 {
    let kept = |n| blocks_kept::<S>(&format!("(define n {n}) {PRELUDE} {source}"));
    kept(2000) - kept(1000)
}

const PRELUDE: &str = "
    (define (repeat n thunk) (if (< 0 n) (begin (thunk) (repeat (- n 1) thunk))))
    (define (prepend n tail) (if (= n 0) tail (prepend (- n 1) (cons n tail))))
    (define (make-list n) (prepend n '()))";
