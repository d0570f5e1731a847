#![no_main]

#[path = "../checks/method.rs"]
mod method;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    method::check(input);
});
