#![no_main]

#[path = "../checks/vsm.rs"]
mod vsm;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    vsm::check(input);
});
