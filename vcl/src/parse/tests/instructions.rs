use lifeform_vu::isa::table::{LOWER, UPPER};
use lifeform_vu::isa::{Addressing, Dest, Fields, Instruction};

use super::*;

/// The row in the assembler's spelling, which is also the old syntax.
fn spell<Op>(row: &Instruction<Op>, letter: char) -> String {
    let operand = |operand: &Operand| match *operand {
        Operand::Vf(slot, Fields::Selected | Fields::Broadcast, _) => {
            format!("vf{}{letter}", 17 + slot as u8)
        }
        Operand::Vf(slot, ..) => format!("vf{}", 17 + slot as u8),
        Operand::Vi(slot, _) => format!("vi{}", 9 + slot as u8),
        Operand::Vi01 => "vi01".into(),
        Operand::Named(resource, _) => resource.name().into(),
        Operand::Memory(_, Addressing::Offset, _) => "-7(vi05)".into(),
        Operand::Memory(_, Addressing::Plain, _) => "(vi05)".into(),
        Operand::Memory(_, Addressing::PostIncrement, _) => "(vi05++)".into(),
        Operand::Memory(_, Addressing::PreDecrement, _) => "(--vi05)".into(),
        Operand::Number(field) => field.range().end().to_string(),
        Operand::Target => "next".into(),
    };
    let broadcast = if row.broadcasts() { letter.to_string() } else { String::new() };
    let mask = match row.dest {
        Dest::Absent => String::new(),
        Dest::Any | Dest::One => format!(".{letter}"),
        Dest::Xyz => ".xyz".into(),
    };
    format!(
        "{}{broadcast}{mask} {}",
        row.mnemonic,
        row.operands.iter().map(operand).collect::<Vec<_>>().join(",")
    )
}

#[test]
fn every_row_has_the_assemblers_word() {
    for letter in ['x', 'y', 'z', 'w'] {
        let uppers = UPPER.iter().filter(|row| !row.operands.is_empty()).map(|row| spell(row, letter));
        let lowers = LOWER.iter().filter(|row| !row.operands.is_empty()).map(|row| spell(row, letter));
        for text in uppers.chain(lowers) {
            assert_encodes_as(&format!("{text}\nnext:"), &text);
            assert_encodes_as(&format!(".syntax new\n{}\nnext:", text.to_uppercase()), &text);
        }
    }
}

#[test]
fn old_syntax_takes_fields_in_every_spelling() {
    for (body, assembly) in [
        ("add.yx t,a,c", "add.xy vf1,vf2,vf3"),
        ("add txy,axy,cxy", "add.xy vf1,vf2,vf3"),
        ("add t.xy,a.xy,c[xy]", "add.xy vf1,vf2,vf3"),
        ("mulz t,a,c", "mulz vf1,vf2,vf3"),
        ("mulz t,T,tz", "mulz vf1,vf1,vf1"),
        ("mulw m[0],m[1],m[0][w]", "mulw vf1,vf2,vf1"),
        ("madday ACCxz,temp[1]12,temp[1]12y", "madday.xz acc,vf1,vf1"),
        ("div Q, vf0w, c.y", "div q,vf0w,vf1y"),
        ("clipw.xyz axyz,aw", "clipw.xyz vf1,vf1"),
        ("clipw a,a", "clipw.xyz vf1,vf1"),
        ("esadd.xyz p,a", "esadd p,vf1"),
        ("ilw next_index,3(next_index)w", "ilw.w vi1,3(vi1)"),
        ("lq vertex,3(vi00)", "lq.x vf1,3(vi0)"),
        ("sq t, (2+1) * 4 (i)", "sq vf1,12(vi2)"),
        ("lq b,(p)", "lq vf1,0(vi2)"),
    ] {
        assert_encodes_as(body, assembly);
    }
}

#[test]
fn new_syntax_infers_the_row_from_the_operands() {
    for (body, assembly) in [
        ("mul t,a,c[z]", "mulz vf1,vf2,vf3"),
        ("mul.xz acc,a,c", "mula.xz acc,vf1,vf2"),
        ("madd ACC,a,c[2][Y]", "madday acc,vf1,vf2"),
        ("mula acc,a,c[w]", "mulaw acc,vf1,vf2"),
        ("subx acc,a,c", "subax acc,vf1,vf2"),
        ("mini t,a,i", "minii vf1,vf2,i"),
        ("max t,a,a[x]", "maxx vf1,vf2,vf2"),
        ("msub acc,a,Q", "msubaq acc,vf1,q"),
        ("add vertex,verte,vertex", "add vf1,vf2,vf1"),
        ("mtir n,a[z]", "mtir vi1,vf2z"),
    ] {
        assert_encodes_as(&format!(".syntax new\n{body}"), assembly);
    }
}

