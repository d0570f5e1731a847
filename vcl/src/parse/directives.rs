//! The statements that start with a dot.

use lifeform_vu::CODE_PAIRS;
use lifeform_vu::isa::Slot;

use super::Parser;
use super::expression::constant;
use super::fault::{Fault, Parsed};
use super::names::{hardware, noun};
use super::raw::Kind;
use super::text::{self, expect_nothing};
use crate::register::{Class, Register};

/// What `.name N` and `.mpg` add to `N` for the labels that they export.
const NAME_SUFFIXES: [&str; 4] = ["_CodeStart", "_CodeEnd", "_DmaTag", "_DmaEnd"];

type Action = fn(&mut Parser) -> Parsed<()>;
type ActionOnText = fn(&mut Parser, &str) -> Parsed<()>;

const PLAIN_DIRECTIVES: [(&str, Action); 13] = [
    (".endhide", |parser| parser.names.close_scope("hide")),
    (".endraw", |parser| parser.close_raw_block(false)),
    (".endrawloop", |parser| parser.close_raw_block(true)),
    (".endshow", |parser| parser.names.close_scope("show")),
    (".endvsm", |parser| parser.close_raw_block(false)),
    (".endvsmloop", |parser| parser.close_raw_block(true)),
    (".init_vf_all", |parser| parser.fill_pool(Register::vf, Slot::VF_COUNT)),
    (".init_vi_all", |parser| parser.fill_pool(Register::vi, Slot::VI_COUNT)),
    (".noaligns", |parser| clear(&mut parser.source.options.aligns)),
    (".noebits", |parser| clear(&mut parser.source.options.sets_end_bits)),
    (".rawloop", |parser| parser.open_raw_block(Kind::Loop)),
    (".vsmloop", |parser| parser.open_raw_block(Kind::Loop)),
    (".vu", |_| Ok(())),
];

const DIRECTIVES_WITH_TEXT: [(&str, ActionOnText); 16] = [
    (".align", |_, text| constant(text).map(drop)),
    (".global", Parser::global),
    (".globl", Parser::global),
    (".hide", |parser, text| parser.names.open_scope("hide", &text::split_commas(text), &parser.place)),
    (".init_vf", |parser, text| parser.change_pool(text, Class::Vector, true)),
    (".init_vi", |parser, text| parser.change_pool(text, Class::Integer, true)),
    (".mpg", Parser::mpg),
    (".name", Parser::name),
    (".raw", Parser::vsm),
    (".rem_vf", |parser, text| parser.change_pool(text, Class::Vector, false)),
    (".rem_vi", |parser, text| parser.change_pool(text, Class::Integer, false)),
    (".show", |parser, text| parser.names.open_scope("show", &text::split_commas(text), &parser.place)),
    (".syntax", Parser::syntax),
    (".unique", Parser::unique),
    (".vsm", Parser::vsm),
    (".vu_work_area", Parser::work_area),
];

impl Parser {
    pub(super) fn directive(&mut self, word: &str, rest: &str) -> Parsed<()> {
        let is_it = |known: &str| word.eq_ignore_ascii_case(known);
        if let Some((_, action)) = PLAIN_DIRECTIVES.iter().find(|(known, _)| is_it(known)) {
            return action(self).and(expect_nothing(word, rest));
        }
        if let Some((_, action)) = DIRECTIVES_WITH_TEXT.iter().find(|(known, _)| is_it(known)) {
            return action(self, rest);
        }
        let fault = Fault::new(format!("unknown directive `{word}`"));
        if is_it(".equ") || is_it(".assign") {
            return Err(fault.hint(format!("the name comes first, as in `SIZE {word} 4`")));
        }
        let known = PLAIN_DIRECTIVES.map(|(known, _)| known).into_iter();
        Err(fault.suggest(word, known.chain(DIRECTIVES_WITH_TEXT.map(|(known, _)| known))))
    }

    /// Settles `.global` and `.name`, which may come in either order.
    pub(super) fn finish_exports(&mut self) {
        let exported: Vec<String> = self
            .source
            .name
            .iter()
            .flat_map(|name| NAME_SUFFIXES.map(|suffix| format!("{name}{suffix}")))
            .collect();
        for (label, place) in exported.iter().filter_map(|name| self.labels.find(name)) {
            self.faults.error(place, Fault::new(format!("the label `{label}` is one that `.name` defines")));
        }
        for (name, place) in self.globals.iter().filter(|(name, _)| !exported.contains(name)) {
            match self.labels.resolve(name) {
                Ok(label) => self.source.globals.push(label),
                Err(fault) => self.faults.error(place, fault),
            }
        }
        self.source.globals.sort();
        self.source.globals.dedup();
    }

