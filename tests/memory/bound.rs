//! The bound that `heap/pacer.rs` states, for everything that allocates.

use std::io;
use std::process::Command;

use ::cekko::{Dialect, ErrorKind, Handle, Interpreter, Opaque, Task, Value};

/// Small, so that little has to be allocated to get past it.
const MIN_SLEEP: usize = 32 << 10;

/// The most that the heap may hold beside `live` bytes, if one allocation is of `largest` bytes.
fn bound(live: usize, largest: usize, min_sleep: usize) -> usize {
    live * 285 / 100 + 5 * min_sleep + largest
}

/// How the names of the libraries start whose builtins make data. The others allocate only through these, so
/// their procedures are tried as far as arguments can be made up, and none is missed.
const WITH_BUILTINS: &[&str] =
    &["(scheme ", "(srfi 1)", "(srfi 48)", "(srfi 69)", "(srfi 124)", "(srfi 151)", "(cekko weak)"];

/// Those of their procedures that may not be tried, in a sandbox and with arguments that are made up. None
/// makes anything that another does not.
const UNTRIED: &str = "
    bytevector-copy! call-with-input-file call-with-output-file call-with-values command-line concatenate
    concatenate! delete-file emergency-exit error exit file-exists? get-environment-variable
    get-environment-variables list-set! load open-binary-input-file open-binary-output-file open-input-file
    open-output-file raise raise-continuable set-car! set-cdr! with-input-from-file with-output-to-file";

/// Kinds of `sample` that may suit a parameter, by its name.
fn kinds_for(parameter: &str) -> &'static str {
    match parameter {
        "start" | "at" | "index" | "index1" | "index2" => "zero",
        "n" | "d" => "size zero one big",
        "k" | "count" | "end" | "size" | "length" | "width" => "size one",
        "a" | "b" => "big char string list vector symbol false",
        "z" | "zs" | "x" | "xs" | "y" | "q" | "i" | "j" | "ns" | "number" | "numbers" => "big one",
        "string" | "strings" => "string strings",
        "list" | "lists" | "list1" | "rows" => "list lists chars strings booleans",
        "vector" | "vectors" => "vector char-vector bits",
        "bytevector" | "bytevectors" => "bytevector",
        "char" | "chars" => "char",
        "byte" => "one",
        "alist" => "alist",
        "pair" => "list tree",
        "table" => "table",
        "stream" | "streams" => "stream streams paired-stream",
        "port" => "text-in bytes-in text-out bytes-out",
        "less?" => "less",
        "same?" | "equivalence" => "same",
        "stop?" => "done",
        "successor" | "next" => "next",
        "proc" | "procedure" | "pred" | "thunk" | "kons" | "mapper" | "combine" => "first lister",
        "runner" | "test-runner" => "runner",
        "expression" | "form" => "form",
        "object" | "objects" | "value" | "fill" | "default" | "key" | "knil" | "seed" | "tail" => {
            "list one char string"
        }
        _ => {
            "list size zero five string vector bytevector char symbol false table first lister \
             char-vector map dictionary tuple environment error promise box weak-box ephemeron source text-out"
        }
    }
}

struct Procedure {
    library: String,
    name: String,
    /// Each way to call it, as the names of the parameters.
    signatures: Vec<Vec<String>>,
}

/// Every export that looks like a procedure, from the page that is made of the declarations.
fn exports() -> Vec<Procedure> {
    let page = Command::new(env!("CARGO_BIN_EXE_cekko")).arg("reference").output().unwrap().stdout;
    let (mut library, mut all) = (String::new(), Vec::new());
    for line in String::from_utf8(page).unwrap().lines() {
        library = line.strip_prefix("## ").map_or(library, str::to_owned);
        let Some(cell) = line.strip_prefix("| `(").and_then(|it| it.split(")` | ").next()) else {
            continue;
        };
        let name = cell.split([' ', ')']).next().unwrap().to_owned();
        let mut signatures = Vec::new();
        for heading in cell.split(")`<br>`(") {
            let words: Vec<_> =
                heading.split(' ').skip(1).filter(|&it| it != "." && it != "...").collect();
            let bare = |word: &&str| word.trim_matches(['[', ']', '(', ')']).to_owned();
            let has_rest = heading.contains(" . ") || heading.contains("...");
            let required = words
                .iter()
                .take_while(|it| !it.starts_with('['))
                .count()
                .min(words.len() - usize::from(has_rest && !words.is_empty()));
            signatures.extend(
                (required..=words.len())
                    .map(|count| words[..count].iter().map(bare).collect::<Vec<_>>()),
            );
            signatures
                .extend(has_rest.then(|| words.iter().chain(words.last()).map(bare).collect()));
        }
        all.push(Procedure { library: library.clone(), name, signatures });
    }
    all
}

