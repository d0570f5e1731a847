//! Reads a line as a command.

use lifeform_vu::{CODE_PAIRS, DATA_QWORDS, PairAddress, Program, QwordAddress, Vu};

use super::place::{Format, Place, Store};
use super::{DebugError, Point};

pub(super) enum Command {
    Step(u64),
    Back(u64),
    Continue,
    Reverse,
    Add(Point),
    Delete(Option<u32>),
    Points,
    Print(Vec<Place>, Option<Format>),
    Set(Place, Vec<u32>),
    Registers(Option<Format>),
    Pending,
    List(Option<PairAddress>),
    Kicks,
    Help,
    Quit,
}

/// What the names in a command refer to.
pub(super) struct Names<'a> {
    pub(super) program: &'a Program,
    pub(super) vu: &'a Vu,
}

type Parsed<T> = Result<T, DebugError>;

/// Name, short name, arguments and help.
const COMMANDS: [[&str; 4]; 17] = [
    ["step", "s", "[N]", "Issue one pair, or N"],
    ["back", "bs", "[N]", "Take back one pair, or N"],
    ["continue", "c", "", "Run to a breakpoint, a watchpoint or the end"],
    ["reverse", "rc", "", "Run backwards to a breakpoint, a watchpoint or the start"],
    ["restart", "", "", "Go back to the start"],
    ["break", "b", "PAIR [if viNN = N]", "Stop before a pair"],
    ["watch", "w", "PLACE", "Stop after a value changes"],
    ["points", "", "", "List the breakpoints and watchpoints"],
    ["delete", "d", "[N]", "Remove one of them, or all"],
    ["print", "p", "PLACE", "Show a value"],
    ["set", "", "PLACE = VALUE, ...", "Change a value"],
    ["registers", "r", "", "Show the registers that are not zero"],
    ["pending", "", "", "Show the Q, P and flags that have not landed"],
    ["list", "l", "[PAIR]", "Show the code"],
    ["kicks", "k", "", "Show the latest kicked packets"],
    ["help", "h", "", "Show this"],
    ["quit", "q", "", "Leave"],
];

pub(super) fn help() -> String {
    let line = |[name, short, arguments, help]: &[&str; 4]| {
        format!("{short:<4}{:<28}{help}\n", format!("{name} {arguments}"))
    };
    COMMANDS.iter().map(line).collect::<String>()
        + "\nPAIR is an address, a label (loop+2) or a source line (:40, main.vsm:40).\n\
           PLACE is a register (vf01, vf01.xy, vi03, acc, q, p, i, r, mac, status, clip) or memory\n\
           ([16], [vi03+2].w, [TABLE..TABLE+3]).\n\
           print and registers take a format: /f float, /i integer, /x hexadecimal, /4 /12 /15 fixed point.\n"
}

impl Command {
    /// A line that is blank or a comment is no command.
    pub(super) fn parse(line: &str, names: &Names<'_>) -> Parsed<Option<Self>> {
        let line = line.split(['#', ';']).next().unwrap_or_default().trim();
        if line.is_empty() {
            return Ok(None);
        }
        let (word, rest) = line.split_at(line.find([' ', '\t', '/']).unwrap_or(line.len()));
        let [name, _, arguments, _] = find(&word.to_ascii_lowercase())?;
        let (format, rest) =
            match rest.trim().strip_prefix('/').filter(|_| matches!(name, "print" | "registers")) {
                None => (None, rest.trim()),
                Some(rest) => {
                    let (format, rest) = rest.split_once(' ').unwrap_or((rest, ""));
                    let known = Format::named(format)
                        .ok_or_else(|| unknown(format, "a format: f, i, x, or a number of fraction bits"))?;
                    (Some(known), rest.trim())
                }
            };
        let usage = || DebugError(format!("write it as `{}`", format!("{name} {arguments}").trim_end()));
        if (arguments.is_empty() && !rest.is_empty()) || (arguments.starts_with('P') && rest.is_empty()) {
            return Err(usage());
        }
        let given = Some(rest).filter(|rest| !rest.is_empty());
        let count =
            || given.map(|text| text.parse::<u32>().map_err(|_| unknown(text, "a count"))).transpose();
        Ok(Some(match name {
            "step" => Self::Step(count()?.unwrap_or(1).into()),
            "back" => Self::Back(count()?.unwrap_or(1).into()),
            "continue" => Self::Continue,
            "reverse" => Self::Reverse,
            "restart" => Self::Back(u64::MAX),
            "break" => {
                let (at, condition) =
                    rest.split_once(" if ").map_or((rest, None), |(at, condition)| (at, Some(condition)));
                let condition = condition.map(|text| names.condition(text)?.ok_or_else(usage)).transpose()?;
                Self::Add(Point::Break { at: names.pair(at)?, condition })
            }
            "watch" => Self::Add(Point::Watch(names.place(rest)?)),
            "points" => Self::Points,
            "delete" => Self::Delete(count()?),
            "print" => Self::Print(names.places(rest)?, format),
            "set" => {
                let (place, values) = rest.split_once('=').ok_or_else(usage)?;
                names.assignment(names.place(place)?, values)?
            }
            "registers" => Self::Registers(format),
            "pending" => Self::Pending,
            "list" => Self::List(given.map(|text| names.pair(text)).transpose()?),
            "kicks" => Self::Kicks,
            "help" => Self::Help,
            _ => Self::Quit,
        }))
    }
}

