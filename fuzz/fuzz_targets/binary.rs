//! The binary reader.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| brepwright_fuzz::reader(bytes, true));
