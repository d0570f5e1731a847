#![no_main]

#[path = "../checks/history.rs"]
mod history;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    history::check(input);
});