fn find(word: &str) -> Parsed<[&'static str; 4]> {
    let found =
        COMMANDS.into_iter().find(|[name, short, ..]| !word.is_empty() && (word == *name || word == *short));
    found.ok_or_else(|| unknown(word, "a command; `help` lists them"))
}

fn unknown(text: &str, wanted: &str) -> DebugError {
    DebugError(format!("`{:.80}` is not {wanted}", text.trim()))
}

impl Names<'_> {
    fn pair(&self, text: &str) -> Parsed<PairAddress> {
        let Some((file, line)) = text.trim().rsplit_once(':') else {
            let at = u16::try_from(self.number(text)?).ok().filter(|&at| usize::from(at) < CODE_PAIRS);
            return at.map(PairAddress::new).ok_or_else(|| unknown(text, "in program memory, 0 to 2047"));
        };
        let line: usize = line.parse().map_err(|_| unknown(line, "a line number"))?;
        let lines = (0..CODE_PAIRS as u16)
            .map(PairAddress::new)
            .filter_map(|at| Some((self.program.source_line(at)?, at)));
        let at_or_after = lines.filter(|(source, _)| source.file.ends_with(file) && source.line >= line);
        let nearest = at_or_after.min_by_key(|(source, at)| (source.line, at.get()));
        nearest.map(|(_, at)| at).ok_or_else(|| DebugError(format!("no pair comes from {text} or after it")))
    }

    fn condition(&self, text: &str) -> Parsed<Option<(u8, u16)>> {
        let Some((name, value)) = text.split_once('=') else { return Ok(None) };
        let Some(Store::Vi(register)) = Store::register(name.trim()) else { return Ok(None) };
        Ok(Some((register, self.number(value.trim_start_matches('='))? as u16)))
    }

    fn place(&self, text: &str) -> Parsed<Place> {
        match self.places(text)?[..] {
            [place] => Ok(place),
            _ => Err(unknown(text, "one register or one quadword")),
        }
    }

    fn places(&self, text: &str) -> Parsed<Vec<Place>> {
        let text = text.trim();
        let (stores, letters): (Vec<Store>, _) =
            match text.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
                Some((inside, letters)) => {
                    let (first, last) = inside.split_once("..").unwrap_or((inside, inside));
                    let addresses = (self.number(first)?..=self.number(last)?).take(DATA_QWORDS);
                    (addresses.map(|at| Store::Memory(QwordAddress::new(at as u16))).collect(), letters)
                }
                None => {
                    let (name, letters) = text.split_at(text.find('.').unwrap_or(text.len()));
                    let store = Store::register(name)
                        .ok_or_else(|| unknown(name, "a register; memory is written as [16]"))?;
                    (vec![store], letters)
                }
            };
        let place = |store| match letters.strip_prefix('.') {
            None if letters.is_empty() => Some(Place::whole(store)),
            letters => Place::fields_of(store, letters?),
        };
        let places: Option<Vec<Place>> = stores.into_iter().map(place).collect();
        places
            .filter(|places| !places.is_empty())
            .ok_or_else(|| unknown(text, "a place, such as vf01.xy or [16..19]"))
    }

    /// A decimal number is a float wherever a float can go. Hexadecimal is raw bits.
    fn assignment(&self, place: Place, values: &str) -> Parsed<Command> {
        if matches!(place.store, Store::Vf(0) | Store::Vi(0)) {
            return Err(DebugError(format!("{place} is a constant")));
        }
        let word = |text: &str| match text.trim().parse::<f32>() {
            Ok(float) if float.is_finite() && !place.store.is_narrow() => Ok(float.to_bits()),
            _ => self.number(text).map(|number| number as u32),
        };
        let words = values.split(',').map(word).collect::<Parsed<Vec<u32>>>()?;
        if words.len() != 1 && words.len() != place.width() {
            return Err(DebugError(format!(
                "{place} takes one value or {}, not {}",
                place.width(),
                words.len()
            )));
        }
        Ok(Command::Set(place, words))
    }

    /// A sum of numbers, symbols and VI registers.
    fn number(&self, text: &str) -> Parsed<i64> {
        let term = |term: &str| {
            let (sign, term) = term.strip_prefix('-').map_or((1, term), |term| (-1, term.trim()));
            let value = match (term.strip_prefix("0x"), Store::register(term)) {
                (Some(digits), _) => i64::from_str_radix(digits, 16).ok(),
                (_, Some(Store::Vi(register))) => Some(self.vu.registers().vi[usize::from(register)].into()),
                _ => term
                    .parse()
                    .ok()
                    .or(self.program.label(term).map(|at| at.get().into()))
                    .or(self.program.symbol(term)),
            };
            value
                .map(|value| value.wrapping_mul(sign))
                .ok_or_else(|| unknown(term, "a number, a symbol or a VI register"))
        };
        let sum = text.trim().replace('-', "+-");
        sum.strip_prefix('+')
            .unwrap_or(&sum)
            .split('+')
            .try_fold(0, |sum: i64, text| Ok(sum.wrapping_add(term(text.trim())?)))
    }
}
