//! Running on fuel.

use cekko::{ErrorKind, FromScheme, Interpreter, OutputBuffer, Result, Task};

fn finish<T: FromScheme>(scheme: &mut Interpreter, task: &mut Task<T>, fuel: u64) -> Result<T> {
    loop {
        if let Some(value) = scheme.resume(task, fuel)? {
            return Ok(value);
        }
    }
}

const BUSY: &str = "
    (define p (make-parameter 1))
    (define (tree n) (if (< n 2) n (+ (tree (- n 1)) (tree (- n 2)))))
    (define (down n) (if (= n 0) (p) (max 0 (down (- n 1)))))
    (define trail '())
    (define (note! x) (set! trail (cons x trail)))
    (dynamic-wind (lambda () (note! 'in))
                  (lambda () (parameterize ((p 2)) (note! (down 300))))
                  (lambda () (note! 'out)))
    (note! (guard (e ((symbol? e) e)) (tree 5) (gc) (raise 'raised)))
    (let ((k (call/cc values))) (note! (tree 9)) (when k (k #f)))
    (note! (call-with-values (lambda () (values 1 2)) +))
    (reverse trail)";

#[test]
fn the_size_of_a_turn_does_not_change_the_result() -> Result<()> {
    for fuel in [1, 2, 3, 7, 100, u64::MAX] {
        let mut scheme = Interpreter::new();
        let mut task = scheme.start::<cekko::Value>(BUSY)?;
        let trail = loop {
            if let Some(trail) = scheme.resume(&mut task, fuel)? {
                break trail;
            }
            assert_eq!(scheme.call::<i64>("+", (1, 2))?, 3);
        };
        assert_eq!(trail.to_string(), "(in 2 out raised 34 34 3)", "fuel {fuel}");
    }
    Ok(())
}

#[test]
fn a_turn_takes_as_many_steps_as_it_has_fuel() -> Result<()> {
    let mut scheme = Interpreter::new();
    let mut task = scheme.start::<()>("(define n 0) (let loop () (set! n (+ n 1)) (loop))")?;
    assert_eq!((scheme.resume(&mut task, 0)?, task.steps()), (None, 0));
    scheme.resume(&mut task, 100)?;
    for fuel in [0, 1, 10, 100_000] {
        let (turns, steps) = (scheme.get::<u64>("n")?, task.steps());
        scheme.resume(&mut task, fuel)?;
        assert_eq!((scheme.get::<u64>("n")? - turns, task.steps() - steps), (fuel, fuel));
    }
    Ok(())
}

#[test]
fn tasks_take_turns_each_in_its_own_dynamic_extent() -> Result<()> {
    let output = OutputBuffer::new();
    let mut scheme = Interpreter::builder().output(output.clone()).build();
    scheme.run("(define name (make-parameter '-))")?;
    let text = |name| format!("(parameterize ((name '{name})) (do () (#f) (display (name))))");
    let mut tasks = [('a', scheme.start::<()>(text('a'))?), ('b', scheme.start(text('b'))?)];
    for _ in 0..3 {
        for (name, task) in &mut tasks {
            scheme.resume(task, 200)?;
            let printed = output.take();
            assert!(!printed.is_empty() && printed.chars().all(|c| c == *name), "{printed}");
            assert_eq!(scheme.eval::<String>("(gc) (name)")?, "-");
        }
    }
    Ok(())
}

#[test]
fn small_turns_do_not_evade_the_limits() -> Result<()> {
    let limited = || Interpreter::builder().max_heap(4 << 20).max_stack(256 << 10);
    for (builder, text, kind) in [
        (limited().max_steps(5000), "(let loop () (loop))", ErrorKind::StepLimit),
        (limited(), "(let down () (+ 1 (down)))", ErrorKind::StackLimit),
        (limited(), "(let grow ((x '())) (grow (vector x 1 2 3 4 5 6)))", ErrorKind::HeapLimit),
    ] {
        let mut scheme = builder.build();
        let mut task = scheme.start::<()>(text)?;
        assert_eq!(finish(&mut scheme, &mut task, 50).unwrap_err().kind(), kind);
        assert!(task.is_finished());
    }
    let mut scheme = limited().build();
    let mut task = scheme.start("(guard (e (#t 'caught)) (let down () (+ 1 (down))))")?;
    assert_eq!(finish::<String>(&mut scheme, &mut task, 50)?, "caught");
    Ok(())
}

#[test]
fn a_task_is_resumed_only_at_home_and_only_until_it_ends() -> Result<()> {
    let mut scheme = Interpreter::new();
    let mut task = scheme.start::<i64>("(+ 1 2)")?;
    let error = Interpreter::new().resume(&mut task, 100).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WrongInterpreter);
    assert_eq!(finish(&mut scheme, &mut task, 100)?, 3);
    assert_eq!(scheme.resume(&mut task, 100).unwrap_err().kind(), ErrorKind::TaskFinished);
    Ok(())
}

#[test]
fn a_dropped_task_is_garbage() -> Result<()> {
    let mut scheme = Interpreter::new();
    let mut task = scheme.start::<()>("(let down () (+ 1 (down)))")?;
    scheme.resume(&mut task, 200_000)?;
    scheme.collect_garbage();
    assert!(scheme.heap_stats().bytes > 2 << 20);
    drop(task);
    scheme.collect_garbage();
    assert!(scheme.heap_stats().bytes < 500_000);
    Ok(())
}

/// No signal comes here, so nothing but the flag can end these waits.
#[cfg(target_os = "linux")]
#[test]
fn an_interrupter_ends_a_wait_for_a_named_pipe() {
    use rustix::fs::{CWD, Mode, mkfifoat};

    let folder = tempfile::tempdir().unwrap();
    let [idle, full] = ["idle", "full"].map(|name| folder.path().join(name));
    [&idle, &full].iter().for_each(|path| mkfifoat(CWD, *path, Mode::RWXU).unwrap());
    let _never_read = std::fs::File::options().read(true).write(true).open(&full).unwrap();
    for program in [
        format!("(open-output-file {idle:?})"),
        format!("(read-char (open-input-file {idle:?}))"),
        format!("(write-string (make-string 9000000) (open-output-file {full:?}))"),
        format!("(begin (write 1 (open-output-file {full:?})) (gc) (do () (#f)))"),
    ] {
        let mut scheme = Interpreter::builder().allow_files(true).build();
        let interrupter = scheme.interrupter();
        std::thread::spawn(move || {
            std::thread::sleep(std::time::Duration::from_millis(100));
            interrupter.interrupt();
        });
        assert_eq!(scheme.run(&program).unwrap_err().kind(), ErrorKind::Interrupted, "{program}");
        // Dropping the interpreter would wait for the pipe to take what is left.
        scheme.interrupter().interrupt();
    }
}
