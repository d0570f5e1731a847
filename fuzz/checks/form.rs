//! The input is a Form Build script. After a form feed come the file that any `include` finds, then
//! the file that any `mesh` finds. One named `*.raw` is the numbers of an embedded mesh, which are
//! compressed and encoded here so that the fuzzer reaches them.

use std::sync::Arc;

use base64::Engine;
use lifeform_formbuild::{Diagnostics, Genome, Included, format, highlight, parse, parse_with_meshes};
use lifeform_horn::{Form, GrowOptions, Rib, count_ribs, grow};
use lifeform_meshes::Model;

const MOST_RIBS: u64 = 500;
const NAME: &str = "a.form";

pub(crate) fn check(input: &[u8]) -> bool {
    let mut parts = input.splitn(3, |&byte| byte == 0x0c);
    let [text, included, mesh] = [(); 3].map(|()| parts.next().unwrap_or_default());
    let [text, included] = [text, included].map(String::from_utf8_lossy);
    let read = |text: &str| {
        let mut include = |_: &str, name: &str| Ok(Included::new(format!("/{name}"), included.as_ref()));
        parse_with_meshes(NAME, text, &mut include, &mut |_, name| model(name, mesh))
    };

    let tokens = highlight(&text);
    assert!(tokens.is_sorted_by(|a, b| a.span.end <= b.span.start));
    assert!(tokens.iter().all(|token| text.get(token.span.range()).is_some()));
    let tidy = format(NAME, &text);
    if let Ok(tidy) = &tidy {
        assert_eq!(&sound(format(NAME, tidy), tidy), tidy, "formatting again changes it");
    }

    let grown = read(&text).and_then(|genome| Ok((grown(&genome)?, genome)));
    let (form, genome) = match grown {
        Ok(both) => both,
        Err(errors) => {
            let mut own = errors.iter().filter(|error| error.file() == NAME);
            assert!(own.all(|error| text.get(error.span().range()).is_some()), "{errors}");
            assert!(!errors.to_string().is_empty());
            return false;
        }
    };
    assert_eq!(form.ribs().len() as u64, count_ribs(&genome));
    assert!(form.ribs().iter().all(|rib| rib.matrix.is_finite()));
    assert!(genome.genes().iter().all(|gene| text.get(gene.span.range()).is_some()));

    let tidy = sound(tidy, &text);
    assert_same(read(&tidy), &tidy, &form);
    let alone = sound(genome.stand_alone(), &text);
    assert_same(parse(NAME, alone.text()), alone.text(), &form);
    true
}

fn grown(genome: &Genome) -> Result<Form, Diagnostics> {
    let mut options = GrowOptions::default();
    options.max_ribs = MOST_RIBS;
    grow(genome, &options)
}

#[track_caller]
fn sound<T>(result: Result<T, Diagnostics>, text: &str) -> T {
    result.unwrap_or_else(|errors| panic!("{errors}\nin\n{text}"))
}

#[track_caller]
fn assert_same(rewritten: Result<Genome, Diagnostics>, text: &str, form: &Form) {
    let other = sound(rewritten.and_then(|genome| grown(&genome)), text);
    // Writing included definitions in changes their numbers.
    let unnumbered = |mut rib: Rib| {
        rib.part = 0;
        rib
    };
    let [theirs, ours] = [&other, form].map(|form| form.ribs().iter().copied().map(unnumbered));
    assert!(theirs.eq(ours), "other ribs grow from\n{text}");
}

fn model(name: &str, bytes: &[u8]) -> Result<Arc<Model>, String> {
    let model = if name.ends_with(".raw") {
        let packed = [vec![1], miniz_oxide::deflate::compress_to_vec_zlib(bytes, 0)].concat();
        Model::unpack(&base64::engine::general_purpose::STANDARD.encode(packed))
    } else {
        Model::read(name, bytes, &mut |_| Err("there are no other files".into()))
    };
    model.map_err(|error| error.to_string())
}
