//! Tells the crate what its target can do, and the linker how to lay out the command.

use std::env;

fn main() {
    // The Scheme libraries are compiled into the crate, so a new file there must cause a rebuild.
    println!("cargo::rerun-if-changed=src/scheme");
    println!("cargo::rerun-if-changed={START_UP_ORDER}");
    if setting("OPT_LEVEL") != "0" && has_tail_calls() {
        println!("cargo::rustc-cfg=threaded_code");
    }
    if setting("PROFILE") == "release" && has_usual_linker() {
        println!("cargo::rustc-link-arg-bins=-T{}/{START_UP_ORDER}", setting("CARGO_MANIFEST_DIR"));
    }
}

/// A linker script that puts the functions which every run needs side by side.
const START_UP_ORDER: &str = "benches/start-up/order.ld";

fn setting(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

/// Whether an optimised build is known to turn a call in tail position into a jump.
fn has_tail_calls() -> bool {
    ["x86_64", "aarch64"].contains(&&*setting("CARGO_CFG_TARGET_ARCH"))
}

/// On this target Rust brings its own linker. Some of those that a user may choose read no script.
fn has_usual_linker() -> bool {
    setting("TARGET") == "x86_64-unknown-linux-gnu"
        && setting("RUSTC_LINKER").is_empty()
        && !setting("CARGO_ENCODED_RUSTFLAGS").contains("link")
}
