//! No bytes may make the reader panic, and what it reads must survive a trip through `write`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cekko::fuzzing::read(bytes));
