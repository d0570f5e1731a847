//! Costs as JSON.

use lifeform_vu::PairAddress;
use lifeform_vu::cost::{Loop, Section, StallSite, Wait};
use serde_json::{Value, json};

use super::Build;

pub(super) fn report(build: &Build) -> Value {
    let cost = &build.cost;
    let section =
        |section: &Section| json!({"label": section.label, "at": section.at.get(), "pairs": section.pairs});
    json!({
        "pairs": cost.pairs,
        "loops": Value::from_iter(cost.loops.iter().map(|found| one_loop(build, found))),
        "stalls": stalls(build, &cost.stalls),
        "labels": Value::from_iter(cost.sections.iter().map(section)),
        "undefined": addresses(&cost.undefined),
    })
}

pub(super) fn comparison(build: &Build, other: &Build) -> Value {
    let loop_change = |(ours, theirs): (Option<&Loop>, Option<&Loop>)| {
        json!({
            "label": ours.or(theirs).and_then(|found| found.label.as_ref()),
            "at": ours.map(|found| found.at.get()),
            "against_at": theirs.map(|found| found.at.get()),
            "cycles": ours.map(|found| cycles(found.cycles)),
            "against_cycles": theirs.map(|found| cycles(found.cycles)),
        })
    };
    let size_change = |(label, ours, theirs)| json!({"label": label, "pairs": ours, "against_pairs": theirs});
    let mut both = report(build);
    both["against"] = report(other);
    both["comparison"] = json!({
        "loops": Value::from_iter(build.cost.match_loops(&other.cost).into_iter().map(loop_change)),
        "labels": Value::from_iter(build.match_sizes(other).into_iter().map(size_change)),
    });
    both
}

fn one_loop(build: &Build, found: &Loop) -> Value {
    let (bound, source) = (found.bound, build.program.source_line(found.at));
    json!({
        "label": found.label,
        "at": found.at.get(),
        "file": source.as_ref().map(|source| &source.file),
        "line": source.as_ref().map(|source| source.line),
        "cycles": cycles(found.cycles),
        "pairs": found.path.len(),
        "lower_bound": bound.cycles(),
        "bound_by": Value::from_iter(bound.limits().iter().map(ToString::to_string)),
        "work": {"upper": bound.upper, "lower": bound.lower, "divider": bound.divider, "efu": bound.efu},
        "stalls": stalls(build, &found.stalls),
        "path": addresses(&found.path),
        "paths": found.paths,
        "timed_every_path": found.timed_every_path,
        "fastest_cycles": cycles(found.fastest_cycles),
        "inner_loops": found.inner_loops,
        "has_uncounted_call": found.has_uncounted_call,
    })
}

fn stalls(build: &Build, sites: &[StallSite]) -> Value {
    let stall = |site: &StallSite| {
        let mut stall = place(build, site.at);
        stall["cycles"] = cycles(site.cycles);
        stall["waits_for"] = match &site.wait {
            Wait::Registers(names) => names,
            Wait::Divider => "divider",
            _ => "efu",
        }
        .into();
        stall["cause"] = place(build, site.cause);
        stall
    };
    sites.iter().map(stall).collect()
}

fn place(build: &Build, at: PairAddress) -> Value {
    let (file, line) = build.program.source_line(at).map(|source| (source.file, source.line)).unzip();
    json!({"at": at.get(), "file": file, "line": line, "text": build.text(at)})
}

fn addresses(list: &[PairAddress]) -> Value {
    list.iter().map(|at| at.get()).collect()
}

/// A whole number has no point.
fn cycles(mean: f64) -> Value {
    if mean.fract() == 0.0 { (mean as u64).into() } else { mean.into() }
}
