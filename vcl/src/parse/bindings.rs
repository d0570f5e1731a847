//! The blocks of `--enter` and `--exit`, and the `in_` and `out_` lines in them.

use std::rc::Rc;

use lifeform_vu::isa::FieldMask;

use super::Parser;
use super::fault::{Fault, Parsed};
use super::text::expect_nothing;
use super::vector::{Vector, mask};
use crate::diagnostic::Place;
use crate::register::{ALL_LANES, Class, Register, SCALAR};
use crate::source::{Binding, Statement};

const SPECIALS: [(&str, &[Register]); 8] = [
    ("acc", &[Register::ACC]),
    ("i", &[Register::I]),
    ("q", &[Register::Q]),
    ("p", &[Register::P]),
    ("r", &[Register::R]),
    ("clip", &[Register::CLIP]),
    ("mac", &[Register::MAC]),
    ("status", &[Register::MAC, Register::DIVIDER_FLAGS, Register::STICKY]),
];

pub(super) enum Boundary {
    Enter,
    Exit(Option<String>),
}

pub(super) struct OpenBoundary {
    boundary: Boundary,
    bindings: Vec<Binding>,
    place: Rc<Place>,
}

impl Boundary {
    fn name(&self) -> &'static str {
        if matches!(self, Self::Enter) { "enter" } else { "exit" }
    }
}

/// `in_` or `out_`, and the rest of the word, in lower case.
pub(super) fn split_binding(word: &str) -> Option<(&'static str, String)> {
    let word = word.to_ascii_lowercase();
    ["in_", "out_"]
        .into_iter()
        .find_map(|direction| Some((direction, word.strip_prefix(direction)?.to_owned())))
}

impl Parser {
    pub(super) fn open_boundary(&mut self, boundary: Boundary) -> Parsed<()> {
        self.abandon_boundary();
        self.has_entry |= matches!(boundary, Boundary::Enter);
        self.boundary = Some(OpenBoundary { boundary, bindings: Vec::new(), place: self.place.clone() });
        Ok(())
    }

    pub(super) fn close_boundary(&mut self, name: &str) -> Parsed<()> {
        let open = self.boundary.take().filter(|open| open.boundary.name() == name);
        let OpenBoundary { boundary, bindings, place } =
            open.ok_or_else(|| Fault::new(format!("`--end{name}` has no `--{name}`")))?;
        self.place = place;
        self.emit(match boundary {
            Boundary::Enter => Statement::Enter(bindings),
            Boundary::Exit(text) => Statement::Exit(bindings, text),
        })
    }

    /// Reports a block that is still open where other statements start, and forgets it.
    pub(super) fn abandon_boundary(&mut self) {
        if let Some(OpenBoundary { boundary, place, .. }) = self.boundary.take() {
            let fault = Fault::new(format!("`--{0}` has no `--end{0}`", boundary.name()));
            self.faults.error(&place, fault.hint("only `in_` or `out_` lines may stand between the two"));
        }
    }

    pub(super) fn binding(&mut self, direction: &str, word: &str, rest: &str) -> Parsed<()> {
        let (kind, letters) =
            word.split_once('.').map_or((word, None), |(kind, letters)| (kind, Some(letters)));
        let fields = letters.map(mask).transpose()?;
        let rest: String = rest.split_whitespace().collect();
        let special = SPECIALS.iter().find(|(name, _)| kind.strip_prefix("hw_") == Some(name));
        let bindings = match (kind, special) {
            ("vf", _) => vec![self.bind(&rest, Class::Vector, fields)?],
            ("vi", _) => vec![self.bind(&rest, Class::Integer, None)?],
            (_, Some(&(name, registers))) => {
                if !rest.eq_ignore_ascii_case(name) {
                    expect_nothing(&format!("{direction}{kind}"), &rest)?;
                }
                let lanes = if name == "acc" { lanes_of(fields) } else { SCALAR };
                registers.iter().map(|&hardware| Binding { name: hardware, hardware, lanes }).collect()
            }
            _ => return Err(unknown(direction, kind)),
        };
        if fields.is_some() && !matches!(kind, "vf" | "hw_acc") {
            return Err(Fault::new(format!("`{direction}{kind}` takes no mask")));
        }
        bindings.into_iter().try_for_each(|binding| self.add_binding(direction, binding))
    }

    /// Reads `name(vf05)` or `vf05`.
    fn bind(&mut self, text: &str, class: Class, mut fields: Option<FieldMask>) -> Parsed<Binding> {
        let (mut name, fixed) =
            text.strip_suffix(')').and_then(|open| open.split_once('(')).unwrap_or((text, text));
        let example = if class == Class::Vector { "vf05" } else { "vi05" };
        let hardware = (self.hardware_of(fixed, class))
            .map_err(|fault| fault.hint(format!("write `name({example})` or `{example}`")))?;
        if class == Class::Vector {
            let vector = Vector::parse(name, self.is_new_syntax)?;
            match fields {
                Some(fields) => vector.expect(fields)?,
                None if vector.may_be_one_word => self.warnings.push(vector.trap()),
                None => {}
            }
            (name, fields) = (vector.name, fields.or(vector.fields));
        }
        let register = self.register(name, class)?;
        if hardware.is_constant() {
            return Err(Fault::new(format!("`{fixed}` is a constant, and carries no value in or out")));
        }
        if !register.is_named() && register != hardware {
            return Err(Fault::new(format!(
                "`{name}` is a hardware register, so it cannot be held in `{fixed}`"
            )));
        }
        Ok(Binding {
            name: register,
            hardware,
            lanes: if class == Class::Vector { lanes_of(fields) } else { SCALAR },
        })
    }

    fn add_binding(&mut self, direction: &str, binding: Binding) -> Parsed<()> {
        let is_input = direction == "in_";
        let block = if is_input { "enter" } else { "exit" };
        let open = self.boundary.as_mut().filter(|open| open.boundary.name() == block).ok_or_else(|| {
            Fault::new(format!("an `{direction}` line must stand between `--{block}` and `--end{block}`"))
        })?;
        let is_same = |other: &Binding| other.name == binding.name && other.hardware == binding.hardware;
        let clash = open
            .bindings
            .iter()
            .filter(|other| other.lanes & binding.lanes != 0 && !is_same(other))
            .find_map(|other| {
                let shares_name = is_input && other.name == binding.name;
                (other.hardware == binding.hardware)
                    .then_some(other.hardware)
                    .or(shares_name.then_some(other.name))
            });
        if let Some(register) = clash {
            return Err(Fault::new(format!("`{}` is bound twice", self.names.registers.name(register))));
        }
        match open.bindings.iter_mut().find(|other| is_same(other)) {
            Some(earlier) => earlier.lanes |= binding.lanes,
            None => open.bindings.push(binding),
        }
        Ok(())
    }
}

fn lanes_of(fields: Option<FieldMask>) -> u8 {
    fields.map_or(ALL_LANES, |fields| fields.bits() as u8)
}

fn unknown(direction: &str, kind: &str) -> Fault {
    let word = format!("{direction}{kind}");
    let specials = SPECIALS.iter().map(|(name, _)| format!("{direction}hw_{name}"));
    let known = specials.chain(["vf", "vi"].map(|file| format!("{direction}{file}")));
    Fault::new(format!("unknown instruction or macro `{word}`")).suggest(&word, known)
}
