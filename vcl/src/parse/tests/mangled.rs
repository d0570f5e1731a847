use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

const PROGRAM: &str = "\
.init_vf vf01-vf20
.name Demo
--enter
in_vf.xyz m[0](vf21)
--endenter
top: --LoopCS 1,2
lq.xy txy, (K+1)*4(n):pool
iaddi n, n, -0x40
loi pow(2.5e-1, 0z40000000)
.hide t
.syntax new
madd acc, t, m[0][y]
.endhide
.vsm reorder
mulq t,t,q bal link,top
nop ilw k,(n)w
.endvsm
.vsmloop
again: 2..abs t,t ibne n,k,again
nop lqi t,(n++)
.endvsmloop
jr link:top
--exit
out_hw_acc
--endexit";

#[test]
fn mangled_text_never_panics_or_breaks_an_invariant() {
    let pieces: Vec<&str> = PROGRAM.split_inclusive(|character: char| !character.is_alphanumeric()).collect();
    let oddities =
        ["é", "\u{3000}", "\0", ":", "..", "[", "]", "(", ")", ",", "\n=", "\n", "9223372036854775807", "-"];
    let mut random = ChaCha8Rng::seed_from_u64(5);
    let mut accepted = 0;
    for _ in 0..5000 {
        let mut mangled = pieces.clone();
        for _ in 0..random.random_range(1..4) {
            let at = random.random_range(0..mangled.len());
            match random.random_range(0..3) {
                0 => mangled[at] = "",
                1 => mangled[at] = pieces[random.random_range(0..pieces.len())],
                _ => mangled.insert(at, oddities[random.random_range(0..oddities.len())]),
            }
        }
        if let Ok((source, _)) = parse_text(&mangled.concat()) {
            accepted += 1;
            check_codes(&source);
        }
    }
    assert!(accepted > 50, "only {accepted} were accepted");
}

fn check_codes(source: &Source) {
    let statements = || source.statements.iter().map(|(statement, _)| statement);
    let codes = statements().flat_map(|statement| match statement {
        Statement::Code(code) => vec![code],
        Statement::Raw(halves) => halves.iter().flatten().collect(),
        _ => Vec::new(),
    });
    for code in codes {
        // It panics if the number does not fit.
        encode(code);
        if let Value::Label(target) = &code.value {
            assert_eq!(
                statements().filter(|it| matches!(it, Statement::Label(label) if label == target)).count(),
                1
            );
        }
    }
}
