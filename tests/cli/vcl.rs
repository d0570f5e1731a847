//! `lifeform vcl`. The `vcl` crate tests the flags themselves.

use crate::support::{Sandbox, assert_has};

#[test]
fn it_takes_sonys_flags_and_has_our_exit_statuses() {
    let folder = Sandbox::new();
    folder.write("map.h", "#define SLOT 321");
    folder.write("a.vcl", "--enter\n--endenter\nsq vf00, SLOT(vi00)\n--exit\n--endexit\n");
    folder.run("vcl -g+ -imacros map.h -oa.vsm a.vcl");
    folder.run("vu asm a.vsm -o a.bin");
    assert_has(&folder.run("vu dis a.bin"), &["321"]);
    assert_has(&folder.exits(1, "vcl missing.vcl").1, &["error: cannot read missing.vcl"]);
    folder.exits(2, "vcl -y a.vcl");
}
