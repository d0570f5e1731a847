//! How a doubt travels through registers and flags, and which fields of a packet count as used.

use super::*;

/// Leaves vf01.y in doubt, and the rest of vf01, all of vf02, ACC and the flags certain.
const SET_UP: [&str; 9] = [
    "sub vf01,vf01,vf01|fcset 0",
    "add vf02,vf00,vf00|fsset 0",
    "adda acc,vf00,vf00|div q,vf00w,vf00w",
    "nop|esum p,vf00",
    "waitq",
    "waitp",
    "lq.y vf01,900(vi00)",
    "mtir vi02,vf01y",
    "iaddiu vi03,vi00,0x0f",
];
const BRANCH: [&str; 3] = ["nop", "ibne vi01,vi00,end", "nop"];
const X_OF_VF03: &str = "mtir vi01,vf03x";
const LAND: &str = "nop\n nop nop\n nop nop";

/// Whether the doubt in vf01.y and vi02 reaches vi01 through these rows.
#[track_caller]
fn reaches(rows: &[&str]) -> bool {
    let source = program(&[&SET_UP, rows, &BRANCH].concat());
    let findings = text(&run(&chain(&source, |codes| _ = codes.mscal(START)), Timing::default()).findings);
    assert!(findings.is_empty() || findings.starts_with("never-written: quadword 0x384.y"), "{findings}");
    !findings.is_empty()
}

#[test]
fn doubt_reaches_just_the_results_that_depend_on_it() {
    let pairs: [(&[&str], &[&str]); 18] = [
        (&["addy.x vf03,vf02,vf01y|nop", X_OF_VF03], &["add vf03,vf02,vf01|nop", X_OF_VF03]),
        (
            &["mulw.y vf03,vf01,vf00w|nop", "mtir vi01,vf03y"],
            &["mulx.y vf03,vf01,vf00x|nop", "mtir vi01,vf03y"],
        ),
        (
            &[
                "muly.x vf03,vf02,vf01y|nop",
                "mula.x acc,vf03,vf02|nop",
                "madd.x vf03,vf02,vf02|nop",
                X_OF_VF03,
            ],
            &["mula acc,vf01,vf02|nop", "madd vf03,vf02,vf02|nop", X_OF_VF03],
        ),
        (&["opmsub.xyz vf03,vf01,vf02|nop", X_OF_VF03], &["opmsub.xyz vf03,vf02,vf01|nop", X_OF_VF03]),
        (&["mr32 vf03,vf01", X_OF_VF03], &["move vf03,vf01", X_OF_VF03]),
        (
            &["addy.x vf03,vf02,vf01y|move vf01,vf02", X_OF_VF03],
            &["abs.x vf03,vf02|mr32 vf03,vf01", X_OF_VF03],
        ),
        (&["sq vf01,5(vi00)", "ilw.y vi01,5(vi00)"], &["sq vf01,5(vi00)", "ilw.z vi01,5(vi00)"]),
        (&["isw.x vi02,5(vi00)", "ilw.x vi01,5(vi00)"], &["isw.x vi03,5(vi00)", "ilw.x vi01,5(vi00)"]),
        (
            &["div q,vf02w,vf01y", LAND, LAND, "addq.x vf03,vf02,q|nop", X_OF_VF03],
            &["div q,vf02w,vf01y", LAND, "nop", "nop", "addq.x vf03,vf02,q|nop", X_OF_VF03],
        ),
        (
            &["eleng p,vf01", "waitp", "mfp.x vf03,p", X_OF_VF03],
            &["eleng p,vf01", "nop", "mfp.x vf03,p", X_OF_VF03],
        ),
        (&["rinit r,vf01y", "rnext.x vf03,r", X_OF_VF03], &["rinit r,vf01x", "rnext.x vf03,r", X_OF_VF03]),
        (
            &["clipw.xyz vf01,vf02w|nop", LAND, "fcand vi01,0x0c"],
            &["clipw.xyz vf01,vf02w|nop", LAND, "fcand vi01,0x33"],
        ),
        (
            &["clipw.xyz vf01,vf02w|nop", "clipw.xyz vf02,vf02w|nop", LAND, "fcget vi01"],
            &["clipw.xyz vf01,vf02w|nop", "nop", "nop", "fcget vi01"],
        ),
        (
            &["add vf00,vf01,vf02|iaddiu vi04,vi00,0x40", LAND, "fmand vi01,vi04"],
            &["add vf00,vf01,vf02|iaddiu vi04,vi00,0xb0", LAND, "fmand vi01,vi04"],
        ),
        (
            &["add vf00,vf01,vf02|nop", "add vf00,vf02,vf02|nop", LAND, "fsand vi01,0x40"],
            &["add vf00,vf01,vf02|nop", "add vf00,vf02,vf02|nop", LAND, "fsand vi01,0x3f"],
        ),
        (&["iand vi01,vi02,vi03"], &["iand vi01,vi02,vi00"]),
        (&["ior vi01,vi02,vi03"], &["iaddi vi03,vi00,-1", "ior vi01,vi02,vi03"]),
        (&["isub vi01,vi03,vi02"], &["isub vi01,vi02,vi02"]),
    ];
    for (carries, drops) in pairs {
        assert_eq!((reaches(carries), reaches(drops)), (true, false), "{carries:?}, {drops:?}");
    }
}