fn interpreter() -> Interpreter {
    let builder =
        Interpreter::builder().input(io::empty()).output(io::sink()).error_output(io::sink());
    let mut scheme = builder.max_work(30_000_000).max_heap(256 << 20).build();
    scheme.run(include_str!("bound.scm")).unwrap();
    scheme.run(format!("(set-gc-pacing! 'min-sleep {MIN_SLEEP})").as_str()).unwrap();
    scheme
}

impl Procedure {
    /// `None` if it is a macro.
    fn find(&self, scheme: &mut Interpreter) -> Option<Handle> {
        let (name, library) = (&self.name, &self.library);
        let found =
            scheme.eval(format!("(eval '|{name}| (environment '{library}))").as_str()).ok()?;
        scheme.call::<bool>("procedure?", (&found,)).unwrap().then_some(found)
    }

    fn caller(
        &self,
        scheme: &mut Interpreter,
        found: &Handle,
        kinds: &[&str],
        size: usize,
    ) -> Handle {
        let kinds: Vec<_> = kinds.iter().copied().map(Value::symbol).collect();
        scheme.call("caller", (found, kinds, size, self.name.ends_with('!'))).unwrap()
    }

    /// Every choice of arguments for each signature, or a seeded sample if there are too many.
    fn candidates(&self) -> Vec<Vec<&'static str>> {
        let mut random = fastrand::Rng::with_seed(12);
        let mut all: Vec<Vec<_>> = Vec::new();
        for signature in &self.signatures {
            let kinds: Vec<Vec<_>> =
                signature.iter().map(|it| kinds_for(it).split_whitespace().collect()).collect();
            let choice = |mut number: usize| {
                let digit = |kinds: &Vec<_>| {
                    let kind = kinds[number % kinds.len()];
                    number /= kinds.len();
                    kind
                };
                kinds.iter().map(digit).collect()
            };
            let choices = kinds.iter().map(Vec::len).fold(1, usize::saturating_mul);
            let sample = |turn| if choices <= 200 { turn } else { random.usize(..choices) };
            all.extend((0..choices.min(200)).map(sample).map(choice));
        }
        all.sort();
        all.dedup();
        all
    }
}

/// Loops `thunk` until it has allocated well past the bound, and checks the heap's peak.
/// Returns what one call allocates.
fn check_loop(scheme: &mut Interpreter, thunk: &Handle, what: &str) -> usize {
    let one_call: usize =
        scheme.call("allocation", (thunk,)).unwrap_or_else(|it| panic!("{what}: {it}"));
    scheme.collect_garbage();
    let before = scheme.heap_stats();
    // While a call runs, all that it has made so far may be alive.
    let bound_beside = |live| bound(live + one_call, one_call, MIN_SLEEP).max(before.peak_bytes);
    // One that works hard for each byte may run out of work first.
    let ended = scheme
        .call::<()>("repeat", (thunk, bound_beside(before.bytes) * 3 / 2 / one_call.max(500)));
    assert!(
        ended.as_ref().err().is_none_or(|it| it.kind() == ErrorKind::WorkLimit),
        "{what}: {ended:?}"
    );
    // Some, such as `test-begin`, keep what they make.
    scheme.collect_garbage();
    let after = scheme.heap_stats();
    let (peak, bound) = (after.peak_bytes, bound_beside(before.bytes.max(after.bytes)));
    assert!(peak <= bound, "{what}: the heap reached {peak} bytes, and the bound is {bound}");
    one_call
}

