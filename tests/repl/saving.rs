//! `,save`, `save-session`, and opening what they have written.

use std::fs;
use std::path::Path;

use crate::pipe::{session, session_in};

const SOURCE: &str = include_str!("samples/session-2-source.scm");
const SAVED: &str = include_str!("samples/session-2.scm");

/// Forms for the sample session, and what they print.
const ANSWERS: &[(&str, &str)] = &[
    ("(list (next) (hash-table-ref seen 'a))", "(2 1)"),
    ("(begin ((car mine) 1) ((cdr mine)))", "16"),
    ("(list (eq? ring (link ring)) (node? (make-node 1 2)) (eq? data alias))", "(#t #t #t)"),
    ("(vector-copy data 0 7)", r#"#("a\tλ" #\alarm #u8(1 255) 2/3 -0.0 +inf.0 1+2i)"#),
    ("(equal? (vector-copy data 10) (vector (eof-object) car map))", "#t"),
    ("(let ((t 1) (u 2)) (swap! t u) (list t u (get)))", "(2 1 kept)"),
    ("(stream-ref numbers 3)", "3\n3"),
    ("(list (force forced) (t:add! 1) (hash-table-ref by-name \"KEY\"))", "(7 6 2)"),
    ("(begin (gc) (list (hash-table-ref weak ring) (ephemeron-datum ephemeron)))", "(3 4)"),
    ("(let* ((first (guardian)) (second (guardian))) (list first second))", "((dropped) #f)"),
    ("(list (width) (parameterize ((width 1)) (width)) (either 1 2))", "(20 2 (2))"),
    ("(list (error-object-irritants failure) (read text))", "((1 2) two)"),
    ("(list (get-output-string log) (eval '(+ 1 2) sandbox))", "(\"so-far\" 3)"),
];

#[track_caller]
fn assert_is_the_sample(folder: &Path, flags: &[&str], first: &str) {
    let (forms, answers): (Vec<_>, Vec<_>) = ANSWERS.iter().copied().unzip();
    let ended = session_in(folder, flags, &format!("{first}\n{}", forms.join("\n")));
    assert_eq!(ended.err, "warning: 1 object could not be saved:\n  escape[1]: a continuation\n");
    assert_eq!(ended.out, answers.join("\n") + "\n");
}

fn folder_with(saved: impl AsRef<[u8]>) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("s.scm"), saved).unwrap();
    folder
}

#[test]
fn a_file_of_version_2_opens_whole_however_it_is_loaded() {
    let folder = folder_with(SAVED);
    assert_is_the_sample(folder.path(), &["-i", "s.scm"], "");
    assert_is_the_sample(folder.path(), &["--no-optimize"], ",load s.scm");
    assert_is_the_sample(folder.path(), &["--gc-stress"], "(load \"s.scm\")");
    let folder = folder_with(format!("\u{feff}{}", SAVED.replace('\n', "\r\n")));
    assert_is_the_sample(folder.path(), &["-i", "s.scm"], "");
}

#[test]
fn every_kind_of_object_is_kept_and_kept_again() {
    let folder = tempfile::tempdir().unwrap();
    let ended = session_in(folder.path(), &[], &format!("{SOURCE},save s.scm"));
    assert_eq!(ended.err, "warning: 1 object cannot be saved:\n  escape[1]: a continuation\n");
    assert_is_the_sample(folder.path(), &["-i", "s.scm"], "");
    let again = session_in(folder.path(), &["-i", "s.scm"], ",save s.scm\n((cadr escape) 1)");
    assert!(again.err.contains("cannot be saved:\n  escape[1]: a continuation"), "{}", again.err);
    assert!(again.errors()[0].ends_with("got #<unsaved what: \"a continuation\">"));
    assert_is_the_sample(folder.path(), &["-i", "s.scm"], "");
}

