//! `cekko stress`, and the gallery of leaks in `stress/leaks` with their twins in `stress/mended`.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::run::{REPOSITORY, Ran, cekko, feed};

/// Runs the command on `script`, as `s.scm`, and returns the page that it may have written too.
fn stress(flags: &[&str], script: &str) -> (Ran, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("s.scm"), script).unwrap();
    let ran = feed(cekko(&[&["stress", "s.scm"], flags].concat()).current_dir(&folder), "");
    (ran, fs::read_to_string(folder.path().join("out.html")).unwrap_or_default())
}

fn finding(flags: &[&str], script: &str) -> Value {
    let (ran, _) = stress(&[&["--json"], flags].concat(), script);
    let report: Value = serde_json::from_str(&ran.output).expect(&ran.errors);
    assert_eq!(ran.status, i32::from(report["ok"] == false));
    report["scripts"][0].clone()
}

fn gallery(folder: &str, status: i32) -> Vec<Value> {
    let ran = feed(cekko(&["stress", "--json", folder]).current_dir(REPOSITORY), "");
    assert_eq!(ran.status, status, "{}", ran.output);
    let report: Value = serde_json::from_str(&ran.output).unwrap();
    report["scripts"].as_array().unwrap().clone()
}

const LEAK: &str = ";; size: 200
    (define kept '())
    (do ((i (read) (- i 1))) ((= i 0)) (set! kept (cons i kept)))";

#[test]
fn each_leak_of_the_gallery_has_its_line_and_holder_named() {
    let findings = gallery("stress/leaks", 1);
    assert!(findings.len() >= 10);
    for finding in findings {
        let name = finding["name"].as_str().unwrap();
        let text = fs::read_to_string(Path::new(REPOSITORY).join(name)).unwrap();
        let line = 1 + text.lines().position(|it| it.ends_with("; made here")).unwrap();
        let expected = text.lines().find_map(|it| it.strip_prefix(";; expect: ")).unwrap();
        let (verdict, holder) = expected.split_once(", held through ").unwrap();
        let cause = &finding["growth"]["causes"][0];
        let steps = cause["path"].as_array().unwrap().iter().map(|it| it.as_str().unwrap());
        assert!(finding["verdict"] == verdict, "{finding:#}");
        assert!(cause["made_at"] == format!("{name}:{line}"), "{finding:#}");
        assert!(Vec::from_iter(steps).join(" > ").starts_with(holder), "{finding:#}");
        assert!(Path::new(REPOSITORY).join(name.replace("/leaks/", "/mended/")).exists());
    }
}

#[test]
fn each_mended_twin_passes_and_a_cache_is_called_one() {
    let findings = gallery("stress/mended", 0);
    let caches = findings.iter().filter(|it| it["verdict"] == "levels-off").map(|it| &it["name"]);
    assert_eq!(Vec::from_iter(caches), ["stress/mended/memo-table.scm"]);
}

#[test]
fn the_json_has_all_that_its_first_version_had() {
    fn assert_covers(new: &Value, old: &Value) {
        match old {
            Value::Object(fields) => {
                fields.iter().for_each(|(name, it)| assert_covers(&new[name], it))
            }
            Value::Array(items) if !items.is_empty() => assert_covers(&new[0], &items[0]),
            Value::Number(_) => assert!(new.is_number(), "{new} in place of {old}"),
            _ => assert_eq!(new, old),
        }
    }
    let new: Value = serde_json::from_str(&stress(&["--json"], LEAK).0.output).unwrap();
    let old: Value = serde_json::from_str(include_str!("samples/stress-v1.json")).unwrap();
    assert_eq!(new["version"], old["version"]);
    assert_covers(&new, &old);
    assert_eq!(new["scripts"][0]["growth"]["bytes_per_unit"], 32.0);
}

#[test]
fn a_small_leak_is_found_beside_large_data_of_the_same_holder_and_type() {
    let script = "(define state (vector (make-list 30000 0) '()))
        (do ((i (read) (- i 1))) ((= i 0))
          (vector-set! state 1 (cons i (vector-ref state 1))))";
    let cause = &finding(&["--size", "200"], script)["growth"]["causes"][0];
    assert!(cause["made_at"] == "s.scm:3" && cause["path"][1] == "[1]", "{cause}");
}

#[test]
fn a_record_is_made_at_the_line_that_calls_its_constructor() {
    let script = "(define-record-type job (make-job a b c) job? (a a) (b b) (c c))
        (define (submit last) (if last (make-job 1 2 last) (make-job 1 2 3)))
        (define kept (do ((i (read) (- i 1)) (last #f (submit last))) ((= i 0) last)))";
    let cause = &finding(&["--size", "200"], script)["growth"]["causes"][0];
    assert!(cause["made_at"] == "s.scm:2" && cause["type"] == "job", "{cause}");
}

#[test]
fn a_script_may_say_what_it_means_to_keep() {
    assert_eq!(finding(&[], &format!(";; keeps: 32\n{LEAK}"))["verdict"], "ok");
    assert_eq!(finding(&[], &format!(";; keeps: 16\n{LEAK}"))["verdict"], "leak");
}

#[test]
fn a_leak_that_fills_the_heap_is_still_explained() {
    let found = finding(&["--size", "20000", "--max-heap", "2M"], LEAK);
    assert_eq!(found["growth"]["causes"][0]["made_at"], "s.scm:3");
}

#[test]
fn survivors_that_are_spread_thinly_are_fragmentation() {
    let script = ";; size: 10000
        (define all (let ((count (read))) (list-tabulate count (lambda (i) (make-vector 12 i)))))
        (define few (filter (lambda (it) (= 0 (remainder (vector-ref it 0) 25))) all))
        (set! all #f)";
    assert_eq!(finding(&[], script)["verdict"], "fragmentation");
}

#[test]
fn a_script_without_a_size_is_loaded_again_and_again() {
    let script = "(define kept (guard (unbound (#t '())) kept))
        (set! kept (cons (make-vector 1000) kept))";
    let growth = &finding(&[], script)["growth"];
    assert!(growth["unit"] == "load" && growth["causes"][0]["made_at"] == "s.scm:2", "{growth}");
    assert!(stress(&[], "(import (scheme base)) 1").0.output.contains("has no `;; size:` line"));
}

#[test]
fn a_session_is_typed_at_a_repl_and_may_have_errors() {
    let head = ";; mode: repl\n;; size: 5\n(car 0)\n";
    let session = |name| finding(&[], &format!("{head}(define {name} (make-vector 500))"));
    assert!(session("same")["verdict"] == "ok" && session("name-ROUND")["verdict"] == "leak");
}

#[test]
fn a_soak_explains_a_script_that_never_ends() {
    let script = "(define kept '())
        (let serve () (set! kept (cons (make-vector 500) kept)) (make-list 3000) (serve))";
    let found = finding(&["--soak", "2s"], script);
    assert_eq!(found["periods"].as_array().unwrap().len(), 10);
    assert_eq!(found["growth"]["causes"][0]["made_at"], "s.scm:2", "{found:#}");
    assert_eq!(finding(&["--soak", "1s"], LEAK)["verdict"], "ok", "each round starts afresh");
}

#[test]
fn a_failure_and_bad_input_name_their_cause() {
    for (flags, script, status, message) in [
        (&[][..], ";; size: 5\n(car (read))", 1, "s.scm:2:1"),
        (&[], "(exit 3)", 1, "called exit, with status 3"),
        (&["--max-steps", "500"], "(let loop () (loop))", 1, "--max-steps"),
        (&[], "\n;; size: many", 2, "s.scm:2: expected a whole number from 1 after size:"),
        (&["missing.scm"], "", 2, "missing.scm"),
        (&["--html", "s.scm"], "", 2, "expected a file for the report"),
        (&["--html", "nowhere/a.html"], "", 2, "no folder nowhere"),
    ] {
        let (ran, _) = stress(flags, script);
        let said = ran.output + &ran.errors;
        assert!(ran.status == status && said.contains(message), "{script}: {said}");
    }
}

#[test]
fn the_page_has_every_part_and_a_users_text_stays_text() {
    let script = ";; size: 200
        (define |<img src=x>| '())
        (define (|</svg><script>| i) (set! |<img src=x>| (cons i |<img src=x>|)))
        (do ((i (read) (- i 1))) ((= i 0)) (|</svg><script>| i))";
    let (ran, page) = stress(&["--html", "out.html"], script);
    assert_eq!(ran.status, 1);
    for part in ["What grows", "Heap size", "resident", "Pauses", "&gt; (s.scm:3)", "Holders"] {
        assert!(page.contains(part), "no {part}");
    }
    assert!(!page.contains("<img") && !page.contains("<script") && !page.contains("src=x>"));
}
