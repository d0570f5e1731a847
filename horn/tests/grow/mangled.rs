//! A damaged script gives either sound ribs or an error that points into it.

use lifeform_formbuild::{format, highlight, parse};
use lifeform_horn::{GrowOptions, count_ribs, grow};
use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng;

use crate::LOBSTER;

const SCRAPS: &str = "(|)|,|;|:=|=|/*|*/|#|\r|\n|-|.|0|9|e99|e-320|é|角|\u{2013}|\u{feff}|\u{301}| horn | tail | fin \
                      | chain (| ribs (0) | build (1e-300) | grow (1e30) | sphere (0) | start (-1e9) | () \
                      |+|*|/|^|[|]|\"| [fixed]| /* c */ | -1| web (2, 1, 1) | depth (3, 0.5) | jitter (1) | # c\n";

/// Uses every kind of word.
const POLYP: &str = "camera (35, 20); light (-40, 40, ivory); # Staging.
length := 12 [8 to 20]; ivory := colour (0.95, 0.9, 0.75);
leg (size, hook) := horn ribs (9 [fixed]) cube (size / 10) curl (size, -hook * 2 ^ 2, 0.2) head (twig)
    gradient (ivory, colour (0.6, 0.2, 0.1));
twig := chain (cone (1, 2) move (0, 1, 0), mirror (twig bend (30) grow (0.6))) depth (4, 0.3);
all := radial (leg (length -1, (40 + 1) / 2), 5) web (3, 0.05, 0.1) mottle (0.2)";

fn mangle(random: &mut ChaCha8Rng, scraps: &[&str]) -> String {
    let mut text = if random.random() { LOBSTER } else { POLYP }.to_owned();
    for _ in 0..random.random_range(1..=3) {
        let start = text.floor_char_boundary(random.random_range(0..=text.len()));
        let end = text.floor_char_boundary(start + random.random_range(0..12));
        let piece = text[start..end].to_owned();
        match random.random_range(0..10) {
            0 => text.truncate(start),
            1 | 2 => text.replace_range(start..end, ""),
            3 => text.insert_str(start, &piece),
            _ => text.insert_str(start, scraps.choose(random).unwrap()),
        }
    }
    text
}

#[test]
fn mangled_scripts_never_panic() {
    let scraps: Vec<_> = SCRAPS.split('|').collect();
    let mut random = ChaCha8Rng::seed_from_u64(1612);
    let mut options = GrowOptions::default();
    options.max_ribs = 20_000;
    let (mut grown, mut refused) = (0, 0);
    for _ in 0..3000 {
        let text = mangle(&mut random, &scraps);
        let tokens = highlight(&text);
        assert!(tokens.is_sorted_by(|a, b| a.span.end <= b.span.start), "{text}");
        let tidy = format("mangled.form", &text);
        if let Ok(tidy) = &tidy {
            assert_eq!(&format("tidy.form", tidy).unwrap(), tidy, "from {text}");
        }
        match parse("mangled.form", &text)
            .and_then(|genome| Ok((grow(&genome, &options)?, count_ribs(&genome))))
        {
            Ok((form, count)) => {
                assert_eq!(form.ribs().len() as u64, count, "{text}");
                assert!(form.ribs().iter().all(|rib| rib.matrix.is_finite()), "{text}");
                assert!(crate::ribs(&tidy.unwrap()) == form.ribs(), "{text}");
                grown += 1;
            }
            Err(errors) => {
                assert!(errors.iter().all(|error| text.get(error.span().range()).is_some()), "{text}");
                assert!(!errors.to_string().contains("cannot be read"), "the grammar must match {text}");
                refused += 1;
            }
        }
    }
    assert!(grown > 100 && refused > 100, "{grown} grown, {refused} refused");
}
