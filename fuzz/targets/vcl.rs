#![no_main]

#[path = "../checks/vcl.rs"]
mod vcl;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    vcl::check(input);
});
