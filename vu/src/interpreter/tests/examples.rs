//! Worked examples, with the clock at which each pair issues.

use super::{Run, nops, run, run_on};
use crate::{Cycles, PairAddress};

#[test]
fn transform_project_store() {
    let matrix = [[2.0, 0.0, 0.0, 0.0], [0.0, 3.0, 0.0, 0.0], [0.0, 0.0, 1.0, 1.0], [10.0, 20.0, 30.0, 1.0]];
    let mut run = Run::new(&matrix, "nop[e] lq vf10,20(vi00) | nop iaddiu vi01,vi00,21");
    run.vu.data_mut()[20] = [1.0, 2.0, 3.0, 1.0].map(f32::to_bits);
    let run = run.finish();
    let fifth = PairAddress::new(5);
    let (issues_before, cycles_before) = (run.vu.issue_count(fifth), run.vu.cycles_at(fifth));
    let run = run
        .load(
            "mulax.xyzw  acc,vf01,vf10x     nop
             madday.xyzw acc,vf02,vf10y     nop
             maddaz.xyzw acc,vf03,vf10z     nop
             maddw.xyzw  vf11,vf04,vf10w    nop
             nop                            div q,vf00w,vf11w
             mulq.xyz    vf12,vf11,q        waitq
             ftoi4.xyz   vf13,vf12          nop
             nop[e]                         sq.xyz vf13,0(vi01)
             nop                            nop",
        )
        .finish();
    assert_eq!(run.issues, [0, 1, 2, 3, 7, 14, 18, 22, 23]);
    assert_eq!(run.issues.len() + run.stalls.len(), 24);
    // (12, 26, 33) ÷ 4, in sixteenths.
    assert_eq!(run.vu.data()[21], [48, 104, 132, 0]);
    assert_eq!(run.vu.issue_count(fifth) - issues_before, 1);
    assert_eq!(run.vu.cycles_at(fifth) - cycles_before, Cycles(7));
}

#[test]
fn hazards_are_per_field_and_stalls_age_the_flags() {
    let run = run("sub.x vf01,vf02,vf02  iaddiu vi02,vi00,0xff
                   abs.y vf03,vf01       fmand vi03,vi02
                   abs.x vf04,vf01       fmand vi04,vi02");
    assert_eq!(run.issues, [0, 1, 4]);
    assert_eq!([run.vi(3), run.vi(4)], [0, 0x0008]);
}

#[test]
fn loads_the_efu_and_the_divider() {
    let run = run_on(
        &[[f32::from_bits(3); 4], [9.0; 4], [0.0; 4], [0.5, 2.0, 3.0, 4.0]],
        "nop                 ilw.x vi01,0(vi00)
         nop                 lq.xyzw vf01,0(vi01)
         nop                 esin p,vf01x
         nop                 mfp.x vf02,p
         nop                 div q,vf01x,vf01y
         mulq.x vf03,vf01,q  div q,vf01z,vf01w
         nop                 waitp
         nop                 mfp.y vf02,p",
    );
    assert_eq!(run.issues, [0, 4, 8, 9, 10, 17, 36, 37]);
    assert_eq!([run.vf(2)[0], run.vf(3)[0]], [0.0, 0.125]);
    assert!((run.vf(2)[1] - 0.5_f32.sin()).abs() < 1e-6);
}

#[test]
fn stale_branch() {
    for (between_writes, before_branch, compared) in [(1, 0, 0), (3, 0, 5), (1, 1, 4)] {
        let writes = format!(
            "nop iaddiu vi01,vi00,5 | {} nop isubiu vi01,vi01,1 | {}",
            nops(between_writes),
            nops(before_branch)
        );
        assert_eq!(super::control::seen_by_branch(&writes), compared);
        assert_eq!(run(&writes).vi(1), 4);
    }
}
