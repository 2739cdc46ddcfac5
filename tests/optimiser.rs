//! Random programs print the same with the optimisations on and off, for debugging, and under collector stress.

#[path = "common/generator.rs"]
mod generator;

use std::process::Command;

use generator::Generator;

/// `OPTIMISER_SEEDS=5000 cargo test --release --test optimiser` tries more.
fn seeds() -> u64 {
    std::env::var("OPTIMISER_SEEDS").map_or(40, |count| count.parse().unwrap())
}

fn output(program: &str, flags: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cekko"));
    let ended = command.args(flags).args(["-e", program]).output().unwrap();
    assert!(ended.status.success(), "{}\n{program}", String::from_utf8_lossy(&ended.stderr));
    String::from_utf8(ended.stdout).unwrap()
}

#[test]
fn optimisation_changes_no_result() {
    let (mut lines, mut errors) = (0, 0);
    for seed in 0..seeds() {
        let program = Generator::new(seed).program();
        let expected = output(&program, &["--no-optimize"]);
        assert_eq!(output(&program, &[]), expected, "seed {seed}:\n{program}");
        assert_eq!(output(&program, &["--debug"]), expected, "seed {seed}:\n{program}");
        if seed % 8 == 0 {
            assert_eq!(output(&program, &["--gc-stress"]), expected, "seed {seed}:\n{program}");
        }
        lines += expected.lines().count();
        errors += expected.lines().filter(|line| line.starts_with("error")).count();
    }
    assert!(errors > 0 && errors < lines / 2, "{errors} of {lines} calls failed");
}
