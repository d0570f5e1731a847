//! Turns names into registers, through the scopes of `.hide` and `.show`.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use lifeform_vu::isa::Slot;

use super::fault::{Fault, Parsed};
use super::text::is_word_character;
use crate::diagnostic::Place;
use crate::register::{Class, Register, Registers};

const DEEPEST_SCOPE: usize = 100;

/// Each name in lower case, with the place of its first use.
type Table = HashMap<String, (Register, Rc<Place>)>;

#[derive(Default)]
pub(super) struct Names {
    pub(super) registers: Registers,
    outermost: Table,
    scopes: Vec<Scope>,
}

struct Scope {
    /// `hide` or `show`.
    kind: &'static str,
    listed: HashSet<String>,
    own: Table,
    place: Rc<Place>,
}

impl Names {
    /// A new name takes the class that is asked for.
    pub(super) fn register(&mut self, name: &str, class: Class, place: &Rc<Place>) -> Parsed<Register> {
        let (register, first_use) = match hardware(name)? {
            Some(register) => (register, None),
            None => {
                let key = name.to_ascii_lowercase();
                let (register, first_use) = match self.table(&key).get(&key) {
                    Some(known) => known.clone(),
                    None => self.add(name, key, class, place)?,
                };
                (register, Some(first_use))
            }
        };
        let found = self.registers.class(register);
        if found == class {
            return Ok(register);
        }
        let fault =
            Fault::new(format!("`{name}` is {} register, but {} one is needed", noun(found), noun(class)));
        Err(match first_use {
            Some(first) => fault.hint(format!("its first use, at {}:{}, made it so", first.file, first.line)),
            None => fault,
        })
    }

    pub(super) fn find(&mut self, name: &str) -> Option<Register> {
        let key = name.to_ascii_lowercase();
        self.table(&key).get(&key).map(|(register, _)| *register)
    }

    pub(super) fn open_scope(
        &mut self,
        kind: &'static str,
        listed: &[&str],
        place: &Rc<Place>,
    ) -> Parsed<()> {
        if self.scopes.len() == DEEPEST_SCOPE {
            return Err(Fault::new(format!("scopes nest more than {DEEPEST_SCOPE} deep")));
        }
        let keys = listed.iter().map(|name| name.to_ascii_lowercase()).collect();
        self.scopes.push(Scope { kind, listed: keys, own: Table::new(), place: place.clone() });
        listed.iter().try_for_each(|name| match hardware(name)? {
            Some(_) => Err(Fault::new(format!("`{name}` is a hardware register, which no scope can hide"))),
            None => check(name),
        })
    }

    pub(super) fn close_scope(&mut self, kind: &str) -> Parsed<()> {
        match self.scopes.pop() {
            Some(scope) if scope.kind == kind => Ok(()),
            Some(scope) => Err(Fault::new(format!("`.end{kind}` cannot close `.{}`", scope.kind))),
            None => Err(Fault::new(format!("`.end{kind}` has no `.{kind}`"))),
        }
    }

    pub(super) fn unclosed_scopes(&self) -> impl Iterator<Item = (&Place, Fault)> {
        self.scopes
            .iter()
            .map(|Scope { kind, place, .. }| (&**place, Fault::new(format!("`.{kind}` has no `.end{kind}`"))))
    }

    fn add(
        &mut self,
        name: &str,
        key: String,
        class: Class,
        place: &Rc<Place>,
    ) -> Parsed<(Register, Rc<Place>)> {
        check(name)?;
        if class == Class::Vector && matches!(key.as_str(), "acc" | "i" | "q") {
            return Err(Fault::new(format!("`{name}` cannot stand for a vector register here")));
        }
        let entry = (self.registers.add(name.into(), class), place.clone());
        self.table(&key).insert(key, entry.clone());
        Ok(entry)
    }

    /// The table of the innermost scope to which the name is local.
    fn table(&mut self, key: &str) -> &mut Table {
        let scope =
            self.scopes.iter_mut().rfind(|scope| scope.listed.contains(key) == (scope.kind == "hide"));
        scope.map_or(&mut self.outermost, |scope| &mut scope.own)
    }
}

/// The register, if the name is `vf` or `vi` and a number.
pub(super) fn hardware(name: &str) -> Parsed<Option<Register>> {
    let Some((file, digits)) = name.split_at_checked(2) else { return Ok(None) };
    let (count, register): (u8, fn(u8) -> Register) = match file.to_ascii_lowercase().as_str() {
        _ if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) => return Ok(None),
        "vf" => (Slot::VF_COUNT, Register::vf),
        "vi" => (Slot::VI_COUNT, Register::vi),
        _ => return Ok(None),
    };
    match digits.parse() {
        Ok(number) if number < count => Ok(Some(register(number))),
        _ => Err(Fault::new(format!("there is no `{name}`: the last is `{file}{}`", count - 1))),
    }
}

pub(super) fn noun(class: Class) -> &'static str {
    match class {
        Class::Vector => "a vector",
        Class::Integer => "an integer",
        Class::Special => "a special",
    }
}

fn check(name: &str) -> Parsed<()> {
    let is_valid = name.starts_with(is_word_character)
        && !name.starts_with(|first: char| first.is_ascii_digit())
        && name.chars().all(|character| is_word_character(character) || matches!(character, '[' | ']'))
        && name.matches('[').count() == name.matches(']').count();
    match name {
        _ if is_valid => Ok(()),
        "" => Err(Fault::new("a register is missing")),
        _ => Err(Fault::new(format!("expected a register, but found `{name}`"))),
    }
}
