//! Costs against figures worked by hand, and against what the interpreter measures.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Bound, Cost, Limit, Wait};
use crate::{PairAddress, Program, Step, Vu, assemble};

/// `|` starts a new line.
fn program(source: &str) -> Program {
    assemble(&format!("{source} | nop[e] nop | nop nop").replace('|', "\n")).unwrap()
}

fn cost(source: &str) -> Cost {
    Cost::of(&program(source))
}

fn addresses(path: &[PairAddress]) -> Vec<u16> {
    path.iter().map(|at| at.get()).collect()
}

/// The mean time between issues of the pair at `top`, over 60 turns once the loop has settled.
fn measure(program: &Program, top: PairAddress) -> f64 {
    let mut vu = Vu::default();
    vu.load(program.pairs());
    vu.start(PairAddress::new(0));
    let mut issues = Vec::new();
    for clock in 0..100_000 {
        let at = vu.pc();
        if matches!(vu.step().unwrap(), Step::Issued { .. }) && at == top {
            issues.push(clock);
        }
        if issues.len() > 80 {
            break;
        }
    }
    f64::from(issues[80] - issues[20]) / 60.0
}

#[test]
fn each_stall_names_its_cause() {
    let cost = cost(
        "top: nop lq vf10,0(vi01) | maddw vf11,vf04,vf10w nop | nop div q,vf00w,vf11w | mulq.xyz vf12,vf11,q waitq
         nop esum p,vf01 | nop waitp | nop ibne vi01,vi02,top | nop nop",
    );
    let [found] = &cost.loops[..] else { panic!("{cost:?}") };
    let stalls: Vec<_> =
        found.stalls.iter().map(|s| (s.at.get(), s.cycles, s.cause.get(), s.wait.clone())).collect();
    let register = |name: &str| Wait::Registers(name.into());
    assert_eq!(
        stalls,
        [
            (1, 3.0, 0, register("vf10.w")),
            (2, 3.0, 1, register("vf11.w")),
            (3, 6.0, 2, Wait::Divider),
            (5, 10.0, 4, Wait::Efu)
        ]
    );
    assert_eq!((found.cycles, found.bound), (30.0, Bound { upper: 2, lower: 4, divider: 7, efu: 11 }));
    assert_eq!((found.bound.cycles(), found.bound.limits(), cost.stalls.len()), (11, vec![Limit::Efu], 0));
}

#[test]
fn the_benchmark_loop_meets_its_bound() {
    let program = assemble(include_str!("../samples/light.vsm")).unwrap();
    let found = &Cost::of(&program).loops[0];
    assert_eq!((found.cycles, found.bound.cycles(), found.bound.limits()), (16.0, 16, vec![Limit::Upper]));
    assert_eq!(measure(&program, found.at), 16.0);
}

#[test]
fn turns_of_unequal_length_give_a_mean() {
    // Each pair reads what the third before it wrote, so three pairs take four cycles.
    let program =
        program("top: abs vf01,vf02 nop | abs vf02,vf03 nop | abs vf03,vf04 b top | abs vf04,vf01 nop");
    let found = &Cost::of(&program).loops[0];
    assert!((found.cycles - 16.0 / 3.0).abs() < 1e-9, "{found:?}");
    assert!((measure(&program, found.at) - 16.0 / 3.0).abs() < 1e-9);
}

#[test]
fn random_loops_cost_what_the_interpreter_measures() {
    let uppers = [
        "nop",
        "add.xy vfA,vfB,vfC",
        "mulw vfA,vfB,vfCw",
        "madda acc,vfA,vfB",
        "abs.z vfA,vfB",
        "mulq vfA,vfB,q",
    ];
    let lowers = [
        "nop",
        "nop",
        "lq.xw vfA,0(viB)",
        "sq vfA,0(viB)",
        "ilw.x viA,0(viB)",
        "iadd viA,viB,viC",
        "mr32.y vfA,vfB",
        "div q,vfAx,vfBw",
        "rsqrt q,vfAy,vfBz",
        "waitq",
        "esadd p,vfA",
        "waitp",
        "mfp.x vfA,p",
        "loi 1.0",
    ];
    let mut random = ChaCha8Rng::seed_from_u64(11);
    let mut below = |count: usize| random.next_u32() as usize % count;
    for _ in 0..300 {
        let length = 2 + below(10);
        let mut source = String::from("top:");
        for at in 0..length {
            for half in [
                uppers[below(uppers.len())],
                if at == length - 2 { "b top" } else { lowers[below(lowers.len())] },
            ] {
                let filled = ["A", "B", "C"]
                    .iter()
                    .fold(half.to_owned(), |text, name| text.replace(name, &below(5).to_string()));
                source += &format!(" {filled}");
            }
            source += "|";
        }
        let program = program(&source);
        let found = &Cost::of(&program).loops[0];
        assert!((found.cycles - measure(&program, found.at)).abs() < 1e-9, "{source}");
        assert!(found.bound.cycles() as f64 <= found.cycles, "{source}");
    }
}

