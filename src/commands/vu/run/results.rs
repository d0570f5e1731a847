//! What `vu run` prints.

use std::io::{self, Write};

use lifeform_vu::{Kick, Qword, Vu};
use lifeform_workbench::{spell_float, state_as_json};
use serde_json::{Value, json};

use super::Outcome;
use crate::output::grouped;

pub(super) fn to_json(vu: &Vu, outcome: &Outcome, rate: Option<u64>) -> Value {
    let kick = |kick: &Kick| {
        let qwords: Vec<_> =
            kick.qwords.iter().map(|qword| qword.map(|word| format!("{word:08x}"))).collect();
        json!({"at": kick.at.get(), "qwords": qwords})
    };
    let mut state = state_as_json(vu);
    state["cycles"] = outcome.cycles.into();
    state["pairs"] = outcome.pairs.into();
    state["stalls"] = outcome.stalls().into();
    state["kicks"] = outcome.kicks.iter().map(kick).collect();
    state["kicks_omitted"] = outcome.kicks_omitted.into();
    if let Some(rate) = rate {
        state["pairs_per_second"] = rate.into();
    }
    state
}

pub(super) fn write_text(
    out: &mut dyn Write,
    vu: &Vu,
    before: &[Qword],
    outcome: &Outcome,
    rate: Option<u64>,
) -> io::Result<()> {
    let [cycles, pairs, stalls] = [outcome.cycles, outcome.pairs, outcome.stalls()].map(grouped);
    writeln!(out, "{cycles} cycles: {pairs} pairs and {stalls} stalled")?;
    if let Some(rate) = rate {
        writeln!(out, "{} pairs a second on this host", grouped(rate))?;
    }

    let registers = vu.registers();
    writeln!(out, "\nRegisters that are not zero")?;
    let vf = registers.vf.iter().enumerate().skip(1).map(|(n, value)| (format!("vf{n:02}"), &value[..]));
    let scalars = [("q", [registers.q]), ("p", [registers.p]), ("i", [registers.i]), ("r", [registers.r])];
    // R's exponent is fixed, so its zero reads as 1.0.
    let scalars = scalars.iter().filter(|scalar| **scalar != ("r", [1_f32.to_bits()]));
    let named = scalars.map(|(name, value)| (name.to_string(), &value[..]));
    for (name, words) in vf.chain([("acc".into(), &registers.acc[..])]).chain(named) {
        if words.iter().any(|&word| word != 0) {
            write_words(out, &name, words)?;
        }
    }
    for (n, value) in registers.vi.iter().enumerate().filter(|&(_, &value)| value != 0) {
        writeln!(out, "  vi{n:02}  {value:04x}  {}", *value as i16)?;
    }
    writeln!(
        out,
        "\nFlags\n  mac {:04x}  status {:03x}  clip {:06x}",
        registers.mac, registers.status, registers.clip
    )?;

    let changed: Vec<_> = vu.data().iter().enumerate().filter(|&(at, qword)| *qword != before[at]).collect();
    if !changed.is_empty() {
        writeln!(out, "\nQuadwords that changed")?;
    }
    changed.into_iter().try_for_each(|(at, qword)| write_words(out, &at.to_string(), qword))?;

    for (number, kick) in (1..).zip(&outcome.kicks) {
        writeln!(out, "\nKick {number}")?;
        for (offset, qword) in (0..).zip(&kick.qwords) {
            write_words(out, &kick.at.offset(offset).get().to_string(), qword)?;
        }
    }
    if outcome.kicks_omitted > 0 {
        writeln!(out, "\nLater kicks that are not shown: {}", grouped(outcome.kicks_omitted))?;
    }
    Ok(())
}

fn write_words(out: &mut dyn Write, name: &str, words: &[u32]) -> io::Result<()> {
    let hex: Vec<_> = words.iter().map(|word| format!("{word:08x}")).collect();
    let floats: Vec<_> = words.iter().map(|&word| spell_float(word)).collect();
    writeln!(out, "  {name:<4}  {}  {}", hex.join(" "), floats.join(", "))
}
