//! No program may make the expander panic or hang, nor the compiler and the machine behind it.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| cekko::fuzzing::evaluate(text));
