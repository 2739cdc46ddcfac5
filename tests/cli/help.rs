//! Each command's help.

use crate::run_among;

#[test]
fn a_command_shows_only_the_flags_that_apply_to_it() {
    let shared = ["-I", "--dialect", "--max-heap", "--gc-log", "--no-optimize"];
    for (command, count) in [("plot", 0), ("completions", 0), ("build", 3), ("trace", 4), ("-i", 5)]
    {
        let (status, help, _) = run_among(&[], &[command, "--help"]);
        let shown = shared.into_iter().filter(|flag| help.contains(&format!("  {flag}")));
        assert_eq!((status, &Vec::from_iter(shown)[..]), (0, &shared[..count]), "{help}");
    }
}

#[test]
fn a_flag_that_is_not_shown_is_still_accepted() {
    assert_eq!(run_among(&[], &["--gc-stats", "completions", "bash", "--max-heap", ".5G"]).0, 0);
}