#[test]
fn no_procedure_of_any_library_outruns_the_collector() {
    let (mut untried, mut makers) = (Vec::new(), 0);
    let mut trials = Interpreter::builder()
        .input(io::empty())
        .output(io::sink())
        .error_output(io::sink())
        .max_work(300_000)
        .build();
    trials.run(include_str!("bound.scm")).unwrap();
    for procedure in exports() {
        let Some(found) = procedure.find(&mut trials) else { continue };
        let mut allocation = |kinds: &[&str], size| {
            let thunk = procedure.caller(&mut trials, &found, kinds, size);
            trials.call::<i64>("allocation", (&thunk,)).ok()
        };
        // The arguments with which what it makes grows the most. The first call loads its code.
        let growth = |kinds: Vec<&'static str>| {
            allocation(&kinds, 12)?;
            Some((allocation(&kinds, 72)? - allocation(&kinds, 12)?, kinds))
        };
        let Some((growth, kinds)) = procedure.candidates().into_iter().filter_map(growth).max()
        else {
            let matters = WITH_BUILTINS.iter().any(|it| procedure.library.starts_with(it));
            untried.extend(matters.then_some(procedure.name));
            continue;
        };
        if growth > 64 && !kinds.is_empty() {
            makers += 1;
            let mut scheme = interpreter();
            let found = procedure.find(&mut scheme).unwrap();
            for size in [30, 500, 8000] {
                let thunk = procedure.caller(&mut scheme, &found, &kinds, size);
                let what = format!("{} of {kinds:?} at {size}", procedure.name);
                // Some take only a short list, such as one of bytes that count up. What others make
                // grows with the square of the size.
                let fails = size > 30 && scheme.call::<i64>("allocation", (&thunk,)).is_err();
                if fails || check_loop(&mut scheme, &thunk, &what) > 200_000 {
                    break;
                }
            }
        }
    }
    untried.retain(|name| !UNTRIED.split_whitespace().any(|known| known == name));
    assert!(untried.is_empty(), "no arguments were found for {untried:?}");
    assert!(makers > 200, "only {makers} procedures were found to make anything");
}

/// Expressions that make about `n` things, in each of the ways that memory can be taken.
const MAKERS: &[&str] = &[
    "(make-list n 0)",
    "(make-vector (* 4 n) 0)",
    "(make-string (* 32 n))",
    "(make-bytevector (* 32 n))",
    "(expt 2 (* 256 n))",
    "(map (lambda (i) (lambda () i)) (make-list (quotient n 3) 0))",
    "(read (open-input-string (string-append \"(\" (make-string (quotient n 3) #\\') \"a)\")))",
    "(let ((port (open-output-string))) (write-string (make-string (* 8 n)) port) port)",
    "(let deep ((n (quotient n 2))) (if (= n 0) (call/cc values) (car (list (deep (- n 1))))))",
    "(eval `(lambda () (begin 0 ,@(make-list (quotient n 40) '(when 1 2)))) (interaction-environment))",
    "(table-of (iota (quotient n 4)))",
    "(map make-weak-box (make-list (quotient n 3) '(1)))",
];

#[test]
fn the_bound_follows_live_data_up_and_down_under_any_mix() {
    for seed in 0..6 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut scheme = interpreter();
        let makers = MAKERS.iter().map(|maker| format!("(lambda (n) {maker})")).collect::<String>();
        scheme
            .run(
                format!("(define makers (vector {makers})) (define kept (make-vector 64 #f))")
                    .as_str(),
            )
            .unwrap();
        scheme.run("(define (keep! slot maker n) (vector-set! kept slot ((vector-ref makers maker) n)))").unwrap();
        (0..MAKERS.len()).for_each(|maker| scheme.call("keep!", (0, maker, 100)).unwrap());
        let empty = scheme.heap_stats().peak_bytes;

        // No maker takes more than 64 bytes for each of its `n`, even while it runs.
        let mut sizes = [0; 64];
        for (slots, largest) in [(4, 300), (64, 3000), (2, 100), (8, 40_000), (1, 1000)] {
            scheme.run(format!("(vector-fill! kept #f {slots})").as_str()).unwrap();
            sizes[slots..].fill(0);
            let (mut most_live, cycles) = (0, scheme.heap_stats().cycles);
            for _ in 0..400 {
                let (slot, n) = (random.usize(..slots), random.usize(1..largest));
                most_live = most_live.max(empty + 64 * (sizes.iter().sum::<usize>() + n));
                sizes[slot] = n;
                scheme.call::<()>("keep!", (slot, random.usize(..MAKERS.len()), n)).unwrap();
                // After a phase with more live data, the ceiling takes some cycles to come down.
                let stats = scheme.heap_stats();
                let bound = bound(most_live, 64 * largest, MIN_SLEEP);
                assert!(
                    stats.bytes
                        <= bound.max(stats.peak_bytes * usize::from(stats.cycles < cycles + 8)),
                    "seed {seed}: {stats:?} is over {bound}"
                );
            }
        }
    }
}