#[test]
fn a_program_can_save_its_session() {
    let folder = tempfile::tempdir().unwrap();
    let program = "(import (scheme base) (cekko session))
        (define next (let ((n 0)) (lambda () (set! n (+ n 1)) n))) (next) (save-session \"s.scm\")";
    fs::write(folder.path().join("p.scm"), program).unwrap();
    session_in(folder.path(), &["p.scm"], "").success();
    assert_eq!(session_in(folder.path(), &["-i", "s.scm"], "(next)").success(), "2\n");
    assert_eq!(session_in(folder.path(), &["--sandbox", "p.scm"], "").status, 1);
}

#[test]
fn each_language_keeps_its_state() {
    let counter = "(define n 0) (define make (lambda (k) (lambda () (set! n (+ n k)) n)))
        (define next (make 2))";
    let languages: [&[&str]; 4] =
        [&["--lazy"], &["--unhygienic"], &["--dialect", "heist"], &["--dialect", "gosch"]];
    for flags in languages {
        let folder = tempfile::tempdir().unwrap();
        session_in(folder.path(), flags, &format!("{counter} (next)\n,save s.scm")).success();
        let out =
            session_in(folder.path(), &[flags, &["-i", "s.scm"]].concat(), "(next)").success();
        assert!(out.ends_with("4\n"), "{flags:?}: {out}");
        let other = session_in(folder.path(), &["--dialect", "standard"], ",load s.scm");
        assert!(
            other.err.contains(&format!("run cekko with {}", flags.join(" "))),
            "{}",
            other.err
        );
    }
}

#[test]
fn what_other_schemes_make_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    let before = "(define-syntax two (lambda (form) (syntax-case form () ((_ x) #'(list x x)))))
        (define-record-type point (fields x)) (define-record-type pin (parent point) (fields label))
        (define p (make-pin 1 #:home))
        (define key (list 1)) (define table (make-hash-table)) (hashq-set! table key 2)
        ,save s.scm";
    session_in(folder.path(), &[], before).success();
    let after =
        "(list (two 3) (point-x p) (pin-label p) (point? (make-pin 1 2)) (hashq-ref table key))";
    assert_eq!(
        session_in(folder.path(), &["-i", "s.scm"], after).success(),
        "((3 3) 1 #:home #t 2)\n"
    );
}

#[test]
fn deep_and_long_structures_need_no_recursion() {
    let folder = tempfile::tempdir().unwrap();
    let input = "(define (nest wrap) (do ((n 0 (+ n 1)) (it 0 (wrap it))) ((= n 100000) it)))
        (define all (map nest (list list vector (lambda (it) (cons 0 it)) (lambda (it) (lambda () it)))))
        \n,save s.scm";
    session_in(folder.path(), &[], input).success();
    let depths =
        "(map (lambda (it inside) (do ((n 0 (+ n 1)) (it it (inside it))) ((eqv? it 0) n)))
        all (list car (lambda (it) (vector-ref it 0)) cdr (lambda (it) (it))))";
    let out = session_in(folder.path(), &["-i", "s.scm"], depths).success();
    assert_eq!(out, "(100000 100000 100000 100000)\n");
    let small =
        session_in(folder.path(), &["--max-heap", "4M"], "(define all 1)\n,load s.scm\nall");
    assert!(small.err.contains("heap") && small.out == "1\n", "{}", small.err);
}

#[test]
fn a_damaged_file_is_refused_with_its_cause_and_changes_nothing() {
    let unsealed = &SAVED[..SAVED.rfind(" CRC").unwrap()];
    let cases = [
        (SAVED[..SAVED.floor_char_boundary(SAVED.len() / 2)].to_owned(), "it has been cut short"),
        (SAVED.replace("(define seen", "(define sewn"), "it has been changed or damaged"),
        (SAVED.replace("version 2", "version 3"), "it is in version 3 of the format"),
        (unsealed.replace("#(parameter", "#(parametre"), "no object is a #(parametre"),
    ];
    for (text, cause) in cases {
        let ended =
            session_in(folder_with(text).path(), &[], "(define alias 1)\n,load s.scm\nalias");
        assert!(ended.errors()[0].starts_with("cannot open s.scm") && ended.err.contains(cause));
        assert_eq!(ended.out, "1\n");
    }
}

#[test]
fn no_edit_of_a_file_crashes_the_machine() {
    let unsealed = &SAVED[..SAVED.rfind(" CRC").unwrap()];
    let words: Vec<_> = unsealed.split_inclusive([' ', '(', ')']).collect();
    let first = words.iter().position(|word| *word == "define ").unwrap();
    let (folder, mut random) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(1));
    let forms: String = ANSWERS.iter().map(|(form, _)| format!("{form}\n")).collect();
    let mut input = String::new();
    for number in 0..crate::random::seeds() * 8 {
        let mut words = words.clone();
        let [to, from] = [0; 2].map(|_| random.usize(first..words.len() - 6));
        // With the same last character the brackets still balance.
        let alike = words[from..].iter().find(|it| it.chars().last() == words[to].chars().last());
        words[to] = alike.copied().unwrap_or_default();
        fs::write(folder.path().join(format!("{number}.scm")), words.concat()).unwrap();
        input += &format!(",load {number}.scm\n{forms},save again.scm\n");
    }
    let ended = session_in(folder.path(), &["--max-steps", "100000"], &(input + "'alive"));
    assert!(ended.out.ends_with("alive\n") && ended.err.contains("cannot open"), "{}", ended.err);
}