#[test]
fn a_large_iaddi_is_rewritten() {
    for (number, assembly) in [
        ("-16", "iaddi vi1,vi2,-16"),
        ("16", "iaddiu vi1,vi2,16"),
        ("-100", "isubiu vi1,vi2,100"),
        ("0xff00", "isubiu vi1,vi2,256"),
    ] {
        assert_encodes_as(&format!("iaddi a,c,{number}"), assembly);
    }
    assert_refused(&[("iaddi a,c,0x8000", "no one instruction"), ("iaddi a,c,70000", "no one instruction")]);
}

#[test]
fn a_number_that_does_not_fit_is_cut_with_a_warning() {
    assert_eq!(value("iaddiu a,c,0x8001"), Value::Number(1));
    assert_eq!(value("lq t,1025(a)"), Value::Number(-1023));
    assert_eq!(warnings("iaddiu a,c,-2"), ["-2 is outside 0 to 32767, and is cut to 32766"]);
}

#[test]
fn a_name_that_ends_in_field_letters_is_warned_of_once() {
    assert_eq!(warnings("lq vertex,0(vi00)\nsq vertex,1(vi00)"), ["`vertex` is read as `verte.x`"]);
    for body in [
        "add txy,axy,cxy",
        "lq.x tx,0(a)",
        "lq t,0(a)\nlq tx,0(a)",
        "lq t.x,0(a)",
        "lq vf01x,0(a)",
        "lq xy,0(a)",
    ] {
        assert_eq!(warnings(body), [""; 0], "{body}");
    }
}

#[test]
fn missing_commas_are_supplied_with_warnings() {
    assert_encodes_as("lq line 2(vi00)", "lq vf1,2(vi0)");
    assert_encodes_as("iaddi a c -1 - 2", "iaddi vi1,vi2,-3");
    assert_eq!(warnings("add t, a c"), ["a comma is missing after `a`"]);
    assert_eq!(warnings("abs t, a c"), ["`a c` is read as `ac`"]);
    assert_refused(&[("iaddiu a, SIZE - 1", "takes 3 operands, not 2")]);
}

#[test]
fn tags_and_targets_follow_colons() {
    let codes = codes("One: sq t,0(a):Pool : heap\ntwo: jr a:ONE:two\niaddi a,vi00,oNe");
    assert_eq!(codes[0].tags, ["pool".into(), "heap".into()]);
    assert_eq!(codes[1].tags, ["One".into(), "two".into()]);
    assert_eq!(codes[2].value, Value::Label("One".into()));
}

#[test]
fn bad_instructions_are_explained() {
    assert_refused(&[
        ("mul t,a,cx", "names `x`, but the instruction uses `xyzw`"),
        ("mul t,a,c[x]", "as in `mulx`"),
        ("mul acc,a,c", "write `mula`"),
        ("mul t,a,q", "write `mulq`"),
        ("mulx t,a,cy", "names `y`, but the instruction uses `x`"),
        (".syntax new\nmul t,a[x],c", "only the third operand"),
        (".syntax new\nmul t.x,a,c", "old syntax"),
        (".syntax new\nmax acc,a,c", "cannot write `acc`"),
        (".syntax new\nmax t,a,q", "cannot take `q`"),
        ("mula t,a,c", "needs `acc`"),
        ("move q,a", "cannot stand for a vector"),
        ("xtop a\nabs t,A", "its first use, at t.vcl:1"),
        ("xtop vf01", "is a vector register"),
        ("abs vf32,a", "the last is `vf31`"),
        ("div q,a,cw", "must name one field"),
        ("fcand n,1", "needs `vi01`"),
        ("ilw n,0(a)", "exactly one field"),
        ("ilw.x n,0(a)y", "differs"),
        ("lq t,(a++)", "only `lqi`"),
        ("lqi t,1(a++)", "`(pointer++)`"),
        ("add.xx t,a,c", "not a mask"),
        ("iadd.x t,a,c", "takes no mask"),
        ("iadd t,a,1", "expected a register"),
        ("iaddiu t,a,vi01", "is a register"),
        ("iadd t,a,c:tag", "only loads"),
        ("top: iaddiu t,a,top+1", "must stand alone"),
        ("clip a,a", "did you mean `clipw`?"),
        ("add[E] t,a,c", "only the compiler may set"),
        ("nop", "outside a raw block"),
        ("waitq", "outside a raw block"),
    ]);
}