/// Checks a loop of the host's in which each turn makes and drops about a megabyte.
#[track_caller]
fn check_host_loop(mut scheme: Interpreter, mut turn: impl FnMut(&mut Interpreter)) {
    (0..40).for_each(|_| turn(&mut scheme));
    let stats = scheme.heap_stats();
    assert!(stats.cycles > 0 && stats.peak_bytes <= bound(5 << 19, 1 << 20, 1 << 20), "{stats:?}");
}

#[test]
fn what_a_host_passes_in_is_held_to_the_bound() {
    let list = || vec![0; 32 << 10];
    check_host_loop(Interpreter::new(), |it| it.set("value", list()).unwrap());
    check_host_loop(Interpreter::new(), |it| it.call("length", (list(),)).unwrap());
    check_host_loop(Interpreter::new(), |it| drop(it.convert::<Handle>(list()).unwrap()));
    check_host_loop(Interpreter::new(), |it| {
        it.set("value", Opaque::new(()).owning(1 << 20)).unwrap()
    });
    check_host_loop(Interpreter::new(), |it| {
        drop(it.start::<()>(format!("\"{}\"", " ".repeat(999_999)).as_str()).unwrap())
    });

    let mut scheme = Interpreter::new();
    scheme.define("make", list).unwrap();
    check_host_loop(scheme, |it| it.run("(do ((i 0 (+ i 1))) ((= i 3)) (make))").unwrap());
}

#[test]
fn so_is_a_task_that_runs_in_slices() {
    for fuel in [1, 7, 1000] {
        let mut scheme = Interpreter::new();
        let mut task: Task =
            scheme.start("(do ((i 0 (+ i 1))) ((= i 60)) (make-vector 130000))").unwrap();
        check_host_loop(scheme, |it| {
            while !task.is_finished() && it.resume(&mut task, fuel).unwrap().is_none() {}
        });
    }
}

#[test]
fn so_is_every_dialect() {
    for dialect in [Dialect::Rusch, Dialect::Gosch, Dialect::Rusp, Dialect::Lispy, Dialect::Heist] {
        let mut scheme = Interpreter::builder().dialect(dialect).build();
        scheme.set("items", vec![0; 32 << 10]).unwrap();
        scheme.run("(define (copy n) (append items items) (if (= n 0) 0 (copy (- n 1))))").unwrap();
        check_host_loop(scheme, |it| it.run("(copy 1)").unwrap());
    }
}

#[test]
fn so_is_straight_code_that_allocates_a_great_deal() {
    let conses = format!("{}'(){}", "(cons i ".repeat(2000), ")".repeat(2000));
    let mut scheme = Interpreter::new();
    scheme
        .run(
            format!(
                "(define b #f) (define (f) (do ((i 0 (+ i 1))) ((= i 600)) (set! b {conses}))) (f)"
            )
            .as_str(),
        )
        .unwrap();
    assert!(scheme.heap_stats().peak_bytes < 8 << 20, "{:?}", scheme.heap_stats());
}

#[test]
fn what_dies_during_a_cycle_is_not_counted_as_reachable() {
    let mut scheme = Interpreter::new();
    scheme.run("(define kept (make-list 100000 0)) (define cell (list 0))").unwrap();
    scheme.collect_garbage();
    let exact = scheme.heap_stats();
    assert_eq!((exact.reachable_bytes, exact.live_bytes), (exact.bytes, exact.bytes));
    let mut most_live = 0;
    while scheme.heap_stats().cycles < exact.cycles + 4 {
        scheme.run("(do ((i 0 (+ i 1))) ((= i 500)) (set-car! cell (make-list 50 i)))").unwrap();
        let stats = scheme.heap_stats();
        assert!(stats.reachable_bytes.abs_diff(exact.bytes) < 50_000, "{stats:?}");
        most_live = most_live.max(stats.live_bytes);
    }
    assert!(most_live > exact.bytes + 100_000);
}
