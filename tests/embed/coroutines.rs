//! Procedures of the host's that call back into Scheme, or wait for the host.

use std::future::{Future, poll_fn};
use std::pin::pin;
use std::rc::Rc;
use std::task::Poll;

use cekko::{Coroutine, ErrorKind, Handle, Interpreter, Task, Value, Variadic};

fn with_coroutines(mut scheme: Interpreter) -> Interpreter {
    let through = |f: Handle, args: Variadic<Handle>| {
        Coroutine::new(async move |scheme| Ok(scheme.call::<Handle>(&f, args).await?))
    };
    let ask = |question: Value| {
        Coroutine::new(async |scheme| Ok(scheme.suspend::<i64>(question).await?))
    };
    scheme.define("through", through).unwrap();
    scheme.define("ask", ask).unwrap();
    scheme
}

#[test]
fn recursion_through_the_host_takes_no_rust_stack() {
    let run = || {
        let mut scheme = with_coroutines(Interpreter::new());
        scheme.eval::<i64>("(let down ((n 50000)) (if (= n 0) 0 (+ 1 (through down (- n 1)))))")
    };
    let thread = std::thread::Builder::new().stack_size(512 << 10).spawn(run).unwrap();
    assert_eq!(thread.join().unwrap().unwrap(), 50000);
}

#[test]
fn endless_recursion_through_the_host_meets_the_heap_limit_and_is_freed() {
    let mut scheme = with_coroutines(Interpreter::builder().max_heap(4 << 20).build());
    let error = scheme.run("(let down () (through down))").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::HeapLimit);
    scheme.collect_garbage();
    scheme.collect_garbage();
    assert!(scheme.heap_stats().live_bytes < 1 << 20);
}

#[test]
fn an_error_or_an_escape_passes_the_coroutine_and_the_collector_drops_it() {
    let (mut scheme, witness) = (Interpreter::new(), Rc::new(()));
    let held = witness.clone();
    let holding = move |f: Handle| {
        let held = held.clone();
        Coroutine::new(async move |scheme| {
            scheme.call::<()>(&f, ()).await?;
            Ok(Rc::strong_count(&held))
        })
    };
    scheme.define("holding", holding).unwrap();
    let caught = "(guard (e (#t e)) (holding (lambda () (raise 1))))";
    assert_eq!(scheme.eval::<i64>(caught).unwrap(), 1);
    assert_eq!(
        scheme.eval::<i64>("(call/cc (lambda (k) (holding (lambda () (k 2)))))").unwrap(),
        2
    );
    let error = scheme.run("(holding (lambda ()\n (car 0)))").unwrap_err();
    assert_eq!(error.to_string(), "<eval>:2:2: car: expected a pair, got 0");
    scheme.collect_garbage();
    assert_eq!(Rc::strong_count(&witness), 2);
}

#[test]
fn a_callback_returns_once_and_may_return_several_values() {
    let mut scheme = with_coroutines(Interpreter::new());
    let values = "(call-with-values (lambda () (through values 1 2)) list)";
    assert_eq!(scheme.eval::<Vec<i64>>(values).unwrap(), [1, 2]);
    scheme.run("(define again (through call/cc values))").unwrap();
    let error = scheme.run("(again 1)").unwrap_err();
    assert_eq!(error.message(), "through: a continuation cannot return to the host a second time");
}

#[test]
fn mistakes_of_the_hosts_are_errors() {
    let mut scheme = with_coroutines(Interpreter::new());
    scheme
        .define("stall", || Coroutine::new(async |_| Ok(std::future::pending::<i64>().await)))
        .unwrap();
    scheme.define("burst", || Coroutine::new::<()>(async |_| panic!("on purpose"))).unwrap();
    let mut message = |text| scheme.run(text).unwrap_err().message().to_owned();
    assert_eq!(message("(stall)"), "stall: a coroutine can await only its Caller");
    assert_eq!(message("(burst)"), "burst: panicked: on purpose");
    assert_eq!(message("(ask 1)"), "ask: cannot wait for the host outside a task");
    assert_eq!(message("(through 5)"), "expected a procedure to call, got 5");
}

#[test]
fn calls_that_are_awaited_together_get_their_own_results() {
    let mut scheme = Interpreter::new();
    let both = |f: Handle| {
        Coroutine::new(async move |scheme| {
            let mut calls = [pin!(scheme.call::<i64>(&f, (1,))), pin!(scheme.call(&f, (2,)))];
            let mut results = [None, None];
            poll_fn(|context| {
                for (call, result) in calls.iter_mut().zip(&mut results).rev() {
                    if result.is_none()
                        && let Poll::Ready(it) = call.as_mut().poll(context)
                    {
                        *result = it.ok();
                    }
                }
                if results.contains(&None) { Poll::Pending } else { Poll::Ready(()) }
            })
            .await;
            Ok(results.to_vec())
        })
    };
    scheme.define("both", both).unwrap();
    assert_eq!(scheme.eval::<Vec<i64>>("(both -)").unwrap(), [-1, -2]);
}

#[test]
fn a_suspended_task_goes_on_inside_its_extents_whatever_its_fuel() {
    let program = "(define p (make-parameter 1))
                   (define log '())
                   (dynamic-wind (lambda () (set! log (cons 'in log)))
                                 (lambda () (parameterize ((p 100))
                                              (let ((answers (map (lambda (n) (through ask n)) '(1 2))))
                                                (list (+ (p) (apply + answers)) log))))
                                 (lambda () (set! log (cons 'out log))))";
    for fuel in [1, 2, 3, 1000] {
        let mut scheme = with_coroutines(Interpreter::new());
        let mut task: Task<Value> = scheme.start(program).unwrap();
        let result = loop {
            if let Some(result) = scheme.resume(&mut task, fuel).unwrap() {
                break result;
            }
            if let Some(&Value::Integer(n)) = task.request() {
                let steps = task.steps();
                assert_eq!(scheme.resume(&mut task, fuel).unwrap(), None);
                assert_eq!((task.steps(), scheme.eval::<i64>("(p)").unwrap()), (steps, 1));
                scheme.collect_garbage();
                assert!(task.answer(n * 10) && !task.answer(0));
            }
        };
        assert_eq!(result.to_string(), "(130 (in))");
    }
}

#[test]
fn tasks_are_answered_in_any_order_and_a_wrong_answer_can_be_caught() {
    let mut scheme = with_coroutines(Interpreter::new());
    let program = "(guard (e (#t (error-object-message e))) (ask 'number))";
    let mut tasks: [Task<Value>; 2] = [(); 2].map(|()| scheme.start(program).unwrap());
    for task in &mut tasks {
        assert_eq!(scheme.resume(task, 1000).unwrap(), None);
    }
    let [first, second] = &mut tasks;
    assert!(second.answer(7) && first.answer("seven"));
    assert_eq!(scheme.resume(second, 1000).unwrap(), Some(Value::Integer(7)));
    let message = scheme.resume(first, 1000).unwrap().unwrap().to_string();
    assert!(message.contains("ask: expected an exact integer"), "{message}");
}
