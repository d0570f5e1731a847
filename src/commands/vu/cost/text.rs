//! Costs for reading.

use std::io::{self, Write};

use lifeform_vu::cost::{Loop, StallSite, Wait};
use lifeform_vu::{CODE_PAIRS, PairAddress};

use super::Build;

const NO_LABEL: &str = "(no label)";

pub(super) fn report(out: &mut dyn Write, build: &Build) -> io::Result<()> {
    let cost = &build.cost;
    writeln!(out, "{}: {} of {CODE_PAIRS} pairs", build.name, cost.pairs)?;
    if cost.loops.is_empty() {
        writeln!(out, "\nNo loops")?;
    }
    cost.loops.iter().try_for_each(|found| one_loop(out, build, found))?;
    if !cost.stalls.is_empty() {
        let total: f64 = cost.stalls.iter().map(|site| site.cycles).sum();
        writeln!(out, "\nStalls outside inner loops: {}", count(total, "cycle"))?;
        stalls(out, build, &cost.stalls)?;
    }
    writeln!(out, "\nSize by label\n  address  pairs  label")?;
    cost.sections.iter().try_for_each(|section| {
        let label = section.label.as_deref().unwrap_or(NO_LABEL);
        writeln!(out, "  {}    {:>5}  {label}", section.at, section.pairs)
    })
}

pub(super) fn comparison(out: &mut dyn Write, build: &Build, other: &Build) -> io::Result<()> {
    writeln!(out, "this:  {}\nother: {}", build.name, other.name)?;
    writeln!(out, "\nCycles a turn\n    other     this   change  loop")?;
    for (ours, theirs) in build.cost.match_loops(&other.cost) {
        let mut names: Vec<_> = [ours, theirs].into_iter().flatten().map(name).collect();
        names.dedup();
        row(out, &names.join(", was "), ours.map(|found| found.cycles), theirs.map(|found| found.cycles))?;
    }
    writeln!(out, "\nPairs\n    other     this   change  label")?;
    let changed = build.match_sizes(other).into_iter().filter(|(_, ours, theirs)| ours != theirs);
    let whole = (Some("(whole program)"), Some(build.cost.pairs), Some(other.cost.pairs));
    for (label, ours, theirs) in changed.chain([whole]) {
        let [ours, theirs] = [ours, theirs].map(|pairs| pairs.map(|pairs| pairs as f64));
        row(out, label.unwrap_or(NO_LABEL), ours, theirs)?;
    }
    Ok(())
}

fn row(out: &mut dyn Write, name: &str, ours: Option<f64>, theirs: Option<f64>) -> io::Result<()> {
    let change = ours.zip(theirs).map(|(ours, theirs)| rounded(ours - theirs));
    let change = change.filter(|&change| change != 0.0).map_or(String::new(), |change| format!("{change:+}"));
    let [ours, theirs] =
        [ours, theirs].map(|value| value.map_or("-".into(), |value| rounded(value).to_string()));
    writeln!(out, "  {theirs:>7}  {ours:>7}  {change:>7}  {name}")
}

fn one_loop(out: &mut dyn Write, build: &Build, found: &Loop) -> io::Result<()> {
    let (bound, pairs) = (found.bound, found.path.len() as f64);
    writeln!(out, "\nLoop {} ({})", name(found), place(build, found.at))?;
    let stalled = rounded(found.cycles - pairs);
    writeln!(
        out,
        "  {} a turn: {} and {stalled} stalled",
        count(found.cycles, "cycle"),
        count(pairs, "pair")
    )?;
    if found.paths > 1 {
        let which = if found.timed_every_path {
            format!("slowest of {}", found.paths)
        } else {
            "longest of very many".into()
        };
        let opposite = if found.timed_every_path { "fastest" } else { "shortest" };
        writeln!(out, "  that is the {which} paths; the {opposite} takes {}", rounded(found.fastest_cycles))?;
    }
    if found.inner_loops > 0 {
        writeln!(out, "  repeats of its {} are not counted", count(found.inner_loops as f64, "inner loop"))?;
    }
    if found.has_uncounted_call {
        writeln!(out, "  a call that cannot be followed is not counted")?;
    }
    let limits: Vec<_> = bound.limits().iter().map(ToString::to_string).collect();
    writeln!(
        out,
        "  lower bound {}, set by {} (upper {}, lower {}, divider {}, efu {})",
        bound.cycles(),
        limits.join(" and "),
        bound.upper,
        bound.lower,
        bound.divider,
        bound.efu
    )?;
    // An outer loop's stalls are listed with the rest of the code between inner loops.
    if found.inner_loops == 0 { stalls(out, build, &found.stalls) } else { Ok(()) }
}

fn stalls(out: &mut dyn Write, build: &Build, sites: &[StallSite]) -> io::Result<()> {
    for site in sites {
        let wanted = match &site.wait {
            Wait::Registers(names) => names,
            Wait::Divider => "the divider",
            _ => "the EFU",
        };
        writeln!(out, "  waits {} for {wanted}", count(site.cycles, "cycle"))?;
        for (role, at) in [("here ", site.at), ("cause", site.cause)] {
            writeln!(out, "    {role}  {}  {}", place(build, at), build.text(at))?;
        }
    }
    Ok(())
}

fn name(found: &Loop) -> String {
    found.label.clone().unwrap_or_else(|| format!("at {}", found.at))
}

fn place(build: &Build, at: PairAddress) -> String {
    let source = build.program.source_line(at);
    source.map_or(at.to_string(), |source| format!("{at} {}:{}", source.file, source.line))
}

fn count(number: f64, noun: &str) -> String {
    format!("{} {noun}{}", rounded(number), if number == 1.0 { "" } else { "s" })
}

fn rounded(number: f64) -> f64 {
    (number * 100.0).round() / 100.0
}
