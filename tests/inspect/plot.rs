//! `cekko plot`.

use std::fs;

use crate::run::{Ran, cekko, feed};

const SAMPLE: &str = include_str!("samples/log-v1.jsonl");

fn plot(log: impl AsRef<[u8]> + Send) -> Ran {
    feed(&mut cekko(&["plot", "-"]), log)
}

fn increment(time_ns: u64, pause_ns: u64, heap_bytes: u64) -> String {
    let sizes = format!(r#""heap_bytes":{heap_bytes},"allocated_bytes":0"#);
    format!(
        r#"{{"version":1,"event":"increment","time_ns":{time_ns},"pause_ns":{pause_ns},{sizes}}}"#
    ) + "\n"
}

/// The points of the path of this class.
fn points(svg: &str, class: &str) -> Vec<(f64, f64)> {
    let data = svg.split(&format!(r#"<path class="{class}" d="M"#)).nth(1).unwrap();
    let point = |text: &str| {
        let (x, y) = text.trim_end_matches("h0").split_once(' ').unwrap();
        (x.parse().unwrap(), y.parse().unwrap())
    };
    data.split('"').next().unwrap().split(['M', 'L']).map(point).collect()
}

#[test]
fn a_log_of_version_1_is_drawn() {
    let ran = plot(SAMPLE);
    assert_eq!((ran.status, &*ran.errors), (0, ""));
    let facts = [
        "peak 284.1 KB · 4 cycles · 135.2 KB live after the last",
        "7 increments · median 48.2 µs",
        "longest 95 µs · 1 full collection, longest 191 µs",
    ];
    for fact in facts {
        assert!(ran.output.contains(fact), "{fact} is not in {}", ran.output);
    }
}

#[test]
fn the_log_of_a_real_run_is_drawn_to_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments| feed(cekko(arguments).current_dir(&folder), "").status;
    assert_eq!(run(&["--gc-log", "a&b.jsonl", "-e", "(define x (make-list 9 0)) (gc) (gc)"]), 0);
    assert_eq!(run(&["plot", "a&b.jsonl", "-o", "heap.svg"]), 0);
    let svg = fs::read_to_string(folder.path().join("heap.svg")).unwrap();
    assert!(svg.contains("2 full collections") && svg.contains(">a&#38;b.jsonl<"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_that_xml_cannot_hold_is_mended_in_the_title() {
    let (folder, name) = (tempfile::tempdir().unwrap(), "\u{ffff}\u{fffe}\x01]]><a>.jsonl");
    fs::write(folder.path().join(name), increment(1, 1, 1)).unwrap();
    let svg = feed(cekko(&["plot", name]).current_dir(&folder), "").output;
    assert!(svg.contains(">\u{fffd}\u{fffd}&#93;&#93;&#62;&#60;a&#62;.jsonl<"), "{svg}");
}

#[test]
fn points_stand_where_the_axes_say() {
    let log =
        increment(1_000_000_000, 1_000, 5 << 20) + &increment(2_000_000_000, 10_000, 10 << 20);
    let svg = plot(log).output;
    assert!(svg.contains(r#"y="96.0">10 MB<"#) && svg.contains(r#"y="522.0">10 µs<"#));
    let heap = points(&svg, "heap");
    assert!(heap.contains(&(504.0, 216.0)) && heap.contains(&(924.0, 92.0)), "{heap:?}");
    assert_eq!(points(&svg, "increment"), [(504.0, 604.0), (924.0, 518.0)]);
}

#[test]
fn a_long_log_makes_a_small_chart_that_keeps_the_extremes() {
    let record = |i| match i {
        33_333 => increment(i * 1_000_000_000, 70_000_000, 900 << 20),
        _ => increment(i * 1_000_000_000, 50_000 + i % 7, (1 + i % 50) << 20),
    };
    let svg = plot((1..=60_000).map(record).collect::<String>()).output;
    assert!(svg.len() < 200_000);
    assert!(svg.contains("60,000 increments · median 50 µs · 99.9% within 50 µs · longest 70 ms"));
    assert!(svg.contains("peak 900 MB") && svg.contains(">16 h<"));
    assert_eq!(points(&svg, "increment").iter().filter(|point| point.1 < 500.0).count(), 1);
}

#[test]
fn a_log_cut_at_any_byte_of_its_last_line_is_drawn_with_a_warning() {
    let last = increment(2, 1, 1);
    for length in (1..last.len() - 1).step_by(7) {
        let ran = plot(increment(1, 1, 1) + &last[..length]);
        assert_eq!(ran.errors, "warning: <stdin>:2: the last line is cut short\n");
        assert!(ran.status == 0 && ran.output.contains(">1 increment "));
    }
}

#[test]
fn line_ends_blank_lines_and_later_additions_change_nothing() {
    let saved = format!("\u{feff}{}", SAMPLE.replace('\n', "\r\n\r\n"));
    let grown = SAMPLE.replace('}', r#","more":[]}"#) + r#"{"version":1,"event":"later"}"#;
    let usual = plot(SAMPLE).output;
    assert!(
        [saved, grown, SAMPLE.trim_end().into()].into_iter().all(|it| plot(it).output == usual)
    );
}

#[test]
fn extreme_numbers_stay_on_the_chart() {
    for n in [0, 1, u64::MAX] {
        let svg = plot(increment(n, n, n)).output;
        let inside =
            |&(x, y): &(f64, f64)| (84.0..=924.0).contains(&x) && (92.0..=604.0).contains(&y);
        assert!(points(&svg, "heap").iter().chain(&points(&svg, "increment")).all(inside), "{svg}");
    }
}

#[test]
fn a_bad_log_is_refused_with_its_line() {
    let good = increment(5, 1, 1);
    let cases: [(Vec<u8>, &str); 8] = [
        ("".into(), "<stdin> has no records"),
        ("(display 1)\n".into(), "<stdin>:1: this is not a record of a --gc-log"),
        (vec![0xff; 200_000], "<stdin>:1: this is not a record of a --gc-log"),
        ("[".repeat(50_000).into(), "<stdin>:1: this is not a record of a --gc-log"),
        (format!("{good}{{\"version\n{good}").into(), "<stdin>:2: this is not a record"),
        (
            good.replace("\"version\":1", "\"version\":2").into(),
            "of version 2, and this cekko reads 1",
        ),
        (good.replace(":5", ":-5").into(), "<stdin>:1: expected a count in \"time_ns\""),
        ((good + &increment(4, 1, 1)).into(), "<stdin>:2: time goes backwards"),
    ];
    for (log, message) in cases {
        let ran = plot(log);
        assert!(ran.errors.contains(message), "{message} is not in {}", ran.errors);
        assert_eq!((ran.status, &*ran.output), (1, ""));
    }
}

#[test]
fn a_mistake_in_the_file_names_loses_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let files = ["gc.jsonl", "heap.svg", "a.scm"].map(|name| folder.path().join(name));
    files.iter().for_each(|file| fs::write(file, SAMPLE).unwrap());
    let cases = [
        ("gc.jsonl", "./gc.jsonl", 2, "would overwrite ./gc.jsonl"),
        ("gc.jsonl", "a.scm", 2, "would overwrite a.scm"),
        ("missing", "heap.svg", 1, "cannot open missing: no such file or folder"),
        (".", "heap.svg", 1, "cannot"),
        ("gc.jsonl", "no/heap.svg", 1, "cannot write no/heap.svg: no such file or folder"),
    ];
    for (log, output, status, message) in cases {
        let ran = feed(cekko(&["plot", log, "-o", output]).current_dir(&folder), "");
        assert!(ran.status == status && ran.errors.contains(message), "{}", ran.errors);
    }
    assert!(files.iter().all(|file| fs::read_to_string(file).unwrap() == SAMPLE));
}