#[test]
fn a_loop_with_a_branch_has_a_slowest_and_a_fastest_path() {
    let source = |value| {
        format!(
            "nop iaddiu vi01,vi00,{value} | top: abs vf01,vf02 nop | nop ibne vi01,vi00,aside | nop nop
             back: nop b top | nop nop | aside: abs vf03,vf01 nop | nop b back | nop nop"
        )
    };
    let cost = cost(&source(0));
    let [found] = &cost.loops[..] else { panic!("{cost:?}") };
    assert_eq!((found.paths, found.fastest_cycles, found.cycles), (2, 5.0, 9.0));
    assert_eq!(addresses(&found.path), [1, 2, 3, 6, 7, 8, 4, 5]);
    assert_eq!([0, 1].map(|value| measure(&program(&source(value)), found.at)), [5.0, 9.0]);
}

#[test]
fn only_a_way_round_makes_a_loop() {
    for source in [
        "nop b tail | nop nop | out: nop[e] nop | nop nop | tail: nop b out | nop nop",
        "main: nop xtop vi01 | nop[e] nop | nop nop | nop b main | nop nop",
        "nop b main | nop nop | sub: nop jr vi15 | nop nop | main: nop bal vi15,sub | nop nop | nop bal vi15,sub | nop nop",
        "top: nop ibne vi01,vi01,top | nop nop",
    ] {
        assert_eq!(cost(source).loops, [], "{source}");
    }
}

#[test]
fn nested_rotated_and_calling_loops() {
    let summary = |source| {
        let loops = cost(source).loops.into_iter();
        loops
            .map(|found| (addresses(&found.path), found.inner_loops, found.has_uncounted_call))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        summary(
            "outer: nop nop | inner: nop ibne vi01,vi00,inner | nop nop | nop ibne vi02,vi00,outer | nop nop"
        ),
        [(vec![0, 1, 2, 3, 4], 1, false), (vec![1, 2], 0, false)]
    );
    assert_eq!(
        summary("nop b test | nop nop | top: nop nop | test: nop ibne vi01,vi00,top | nop nop"),
        [(vec![2, 3, 4], 0, false)]
    );
    assert_eq!(
        summary("sub: nop jr vi15 | nop nop | top: nop bal vi15,sub | nop nop | nop b top | nop nop"),
        [(vec![2, 3, 0, 1, 4, 5], 0, false)]
    );
    assert_eq!(
        summary("top: nop jalr vi15,vi01 | nop nop | nop b top | nop nop"),
        [(vec![0, 1, 2, 3], 0, true)]
    );
}

#[test]
fn a_loop_with_very_many_paths_times_the_extremes() {
    let skips: String =
        (0..70).map(|n| format!("nop ibeq vi01,vi00,s{n} | nop nop | nop nop | s{n}: ")).collect();
    let found = &cost(&format!("top: {skips} nop b top | nop nop")).loops[0];
    assert_eq!((found.fastest_cycles, found.cycles, found.timed_every_path), (142.0, 212.0, false));
}

#[test]
fn sizes_and_stalls_outside_loops() {
    let cost = cost("nop b far | nop ilw.x vi01,0(vi00) | near: nop nop | far: nop iadd vi02,vi01,vi01");
    let sections: Vec<_> =
        cost.sections.iter().map(|section| (section.label.as_deref(), section.pairs)).collect();
    assert_eq!(sections, [(None, 2), (Some("near"), 1), (Some("far"), 3)]);
    let [stall] = &cost.stalls[..] else { panic!("{cost:?}") };
    assert_eq!((stall.at.get(), stall.cycles, stall.cause.get()), (3, 3.0, 1));
}

#[test]
fn builds_are_matched_by_label_and_then_by_order() {
    let build = |labels: &[&str]| {
        cost(
            &labels
                .iter()
                .map(|label| format!("{label}: nop ibne vi01,vi00,{label} | nop nop |"))
                .collect::<String>(),
        )
    };
    let names = |ours: &[&str], theirs: &[&str]| {
        let name =
            |found: Option<&super::Loop>| found.and_then(|found| found.label.clone()).unwrap_or_default();
        build(ours)
            .match_loops(&build(theirs))
            .into_iter()
            .map(|(a, b)| name(a) + "/" + &name(b))
            .collect::<Vec<_>>()
    };
    assert_eq!(names(&["one", "two"], &["two", "new"]), ["one/new", "two/two"]);
    assert_eq!(names(&["one"], &["two", "new"]), ["one/", "/two", "/new"]);
}

#[test]
fn any_tangle_of_branches_has_a_cost() {
    let mut random = ChaCha8Rng::seed_from_u64(5);
    for length in (0..200).chain([2048]) {
        let mut pair = |_| {
            let opcode = [0x20, 0x21, 0x24, 0x25, 0x28, 0x29, 0x29, 0x2d, 0, 0, 0, 0x7f]
                [random.next_u32() as usize % 12];
            let distance = (random.next_u32() % 24).wrapping_sub(12) & 0x7ff;
            0x2ff << 32 | u64::from(opcode << 25 | random.next_u32() & 0x3_1800 | distance)
        };
        let cost = Cost::of(&Program::from_pairs((0..length).map(&mut pair).collect()));
        for found in cost.loops {
            assert!(
                found.fastest_cycles <= found.cycles && found.path.len() as f64 <= found.cycles,
                "{found:?}"
            );
        }
    }
}
