//! `lifeform dma dis`.

use crate::support::{Sandbox, TUSK, assert_has};

#[test]
fn a_built_chain_lists_with_no_error_at_any_detail() {
    let sandbox = Sandbox::new();
    sandbox.write("tusk.form", TUSK);
    sandbox.run("dma build tusk.form -o tusk.chain");
    let listed = |flags: &str| sandbox.run(&format!("dma dis tusk.chain {flags}"));
    let text = listed("");
    assert_has(&text, &["MPG ADDR=0x0", "FRAME_1 FBP=0 FBW=10 PSM=CT32", "as a GIFtag", "FINISH"]);
    assert_has(&text.to_lowercase(), &["xgkick"]);
    let lengths = ["--brief", "--rows 0", "", "--full"].map(|flags| listed(flags).len());
    assert!(lengths.is_sorted_by(|shorter, longer| shorter < longer), "{lengths:?}");
    sandbox.exits(2, "dma dis tusk.chain --brief --full");
}

#[test]
fn a_dump_with_errors_is_listed_and_fails() {
    let sandbox = Sandbox::new();
    let words = [0, 0, 0, 0, 0x2000_0000_u32, 16, 0x0800_0000, 0x1100_0000];
    sandbox.write("ram.bin", words.map(u32::to_le_bytes).concat());
    let (text, message) = sandbox.exits(1, "dma dis ram.bin --start 0x10 --tte");
    assert_has(
        &text,
        &["0x00000018    ^ error: no such command", "0x0000001c    FLUSH", "back here for ever"],
    );
    assert_has(&message, &["ram.bin has 2 errors"]);
}
