//! Parsed programs are compared by their encodings, which the assembler gives independently.

mod expressions;
mod instructions;
mod mangled;
mod raw_blocks;
mod statements;

use std::rc::Rc;

use lifeform_vu::isa::bits::split_pair;
use lifeform_vu::isa::{Operand, Slot};

use super::mnemonic::shape;
use crate::diagnostic::{CompileError, Diagnostic, Place};
use crate::macros::Line;
use crate::options::Options;
use crate::source::{Code, Form, Source, Statement, Value};

fn parse_text(text: &str) -> Result<(Source, Vec<Diagnostic>), CompileError> {
    let line = |(index, text): (usize, &str)| Line {
        text: text.to_owned(),
        place: Rc::new(Place { file: "t.vcl".into(), line: index + 1, text: text.into(), caller: None }),
    };
    super::parse(&text.lines().enumerate().map(line).collect::<Vec<_>>(), &Options::default())
}

/// The entry point comes last, so that the lines keep their numbers.
fn parse_body(body: &str) -> Result<(Source, Vec<Diagnostic>), CompileError> {
    parse_text(&format!("{body}\n--enter\n--endenter"))
}

fn source(body: &str) -> Source {
    parse_body(body).unwrap_or_else(|error| panic!("{error}")).0
}

fn warnings(body: &str) -> Vec<String> {
    let warnings = parse_body(body).unwrap_or_else(|error| panic!("{error}")).1;
    warnings.into_iter().map(|warning| warning.cause).collect()
}

/// Each body must give exactly one error, which holds the text beside it.
fn assert_refused(cases: &[(&str, &str)]) {
    for (body, expected) in cases {
        let Err(error) = parse_body(body) else { panic!("accepted: {body}") };
        assert!(error.diagnostics().len() == 1 && error.to_string().contains(expected), "{body}\n{error}");
    }
}

fn codes(body: &str) -> Vec<Code> {
    let code = |(statement, _)| if let Statement::Code(code) = statement { Some(code) } else { None };
    source(body).statements.into_iter().filter_map(code).collect()
}

fn value(body: &str) -> Value {
    codes(body).remove(0).value
}

/// The whole word, with names numbered from 1 in the order of their first use.
fn encode(code: &Code) -> u32 {
    let mut word = code.word;
    for slot in [Slot::T, Slot::S, Slot::D] {
        let register = code.registers[slot as usize];
        let first_named = crate::register::Register::FIRST_NAMED as u32;
        word |= slot.register().place(if register.is_named() {
            register.0 - first_named + 1
        } else {
            register.number()
        });
    }
    let field = shape(code.form).2.iter().copied().find_map(Operand::immediate);
    match (field, &code.value) {
        (Some(field), &Value::Number(number)) => word | field.encode(number.into()).expect("it fits"),
        _ => word,
    }
}

/// The last instruction of `body` must have the word that the assembler gives `assembly`.
fn assert_encodes_as(body: &str, assembly: &str) {
    let code = codes(body).pop().unwrap();
    let is_upper = matches!(code.form, Form::Upper(_));
    let row = if is_upper { format!("{assembly} nop") } else { format!("nop {assembly}") };
    let program =
        lifeform_vu::assemble(&format!("{row}\nnext: nop nop")).unwrap_or_else(|error| panic!("{error}"));
    let (upper, lower) = split_pair(program.pairs()[0]);
    assert_eq!(encode(&code), if is_upper { upper } else { lower }, "{body}");
}
