//! Loops run at their bound, as measured on the emulator.

#[path = "random/dice.rs"]
mod dice;

use std::path::Path;

use dice::Dice;
use lifeform_vcl::{Compiled, Options, VerifyOptions, compile};
use lifeform_vu::{PairAddress, Vu, assemble};

const LOOPS: u64 = 120;
/// Longer than any prologue.
const SHORT_RUN: u32 = 40;
/// A multiple of every likely amount of unrolling.
const MORE_ITERATIONS: u32 = 840;

/// The steady state of a loop whose count is in `mem[1].x`, and whose pointer may be in `mem[0].x`.
fn cycles_per_iteration(compiled: &Compiled) -> f64 {
    let program = assemble(compiled.vsm()).unwrap();
    let clocks = |count: u32| {
        let mut vu = Vu::default();
        vu.load(program.pairs());
        (vu.data_mut()[0][0], vu.data_mut()[1][0]) = (16, count);
        vu.start(program.label("__enter0").unwrap_or(PairAddress::new(0)));
        let clocks = (0..10_000_000).find(|_| vu.step().is_ok() && !vu.is_running());
        f64::from(clocks.expect("the program should stop"))
    };
    (clocks(SHORT_RUN + MORE_ITERATIONS) - clocks(SHORT_RUN)) / f64::from(MORE_ITERATIONS)
}

/// A loop's body, in which every result is used and none outlives its iteration.
#[derive(Default)]
struct Body {
    text: String,
    upper: u32,
    lower: u32,
    divider: u32,
    efu: u32,
    values: u32,
    unread: Vec<String>,
}

impl Body {
    fn random(dice: &mut Dice) -> Self {
        let mut body = Self::default();
        for offset in 0..=dice.below(3) {
            body.lower += 1;
            body.define("lq", &format!("{offset}(from)"));
        }
        let kinds = dice.pick(&[6, 6, 8, 9]);
        for _ in 0..=dice.below(10) {
            let (first, second) = (body.read(dice), body.read(dice));
            body.upper += 1;
            match dice.below(kinds) {
                0..4 => body.define(dice.pick(&["add", "sub", "mul", "max"]), &format!("{first}, {second}")),
                4 => {
                    body.text += &format!("mul acc, k0, {first}[x]\nmadd acc, k1, {first}[y]\n");
                    body.upper += 2;
                    body.define("madd", &format!("{second}, {first}[z]"));
                }
                5 => {
                    body.unread.push(second);
                    body.define("ftoi4", &first);
                }
                6 | 7 => {
                    let (mnemonic, busy) = dice.pick(&[("div", 7), ("div", 7), ("rsqrt", 13)]);
                    body.text += &format!("{mnemonic} q, vf00[w], {first}[w]\n");
                    (body.lower, body.divider) = (body.lower + 1, body.divider + busy);
                    body.define("mul", &format!("{second}, q"));
                }
                _ => {
                    // The EFU is free one cycle before its result lands.
                    let (mnemonic, busy) = dice.pick(&[("esadd", 10), ("esum", 11), ("erleng", 23)]);
                    body.text += &format!("{mnemonic} p, {first}\nmfp.w length, p\n");
                    (body.lower, body.efu) = (body.lower + 2, body.efu + busy);
                    body.define("mul", &format!("{second}, length[w]"));
                }
            }
        }
        let stores = std::mem::take(&mut body.unread);
        for (offset, value) in stores.iter().enumerate() {
            body.text += &format!("sq {value}, {offset}(to)\n");
        }
        body.text +=
            &format!("iaddiu to, to, {}\niaddiu from, from, 1\nibne from, end, again\n", stores.len());
        body.lower += stores.len() as u32 + 3;
        body
    }

    fn define(&mut self, mnemonic: &str, operands: &str) {
        self.values += 1;
        self.text += &format!("{mnemonic} v{}, {operands}\n", self.values);
        self.unread.push(format!("v{}", self.values));
    }

    fn read(&mut self, dice: &mut Dice) -> String {
        match self.unread.pop_if(|_| dice.chance(75)) {
            Some(value) => value,
            None if dice.chance(50) => format!("k{}", dice.below(2)),
            None => format!("v{}", self.values - dice.below(self.values.min(3))),
        }
    }
}

#[test]
fn simple_loops_run_at_their_resource_bound() {
    let mut slow = Vec::new();
    for seed in 0..LOOPS {
        let body = Body::random(&mut Dice::new(seed));
        let bound = body.upper.max(body.lower).max(body.divider).max(body.efu);
        for hint in ["", "--LoopCS 8,2"] {
            let text = format!(
                ".syntax new\n.init_vf_all\n.init_vi_all\n--enter\n--endenter
                 ilw.x from, 0(vi00)\nilw.x end, 1(vi00)\nilw.y to, 1(vi00)\niaddiu to, to, 512
                 iadd end, end, from\nlq k0, 2(vi00)\nlq k1, 3(vi00)\nagain: {hint}\n{}--exit\n--endexit",
                body.text
            );
            let compiled =
                compile(&text, &Options::default()).unwrap_or_else(|error| panic!("{error}\n{text}"));
            let cycles = cycles_per_iteration(&compiled);
            if cycles > f64::from(bound) {
                println!("==== seed {seed}\n{text}\n{}", compiled.loops()[0]);
                slow.push(format!("seed {seed} {hint}: {cycles} cycles, with a bound of {bound}"));
            }
        }
    }
    assert!(slow.is_empty(), "{}", slow.join("\n"));
}

#[test]
fn the_loop_of_greens_article_takes_seven_cycles() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../shared/papers/green-procedural-rendering-on-ps2.txt");
    let Ok(article) = std::fs::read_to_string(&path) else {
        assert!(std::env::var_os("LIFEFORM_REQUIRE_SHARED").is_none(), "{} is missing", path.display());
        // Writing to the stream itself gets past the test harness's capture.
        let note = format!("SKIPPED: {} is missing\n", path.display());
        return std::io::Write::write_all(&mut std::io::stderr(), note.as_bytes()).unwrap();
    };
    let (start, end) = (article.find(".init_vf_all").unwrap(), article.find("--endexit").unwrap());
    let compiled = compile(&format!("{}--endexit", &article[start..end]), &Options::default()).unwrap();
    assert_eq!(compiled.warnings().iter().filter(|warning| warning.cause.contains("comma")).count(), 5);
    assert_eq!(cycles_per_iteration(&compiled), 7.0);
    assert_eq!(compiled.loops()[0].cycles, 7.0);
    let verification = compiled.verify(&VerifyOptions::default()).unwrap();
    assert!(verification.counted > 0 && verification.unreached_loops.is_empty(), "{verification}");
}

#[test]
fn both_copies_of_an_unswitched_loop_are_named_after_it() {
    let text = ".syntax new\n.init_vf_all\n.init_vi_all\n--enter\n--endenter
        ilw.x from, 0(vi00)\nilw.x end, 1(vi00)\nilw.y plain, 1(vi00)\nlq fixed, 2(vi00)
        again:\niblez plain, varied\nadd colour, fixed, fixed\nb store
        varied:\nlq colour, 0(from)
        store:\nsq colour, 512(from)\niaddiu from, from, 1\nibne from, end, again\n--exit\n--endexit";
    let compiled = compile(text, &Options::default()).unwrap();
    let labels: Vec<&str> = compiled.loops().iter().map(|it| it.label.as_str()).collect();
    assert_eq!(labels, ["again", "again__2"]);
}
