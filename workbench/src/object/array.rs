//! C and Rust source.

use std::collections::BTreeSet;

use lifeform_vu::Program;

use super::{alignment, in_identifier};

pub(super) fn c(program: &Program, name: &str, storage: &str) -> String {
    let (count, alignment) = (words(program).len(), alignment(program));
    let mut text = format!("#include <stdint.h>\n\n/* {} */\n", summary(program));
    text +=
        &format!("{storage}const uint32_t {name}_code[{count}] __attribute__((aligned({alignment}))) = {{\n");
    text += &rows(program);
    text += "};\n";
    for (entry, at) in entries(program, name) {
        text += &format!("#define {entry} {at}\n");
    }
    text
}

pub(super) fn rust(program: &Program, name: &str) -> String {
    let (count, alignment) = (words(program).len(), alignment(program));
    let capitalised = |word: &str| word.split_at_checked(1).map(|(first, rest)| first.to_uppercase() + rest);
    let wrapper = name.split('_').filter_map(capitalised).collect::<String>() + "Code";
    let mut text = format!("/// Words that are aligned for the DMAC.\n#[repr(C, align({alignment}))]\n");
    text +=
        &format!("pub struct {wrapper}(pub [u32; {count}]);\n\n/// {}\n#[rustfmt::skip]\n", summary(program));
    text += &format!("pub static {}_CODE: {wrapper} = {wrapper}([\n", name.to_uppercase());
    text += &rows(program);
    text += "]);\n";
    for (entry, at) in entries(program, name) {
        text += &format!("\n/// An address in program memory, in pairs.\npub const {entry}: u16 = {at};\n");
    }
    text
}

fn summary(program: &Program) -> String {
    if program.is_packet() {
        return "A packet. Any addresses in it count from its first byte.".into();
    }
    "VU microcode, with the lower word of each pair first.".into()
}

fn words(program: &Program) -> &[[u8; 4]] {
    program.bytes().as_chunks().0
}

/// A quadword to a row.
fn rows(program: &Program) -> String {
    let row = |words: &[[u8; 4]]| {
        let words: Vec<_> =
            words.iter().map(|&word| format!("{:#010x},", u32::from_le_bytes(word))).collect();
        format!("    {}\n", words.join(" "))
    };
    words(program).chunks(4).map(row).collect()
}

/// A constant's name and value for each global label in the microcode.
fn entries(program: &Program, name: &str) -> Vec<(String, u16)> {
    let symbols = program.linkage().symbols.iter();
    let globals: BTreeSet<_> = symbols.filter(|it| it.is_global).map(|it| it.name.as_str()).collect();
    let mut taken = BTreeSet::new();
    let entry = |(label, at): (&str, lifeform_vu::PairAddress)| {
        let mut entry = format!("{name}_at_{}", label.replace(|c| !in_identifier(c), "_")).to_uppercase();
        // Labels may differ only in their case or their punctuation.
        while !taken.insert(entry.clone()) {
            entry.push('_');
        }
        (entry, at.get())
    };
    program.labels().filter(|(label, _)| globals.contains(label)).map(entry).collect()
}
