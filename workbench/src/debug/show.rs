//! What the debugger prints about the machine.

use lifeform_vu::{PairAddress, PendingRegister, Program, Stall, Step, Vu, disassemble_pair};

use super::history::Machine;
use super::place::{Format, NAMED, Place, Store};

/// The quadwords of a kicked packet that are shown. `print` can show the rest.
const SHOWN_QWORDS: usize = 8;

pub(super) fn status(machine: &Machine, program: &Program) -> String {
    let Machine { vu, cycles, pairs, kick_count, .. } = machine;
    if !vu.is_running() {
        return format!("stopped after {cycles} cycles, {pairs} pairs and {kick_count} kicked packets\n");
    }
    let source = program.source_line(vu.pc()).map(|source| format!(", {}:{}", source.file, source.line));
    let place = address(program, vu.pc()) + &source.unwrap_or_default();
    let stale = vu.next_issue().stale_branch.map(|stale| {
        format!(
            "; the branch sees vi{:02} = {}, not {}",
            stale.register,
            stale.seen.cast_signed(),
            stale.current.cast_signed()
        )
    });
    format!(
        "cycle {cycles}, at {place}{}{}\n    {}\n",
        coming_stall(vu),
        stale.unwrap_or_default(),
        code(vu, program, vu.pc())
    )
}

/// A pair's number, with the label that it follows.
pub(super) fn address(program: &Program, at: PairAddress) -> String {
    match program.labels().filter(|(_, start)| start.get() <= at.get()).last() {
        None => at.get().to_string(),
        Some((label, start)) if start == at => format!("{} <{label}>", at.get()),
        Some((label, start)) => format!("{} <{label}+{}>", at.get(), at.get() - start.get()),
    }
}

pub(super) fn line(vu: &Vu, program: &Program, at: PairAddress, has_break: bool) -> String {
    let labels: String =
        program.labels().filter(|(_, start)| *start == at).map(|(label, _)| format!("{label}:\n")).collect();
    let is_next = vu.is_running() && vu.pc() == at;
    let (stop, next) = (if has_break { '*' } else { ' ' }, if is_next { '>' } else { ' ' });
    format!("{labels}{stop}{next}{:>5}  {}\n", at.get(), code(vu, program, at))
}

pub(super) fn registers(vu: &Vu, format: Option<Format>) -> String {
    let stores = (1..32).map(Store::Vf).chain((1..16).map(Store::Vi)).chain(NAMED.map(|(_, store)| store));
    let places = stores.map(Place::whole).filter(|place| place.read(vu) != [0; 4]);
    places.map(|place| place.show(vu, format) + "\n").collect()
}

pub(super) fn pending(vu: &Vu) -> String {
    let lines = vu.pending().into_iter().map(|pending| {
        let place = Place::whole(match pending.register {
            PendingRegister::Q => Store::Q,
            PendingRegister::P => Store::P,
            PendingRegister::Mac => Store::Mac,
            PendingRegister::Status => Store::Status,
            PendingRegister::Clip => Store::Clip,
        });
        format!(
            "{place} = {} in {}\n",
            place.values([pending.value, 0, 0, 0], None),
            cycles(pending.clocks.into())
        )
    });
    Some(lines.collect::<String>()).filter(|text| !text.is_empty()).unwrap_or("nothing is pending\n".into())
}

pub(super) fn kicks(machine: &Machine) -> String {
    let mut text = format!("{} kicked packets\n", machine.kick_count);
    for (cycle, kick) in &machine.latest_kicks {
        text += &format!("cycle {cycle}: {} quadwords from [{}]\n", kick.qwords.len(), kick.at.get());
        for (offset, [x, y, z, w]) in (0..).zip(kick.qwords.iter().take(SHOWN_QWORDS)) {
            text += &format!("  {:>4}  {x:08x} {y:08x} {z:08x} {w:08x}\n", kick.at.offset(offset).get());
        }
    }
    text
}

/// The source line if it is what the VU holds, and otherwise the disassembly.
fn code(vu: &Vu, program: &Program, at: PairAddress) -> String {
    let source = program.source_line(at).filter(|_| program.pairs().get(at.index()) == Some(&vu.pair(at)));
    source.map_or_else(|| disassemble_pair(vu.pair(at), at), |source| source.text.trim().into())
}

/// Tries the next pair on a copy, to see how long it waits.
fn coming_stall(vu: &Vu) -> String {
    let mut trial = vu.clone();
    let stalls: Vec<Stall> = std::iter::from_fn(|| match trial.step() {
        Ok(Step::Stalled(stall)) if stall != Stall::Kick => Some(stall),
        _ => None,
    })
    .collect();
    let cause = match stalls.last() {
        None => return String::new(),
        Some(Stall::Divider) => "the divider",
        Some(Stall::Efu) => "the EFU",
        Some(_) => "a register",
    };
    format!("; waits {} for {cause}", cycles(stalls.len()))
}

fn cycles(count: usize) -> String {
    format!("{count} cycle{}", if count == 1 { "" } else { "s" })
}
