//! Fits an expression into an instruction's immediate or offset.

use lifeform_vu::isa::Immediate;

use super::Parser;
use super::expression::Expression;
use super::fault::{Fault, Parsed};
use super::mnemonic::{self, shape};
use super::names::hardware;
use super::term::Term;
use crate::source::{Code, Form, Value};

impl Parser {
    pub(super) fn immediate(&mut self, code: &mut Code, text: &str) -> Parsed<()> {
        let expression = Expression::parse(text)?;
        let is_iaddi = matches!(code.form, Form::Lower(row) if row.mnemonic == "iaddi");
        if let Some(label) = self.label_in(&expression)? {
            if is_iaddi {
                rewrite(code, "iaddiu");
            }
            if !matches!(code.form, Form::Lower(row) if row.mnemonic == "iaddiu") {
                return Err(Fault::new(format!("`{text}` is a label, whose address only `iaddiu` can take")));
            }
            code.value = label;
            return Ok(());
        }
        code.value = match expression.term {
            Term::Unknown(symbolic, number) => {
                if is_iaddi {
                    let fault = Fault::new(format!(
                        "`{text}` has no value yet, so it must fit the 5 bits of `iaddi`"
                    ));
                    self.warnings.push(fault.hint("`iaddiu` and `isubiu` take 15 bits"));
                }
                // The backend adds to the number, so it is kept well clear of overflow.
                let fitted = i32::try_from(number).ok().filter(|number| number.unsigned_abs() <= 1 << 24);
                Value::Text(
                    symbolic.into(),
                    fitted.ok_or_else(|| Fault::new(format!("{number} is too large")))?,
                )
            }
            term if is_iaddi => Value::Number(widen_iaddi(code, term.integer()?)?),
            term => Value::Number(self.cut_to_field(code, term.integer()?)),
        };
        Ok(())
    }

    /// The label, if the expression is one. Registers and arithmetic on labels are refused.
    fn label_in(&mut self, expression: &Expression) -> Parsed<Option<Value>> {
        for &symbol in &expression.symbols {
            if let Some((label, _)) = self.labels.find(symbol) {
                return match &expression.term {
                    Term::Unknown(text, 0) if text == symbol => Ok(Some(Value::Label(label.clone()))),
                    _ => Err(Fault::new(format!(
                        "the label `{symbol}` must stand alone, since the code around it moves"
                    ))
                    .hint("a label alone is its address in pairs, as `jr` needs it")),
                };
            }
            if hardware(symbol)?.is_some() {
                return Err(Fault::new(format!("expected a number, but `{symbol}` is a register")));
            }
            if self
                .names
                .find(symbol)
                .is_some_and(|register| &**self.names.registers.name(register) == symbol)
            {
                let cause = format!("`{symbol}` names a register, but here it is a symbol for the assembler");
                self.warnings.push(Fault::new(cause));
            }
        }
        Ok(None)
    }

    /// Keeps the low bits, as the assembler does. Programs rely on that for masks.
    fn cut_to_field(&mut self, code: &Code, number: i64) -> i32 {
        let range = field(code).range();
        let (least, most) = (*range.start(), *range.end());
        let cut = least + number.wrapping_sub(least).rem_euclid(most - least + 1);
        if cut != number {
            self.warnings
                .push(Fault::new(format!("{number} is outside {least} to {most}, and is cut to {cut}")));
        }
        cut as i32
    }
}

fn field(code: &Code) -> Immediate {
    let field = shape(code.form).2.iter().find_map(|operand| operand.immediate());
    field.expect("only a row with an immediate has one read")
}

/// Turns an `iaddi` whose number is too large into `iaddiu` or `isubiu`, and gives the new number.
fn widen_iaddi(code: &mut Code, number: i64) -> Parsed<i32> {
    // Integer registers have 16 bits, so 0xffff is -1.
    let step = i16::try_from(number).or(u16::try_from(number).map(u16::cast_signed));
    let step = step.ok().filter(|&step| step != i16::MIN);
    let step = step.ok_or_else(|| Fault::new(format!("no one instruction can add {number}")))?;
    if field(code).range().contains(&step.into()) {
        return Ok(step.into());
    }
    rewrite(code, if step < 0 { "isubiu" } else { "iaddiu" });
    Ok(step.abs().into())
}

/// The registers stay in their slots.
fn rewrite(code: &mut Code, name: &str) {
    code.form = mnemonic::find(name).expect("it is in the table").0;
    code.word = shape(code.form).0;
}
