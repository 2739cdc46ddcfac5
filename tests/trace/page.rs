//! The page, in headless Chromium. Each scenario in `scenarios.js` works the page as a user would.
//!
//! Those need `cargo test --test trace -- --ignored`. The browser is `$CEKKO_BROWSER`, or is found
//! on `PATH`.

use std::env;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use crate::cekko;

const FLAGS: &[&str] = &[
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--window-size=1366,768",
    "--virtual-time-budget=20000",
    "--dump-dom",
];

fn browser() -> Option<PathBuf> {
    let names = ["chromium", "chromium-browser", "google-chrome"];
    let folders = Vec::from_iter(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
    let mut paths = folders.iter().flat_map(|folder| names.map(|name| folder.join(name)));
    env::var_os("CEKKO_BROWSER").map(PathBuf::from).or_else(|| paths.find(|path| path.is_file()))
}

fn page_of(args: &[&str]) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    cekko(&[&["trace", "--html", file.path().to_str().unwrap()], args].concat(), "");
    std::fs::read_to_string(file).unwrap()
}

fn play(scenario: &str, args: &[&str]) {
    let browser = browser().expect("install Chromium, or set CEKKO_BROWSER");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("trace.html");
    let scenarios = include_str!("scenarios.js").replace("</", "<\\/");
    let driver = format!("<script>{scenarios}\nreport({scenario})</script>");
    std::fs::write(&path, page_of(args).replace("</body>", &format!("{driver}</body>"))).unwrap();

    let mut command = Command::new(browser);
    command.args(FLAGS).arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
    // Chromium refuses to start as root with its sandbox on.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&path.metadata().unwrap()) == 0 {
        command.arg("--no-sandbox");
    }
    let output = command.arg(&path).stdin(Stdio::null()).output().unwrap();
    let dom = String::from_utf8_lossy(&output.stdout);
    let verdict = dom.split_once("data-verdict=\"").and_then(|(_, rest)| rest.split('"').next());
    let log = String::from_utf8_lossy(&output.stderr);
    assert_eq!(verdict.unwrap_or_else(|| panic!("the page gave no verdict: {log}")), "passed");
}

#[test]
fn the_page_needs_nothing_else() {
    let page = page_of(&["ring.scm"]);
    assert!(page.contains("default-src 'none'"));
    assert!(["http:", "https:", " src=", " href=", "@import"].iter().all(|it| !page.contains(it)));
}

#[test]
#[ignore = "needs Chromium"]
fn keys_buttons_and_the_slider_move_through_the_steps() {
    play("controls", &["factorial.scm"]);
}

#[test]
#[ignore = "needs Chromium"]
fn a_ring_is_marked_dropped_and_swept() {
    play("collection", &["ring.scm"]);
}

#[test]
#[ignore = "needs Chromium"]
fn arrows_keep_clear_of_boxes_and_labels() {
    play("arrows", &["tangle.scm"]);
}

#[test]
#[ignore = "needs Chromium"]
fn a_programs_text_stays_text() {
    play("hostile", &["hostile.scm"]);
}

#[test]
#[ignore = "needs Chromium"]
fn ten_thousand_steps_keep_their_objects_apart_and_in_place() {
    play("large", &["churn.scm"]);
}
