//! The output, assembled, and the numbers that only the assembler knows.

use std::collections::HashMap;
use std::fmt::Write;
use std::rc::Rc;

use lifeform_vu::{CODE_PAIRS, PairAddress, assemble};

use super::VerifyError;
use crate::Options;
use crate::diagnostic::Place;
use crate::source::{Source, Statement, Value};

pub(super) struct Listing {
    pub(super) assembled: lifeform_vu::Program,
    labels: HashMap<String, PairAddress>,
    prefix: String,
    globals: Vec<Rc<str>>,
    /// The value of each expression that the source leaves to the assembler.
    expressions: HashMap<Rc<str>, i64>,
}

impl Listing {
    pub(super) fn assemble(
        vsm: &str,
        source: &Source,
        options: &Options,
        symbols: &[(String, i64)],
    ) -> Result<Self, VerifyError> {
        check_runnable(source, options)?;
        let definitions = define(symbols)?;
        let mut text = format!("{definitions}{vsm}\n");
        let texts = expressions_of(source);
        for (number, (expression, _)) in texts.iter().enumerate() {
            let _ = writeln!(text, ".equ __verify{number}, {expression}");
        }
        let assembled = assemble(&text).map_err(|error| {
            let unknown = texts
                .iter()
                .find(|(expression, _)| assemble(&format!("{definitions}.word {expression}")).is_err());
            VerifyError::CannotRun(match unknown {
                Some((expression, place)) => unknown_value(expression, place),
                None => format!("the output does not assemble:\n{error}"),
            })
        })?;
        let mut expressions = HashMap::new();
        for (number, (expression, place)) in texts.into_iter().enumerate() {
            let value = assembled.symbol(&format!("__verify{number}"));
            let value = value.ok_or_else(|| VerifyError::CannotRun(unknown_value(expression, place)))?;
            expressions.insert(expression.clone(), value);
        }
        Ok(Self {
            labels: assembled.labels().map(|(label, at)| (label.to_owned(), at)).collect(),
            assembled,
            prefix: options.label_prefix.clone(),
            globals: source.globals.clone(),
            expressions,
        })
    }

    /// Where a label of the source stands in the output, unless it was dropped.
    pub(super) fn address(&self, label: &str) -> Option<PairAddress> {
        let is_global = self.globals.iter().any(|global| global.eq_ignore_ascii_case(label));
        let prefix = if is_global { "" } else { &self.prefix };
        self.labels.get(&format!("{prefix}{label}")).copied()
    }

    pub(super) fn entry(&self, number: usize) -> Result<PairAddress, VerifyError> {
        let label = format!("__enter{number}");
        self.address(&label).ok_or_else(|| {
            VerifyError::CannotRun(format!("the output has no label `{}{label}`", self.prefix))
        })
    }

    /// An instruction's immediate, or the bits that `loi` loads.
    pub(super) fn value(&self, value: &Value) -> i64 {
        match value {
            Value::Number(number) => (*number).into(),
            // Only code that never runs can name a label that was dropped.
            Value::Label(label) => self.address(label).map_or(CODE_PAIRS, PairAddress::index) as i64,
            Value::Text(text, extra) => self.expressions[text].saturating_add((*extra).into()),
        }
    }
}

fn check_runnable(source: &Source, options: &Options) -> Result<(), VerifyError> {
    let replaced_exit = source.statements.iter().find(|(it, _)| matches!(it, Statement::Exit(_, Some(_))));
    let cause = if options.keeps_names {
        "with -s the output has names in place of registers, so it cannot run; leave -s out".to_owned()
    } else if !options.sets_end_bits {
        "with -e the output has no E bits, so it never stops; leave -e out".to_owned()
    } else if let Some((_, place)) = replaced_exit {
        let cause = place.diagnostic("`--exitm` sets no E bit, so the output does not stop here");
        cause.with_hint("verify it with `--exit`").to_string()
    } else {
        return Ok(());
    };
    Err(VerifyError::CannotRun(cause))
}

fn define(symbols: &[(String, i64)]) -> Result<String, VerifyError> {
    let is_name = |name: &str| {
        name.starts_with(|first: char| !first.is_ascii_digit())
            && name.chars().all(|it| it.is_ascii_alphanumeric() || "_.$".contains(it))
    };
    let define = |(name, value): &(String, i64)| match is_name(name) {
        true => Ok(format!(".equ {name}, {value}\n")),
        false => Err(VerifyError::CannotRun(format!("{name:?} cannot name a symbol"))),
    };
    symbols.iter().map(define).collect()
}

fn expressions_of(source: &Source) -> Vec<(&Rc<str>, &Place)> {
    let mut found = Vec::new();
    for (statement, place) in &source.statements {
        for code in super::row::codes_of(statement) {
            if let Value::Text(text, _) = &code.value {
                found.push((text, &**place));
            }
        }
    }
    found
}

fn unknown_value(expression: &str, place: &Place) -> String {
    let cause = place.diagnostic(format!("the value of `{expression}` is not known"));
    cause.with_hint("define its symbols, in the source or with --define-symbol").to_string()
}