#[test]
fn a_file_that_was_edited_by_hand_is_backed_up() {
    let folder = tempfile::tempdir().unwrap();
    let (file, backup) = (folder.path().join("s.scm"), folder.path().join("s.scm~"));
    session_in(folder.path(), &[], "(define x 1)\n,save s.scm").success();
    let saved = fs::read_to_string(&file).unwrap();
    let edited = saved[..saved.rfind(" CRC").unwrap()].replace("x 1", "x 2");
    fs::write(&file, &edited).unwrap();
    let out = session_in(folder.path(), &["-i", "s.scm"], "x\n,save s.scm\n,save s.scm").success();
    session_in(folder.path(), &[], ",save s.scm").success();
    assert_eq!((&*out, fs::read_to_string(backup).unwrap()), ("2\n", edited));
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_even_if_it_dangles() {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink("real.scm", folder.path().join("s.scm")).unwrap();
    session_in(folder.path(), &[], "(define x 1)\n,save s.scm").success();
    assert!(folder.path().join("s.scm").is_symlink());
    assert_eq!(session_in(folder.path(), &["-i", "real.scm"], "x").success(), "1\n");
}

#[test]
fn the_sandbox_neither_saves_nor_opens() {
    let ended = session(&["--sandbox"], ",save s.scm\n,load tests/repl/samples/session-2.scm");
    assert_eq!(ended.errors().len(), 2);
    assert_eq!(session(&["--sandbox", "--session", "s.scm"], "1").out, "");
}

#[test]
fn another_file_is_backed_up_and_a_failure_leaves_nothing_behind() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("mine.scm"), "precious").unwrap();
    let input = "(define x 1)\n,save mine.scm\n,save mine.scm\n,save no/such.scm\n,save .";
    let ended = session_in(folder.path(), &[], input);
    let expected = [
        "cannot write no/such.scm: no such file or folder",
        "cannot write .: it is a folder, not a file",
    ];
    assert_eq!(ended.errors(), expected);
    assert_eq!(fs::read_to_string(folder.path().join("mine.scm~")).unwrap(), "precious");
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_half_way_leaves_the_old_file_whole() {
    let folder = tempfile::tempdir().unwrap();
    session_in(folder.path(), &[], "(define x 1)\n,save s.scm").success();
    let before = fs::read(folder.path().join("s.scm")).unwrap();
    let script = r#"trap '' XFSZ; ulimit -f 1
        printf '(define x 0) (set! x (iota 5000))\n,save s.scm' | "$0""#;
    let mut shell = std::process::Command::new("sh");
    let ended =
        shell.args(["-c", script, crate::pipe::CEKKO]).current_dir(&folder).output().unwrap();
    assert!(ended.stderr.starts_with(b"error: cannot write s.scm"), "{ended:?}");
    assert_eq!(fs::read(folder.path().join("s.scm")).unwrap(), before);
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}
