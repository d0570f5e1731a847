#![no_main]

#[path = "../checks/chain.rs"]
mod chain;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    chain::check(input);
});
