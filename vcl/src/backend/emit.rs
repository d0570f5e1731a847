//! Writes the `.vsm` text.

use std::fmt::Write;

use super::listing::Item;
use super::op::Op;
use super::spell::Spelling;
use crate::Options;
use crate::register::{Register, Registers};
use crate::source::Source;

const INDENT: &str = "        ";

pub(super) struct Emitter<'a> {
    pub(super) source: &'a Source,
    pub(super) options: &'a Options,
    pub(super) registers: &'a Registers,
    /// Each register's hardware register.
    pub(super) homes: &'a [Register],
}

impl Emitter<'_> {
    pub(super) fn vsm(&self, items: &[Item]) -> String {
        let Self { source, options, .. } = self;
        let mut lines: Vec<String> = source.verbatim.clone();
        let exported =
            |suffix: &str| source.name.iter().map(|name| format!("{name}_{suffix}")).collect::<Vec<_>>();
        let define = |suffix: &str| {
            exported(suffix).into_iter().map(|name| format!("{INDENT}.global {name}\n{name}:"))
        };
        let statements = |all: &[&str]| all.iter().map(|it| format!("{INDENT}{it}")).collect::<Vec<_>>();
        let align = statements(if options.aligns { &[".align 4"] } else { &[] });

        lines.extend(if options.wraps_in_packet { vec![] } else { statements(&[".vu"]) });
        lines.extend(align.clone());
        lines.extend(source.globals.iter().map(|label| format!("{INDENT}.global {label}")));
        if options.wraps_in_packet {
            lines.extend(define("DmaTag"));
            lines.extend(statements(&["DMAret *", "vifnop", "vifnop", "vifnop", "MPG 0,*"]));
        }
        lines.extend(define("CodeStart"));
        lines.extend(items.iter().map(|item| self.item(item, false)));
        lines.extend(align);
        lines.extend(define("CodeEnd"));
        if options.wraps_in_packet {
            lines.extend(statements(&[".EndMPG", ".EndDmaData"]));
            lines.extend(define("DmaEnd"));
        }
        lines.join("\n") + "\n"
    }

    /// The code alone, in a form that assembles whatever the options and the outside symbols.
    pub(super) fn bare_code(&self, items: &[Item]) -> String {
        let code = items.iter().filter(|item| !matches!(item, Item::Text(_)));
        code.map(|item| self.item(item, true) + "\n").collect()
    }

    pub(super) fn label(&self, label: &str) -> String {
        let is_global = self.source.globals.iter().any(|global| **global == *label);
        format!("{}{label}", if is_global { "" } else { &self.options.label_prefix })
    }

    fn item(&self, item: &Item, is_bare: bool) -> String {
        let (row, target, ends) = match item {
            Item::Label(label) => return format!("{}:", self.label(label)),
            Item::Text(text) => return format!("{INDENT}{text}"),
            Item::Pair { row, target, ends } => (row, target, ends),
        };
        let keeps_names = self.options.keeps_names && !is_bare;
        let register = |it: Register| {
            self.registers.name(if keeps_names { it } else { self.homes[it.index()] }).to_string()
        };
        let spelling = Spelling {
            register: &register,
            label: &|label| self.label(label),
            target: &self.label(target.as_deref().unwrap_or_default()),
            hides_symbols: is_bare,
        };
        let halves = [true, false].map(|is_upper| row.iter().find(|op| op.is_upper() == is_upper));
        let half = |op: Option<&Op>, flags: &str| {
            op.map_or_else(|| format!("nop{flags}"), |op| spelling.instruction(op, flags))
        };
        let (upper, lower) = (half(halves[0], if *ends { "[e]" } else { "" }), half(halves[1], ""));
        let comment = if is_bare { String::new() } else { self.comment(row, halves) };
        format!("{INDENT}{upper:<31} {lower:<29} {comment}").trim_end().to_owned()
    }

    /// The source's names for the registers of each half, and the pair's place in the source.
    fn comment(&self, row: &[Op], halves: [Option<&Op>; 2]) -> String {
        let names = |op: &Op| {
            let mut named: Vec<&str> = Vec::new();
            for touch in op.writes().iter().chain(&op.reads()).filter(|touch| touch.register.is_named()) {
                let name = &**self.registers.name(touch.register);
                named.extend(Some(name).filter(|name| !named.contains(name)));
            }
            named.join(",")
        };
        let Some(place) = halves.iter().flatten().next().map(|op| &op.place) else { return String::new() };
        let mut text = String::new();
        if row.iter().any(|op| !names(op).is_empty()) {
            let [upper, lower] = halves.map(|op| op.map(names).unwrap_or_default());
            text = format!("; {} ", format!("{upper} | {lower}").trim_matches([' ', '|']));
        }
        let _ = write!(text, "; @ {}:{}", place.file.replace(char::is_control, "?"), place.line);
        text
    }
}
