//! `init.scm` and `CEKKO_PATH`.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

use crate::pipe::CEKKO;
use crate::terminal::Terminal;

fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn configured_by(folder: &TempDir, flags: &[&str]) -> Terminal {
    Terminal::start(flags, &[("XDG_CONFIG_HOME", folder.path().to_str().unwrap())])
}

#[test]
fn the_init_file_is_loaded_before_the_program() {
    let init = "(import (srfi 26)) (define twice (cut * 2 <>))";
    let folder = folder_with(&[("cekko/init.scm", init), ("work.scm", "(define n (twice 4))")]);
    let work = folder.path().join("work.scm");
    configured_by(&folder, &["-i", work.to_str().unwrap()]).enter("(list n car)", "car>)");
    configured_by(&folder, &[]).enter("(twice 21)", "42");
}

#[cfg(target_os = "linux")]
#[test]
fn the_init_file_is_under_the_home_folder_by_default() {
    let home = folder_with(&[(".config/cekko/init.scm", "(define n 42)")]);
    Terminal::start(&[], &[("HOME", home.path().to_str().unwrap())]).enter("n", "42");
}

#[test]
fn an_error_in_the_init_file_is_placed_and_the_session_goes_on() {
    let folder = folder_with(&[("cekko/init.scm", "(define n 1)\n(car n)")]);
    let mut terminal = configured_by(&folder, &["-i", "-e", "(define m 2)"]);
    terminal.shows("cekko/init.scm:2:1").enter("(list n m)", "(1 2)");
    assert!(terminal.leave().success());
}

#[test]
fn only_an_interactive_repl_with_files_loads_the_init_file() {
    let folder = folder_with(&[("cekko/init.scm", "(display \"loaded\") (define n 1)")]);
    for flag in ["--no-init", "--sandbox"] {
        configured_by(&folder, &[flag]).press("n\r").shows("unbound variable: n");
    }
    for flags in [&[][..], &["-i"], &["-e", "(if #f #f)"]] {
        let ended = Command::new(CEKKO).args(flags).env("XDG_CONFIG_HOME", folder.path()).output();
        assert_eq!(ended.unwrap().stdout, b"");
    }
}

#[test]
fn cekko_path_comes_last_on_the_library_path_and_not_in_the_sandbox() {
    let library = |n| {
        format!("(define-library (a) (export n) (import (scheme base)) (begin (define n {n})))")
    };
    let [one, two] = [1, 2].map(library);
    let folder = folder_with(&[("one/a.sld", &one), ("two/a.sld", &two)]);
    let run = |path: &str, flags: &[&str]| {
        let mut command = Command::new(CEKKO);
        command.args(flags).args(["-e", "(import (a)) n"]).env("CEKKO_PATH", path);
        String::from_utf8(command.current_dir(&folder).output().unwrap().stdout).unwrap()
    };
    assert_eq!(run("missing::two:one", &[]), "2\n");
    assert_eq!(run("two", &["-I", "one"]), "1\n");
    assert_eq!(run("two", &["--sandbox"]), "");
}