#[test]
fn an_address_in_doubt_is_a_finding_whatever_uses_it() {
    for row in ["lq vf05,0(vi02)", "sqi vf00,(vi02++)", "isw.x vi00,0(vi02)"] {
        assert!(reaches(&["iaddiu vi01,vi00,0", row]), "{row}");
    }
}

#[test]
fn registers_and_flags_are_undefined_until_written() {
    let cases = [
        ("vi07", "iaddiu vi07,vi00,1", &["iadd vi01,vi07,vi00"][..]),
        ("I", "loi 1.0", &["addi.x vf03,vf00,i|nop", X_OF_VF03]),
        ("ACC", "adda.x acc,vf00,vf00|nop", &["madd.x vf03,vf00,vf00|nop", X_OF_VF03]),
        ("the clip register", "fcset 0", &["clipw.xyz vf00,vf00w|nop", LAND, "fcand vi01,0xfff"]),
    ];
    for (name, cure, rows) in cases {
        assert_planted(FindingKind::NeverWritten, &[&format!("write {name} first")], |cured| {
            let source = program(&[&[if cured { cure } else { "nop" }], rows, &BRANCH].concat());
            chain(&source, |codes| _ = codes.mscal(START))
        });
    }
}

/// Whether it matters that `field` of quadword `place` in the packet is in doubt.
fn is_used(packet: &[Qword], place: usize, field: char) -> bool {
    let source = program(&[&format!("sq.{field} vf09,{place}(vi00)"), "xgkick vi00"]);
    let chain = chain(&source, |codes| _ = codes.unpack(at(0), packet).mscal(START));
    !run(&chain, Timing::default()).findings.is_empty()
}

#[test]
fn only_the_fields_that_are_drawn_with_are_used() {
    let with_prim = |prim: u32| {
        let mut tag = GifTag::packed(3, [Descriptor::St, Descriptor::Rgbaq, Descriptor::Xyz2]).to_qword();
        tag[1] |= 1 << 14 | prim << 15;
        [vec![tag], vec![[0; 4]; 9]].concat()
    };
    let (flat, gouraud, textured) = (with_prim(0x04), with_prim(0x0c), with_prim(0x1c));
    let mut skipped = gouraud.clone();
    skipped[9][3] = gs::ADC;
    for (name, packet, place, field, expected) in [
        ("descriptors", &flat, 0, 'z', true),
        ("descriptors beyond NREG", &flat, 0, 'w', false),
        ("first colour, flat", &flat, 2, 'x', false),
        ("last colour, flat", &flat, 8, 'x', true),
        ("first colour, Gouraud", &gouraud, 2, 'x', true),
        ("S, untextured", &gouraud, 1, 'x', false),
        ("S", &textured, 1, 'x', true),
        ("Q", &textured, 1, 'z', true),
        ("w of ST", &textured, 1, 'w', false),
        ("ADC before there is a triangle", &flat, 6, 'w', false),
        ("ADC", &flat, 9, 'w', true),
        ("position", &gouraud, 3, 'z', true),
        ("position of a triangle that ADC drops", &skipped, 3, 'z', false),
    ] {
        assert_eq!(is_used(packet, place, field), expected, "{name}");
    }
}