    fn global(&mut self, text: &str) -> Parsed<()> {
        for name in text.split(',') {
            self.globals.push((text::symbol(name.trim())?.to_owned(), self.place.clone()));
        }
        Ok(())
    }

    fn name(&mut self, text: &str) -> Parsed<()> {
        let name = text::symbol(text)?;
        match self.source.name.get_or_insert_with(|| name.into()) {
            first if **first != *name => Err(Fault::new(format!("the program is already named `{first}`"))),
            _ => Ok(()),
        }
    }

    fn syntax(&mut self, text: &str) -> Parsed<()> {
        self.is_new_syntax = match text.to_ascii_lowercase().as_str() {
            "new" => true,
            "old" => false,
            _ => return Err(Fault::new("`.syntax` takes `new` or `old`")),
        };
        Ok(())
    }

    fn vsm(&mut self, text: &str) -> Parsed<()> {
        let reorders = text.eq_ignore_ascii_case("reorder");
        self.open_raw_block(if reorders { Kind::Reordered } else { Kind::Fixed })?;
        match reorders || text.is_empty() || text.eq_ignore_ascii_case("noreorder") {
            true => Ok(()),
            false => Err(Fault::new(format!("expected `reorder` or `noreorder`, but found `{text}`"))),
        }
    }

    fn mpg(&mut self, text: &str) -> Parsed<()> {
        let address = if text.is_empty() { 0 } else { constant(text)? };
        if !usize::try_from(address).is_ok_and(|address| address < CODE_PAIRS) {
            return Err(Fault::new(format!(
                "{address} is outside micro memory, which holds {CODE_PAIRS} pairs"
            )));
        }
        if address != 0 {
            self.warnings.push(Fault::new(format!(
                "the packet loads the code at 0, so the address {address} is ignored"
            )));
        }
        self.source.options.wraps_in_packet = true;
        Ok(())
    }

    /// Without a prefix, one is made from the name of the outermost file.
    fn unique(&mut self, text: &str) -> Parsed<()> {
        let prefix = &mut self.source.options.label_prefix;
        if !text.is_empty() {
            *prefix = text::symbol(text)?.to_owned();
        } else if prefix.is_empty() {
            let callers =
                std::iter::successors(Some(&self.place), |place| place.caller.as_ref().map(|by| &by.place));
            let file = &callers.last().unwrap_or(&self.place).file;
            let stem = std::path::Path::new(&**file).file_stem().unwrap_or_default().to_string_lossy();
            *prefix = format!("_{}_", stem.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_"));
        }
        Ok(())
    }

    fn work_area(&mut self, text: &str) -> Parsed<()> {
        let [_, address, size] = text::split_commas(text)[..] else {
            return Err(Fault::new("`.vu_work_area` takes a unit, an address and a size"));
        };
        constant(address).and(constant(size))?;
        self.warnings
            .push(Fault::new("`.vu_work_area` is ignored, since registers are never spilled to memory"));
        Ok(())
    }

    fn fill_pool(&mut self, register: fn(u8) -> Register, count: u8) -> Parsed<()> {
        self.pool.extend((1..count).map(register));
        Ok(())
    }

    /// The list holds registers and ranges such as `vf04-vf09`.
    fn change_pool(&mut self, list: &str, class: Class, adds: bool) -> Parsed<()> {
        for item in text::split_commas(list) {
            let (first, last) = item.split_once('-').unwrap_or((item, item));
            let (first, last) =
                (self.hardware_of(first.trim(), class)?, self.hardware_of(last.trim(), class)?);
            if first > last {
                return Err(Fault::new(format!("the range `{item}` runs backwards")));
            }
            for register in (first.0..=last.0).map(Register).filter(|register| !register.is_constant()) {
                if adds {
                    self.pool.insert(register);
                } else {
                    self.pool.remove(&register);
                }
            }
        }
        Ok(())
    }

    pub(super) fn hardware_of(&self, name: &str, class: Class) -> Parsed<Register> {
        let register = hardware(name)?.filter(|&register| self.names.registers.class(register) == class);
        register.ok_or_else(|| {
            Fault::new(format!("expected {} hardware register, but found `{name}`", noun(class)))
        })
    }
}

fn clear(option: &mut bool) -> Parsed<()> {
    *option = false;
    Ok(())
}
