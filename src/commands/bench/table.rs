//! The figures as tables, beside the article's.

use std::io::{self, Write};

use lifeform_packets::CLOCK_HZ;

use super::measure::{Figures, Subject};
use super::modelled::{BusyShares, Modelled};
use super::sweep::Sweep;
use super::{ARTICLE_LOOP_CYCLES, cell};
use crate::output::grouped;

pub(super) fn write(out: &mut dyn Write, subject: &Subject, figures: &Figures) -> io::Result<()> {
    let Figures { vu, gpu, .. } = figures;
    let modelled = &vu.modelled;
    writeln!(out, "{}: {}\n", subject.name, subject.summary())?;
    writeln!(out, "{:<38}{:>14}{:>6}{:>11}{:>10}", "", "cycles/vertex", "loop", "ms/frame", "frames/s")?;
    let mut row = |label: &str, cycles: Option<f64>, inner_loop: Option<u64>| {
        let per_vertex =
            cell(cycles.filter(|_| figures.vertices > 0).map(|cycles| cycles / figures.vertices as f64), 2);
        let inner_loop = cell(inner_loop.map(|cycles| cycles as f64), 0);
        let (ms, rate) = (
            cell(cycles.map(|cycles| 1e3 * cycles / CLOCK_HZ), 2),
            cell(cycles.map(|cycles| CLOCK_HZ / cycles), 1),
        );
        writeln!(out, "{label:<38}{per_vertex:>14}{inner_loop:>6}{ms:>11}{rate:>10}")
    };
    row(
        "Green's article (its loop alone)",
        Some((ARTICLE_LOOP_CYCLES * figures.vertices) as f64),
        Some(ARTICLE_LOOP_CYCLES),
    )?;
    row(
        &format!("PS2, {} on {} (modelled)", modelled.program, modelled.dataflow),
        Some(modelled.cycles as f64),
        Some(modelled.loop_cycles),
    )?;
    row("  with Gouraud set-up at 4 cycles", Some(vu.cycles_with_slow_setup as f64), None)?;
    row("  with memory contention at its bound", Some(vu.cycles_with_contention as f64), None)?;
    row(wgpu_label(figures), gpu.as_ref().map(|gpu| gpu.ms / 1e3 * CLOCK_HZ), None)?;

    writeln!(out, "\nCycles are VU clocks of {} MHz, for the whole frame.", CLOCK_HZ / 1e6)?;
    writeln!(out, "Growing took {:.2} ms.", figures.build.ms)?;
    let (cycles, transformed) = (grouped(modelled.cycles), grouped(modelled.transformed_vertices));
    writeln!(
        out,
        "PS2: {cycles} cycles, {transformed} vertices transformed; this computer took {:.1} ms (engine: {}).",
        vu.host_ms, modelled.engine
    )?;
    let shares = BusyShares::UNITS.into_iter().zip(modelled.busy.percentages());
    let shares: Vec<_> = shares.map(|(unit, share)| format!("{unit} {share:.0}%")).collect();
    writeln!(out, "Busy: {}.", shares.join(", "))?;
    write_adapter(out, figures)
}

pub(super) fn write_all(out: &mut dyn Write, subject: &Subject, all: &[Figures]) -> io::Result<()> {
    let Some(first) = all.first() else { return Ok(()) };
    writeln!(out, "{}: {}\n", subject.name, subject.summary())?;
    writeln!(out, "{:<9}{:<9}{}{:>13}{:>12}", "program", "dataflow", heading(), "slow set-up", "contention")?;
    for Figures { vu, .. } in all {
        let [slow_setup, contention] = [vu.cycles_with_slow_setup, vu.cycles_with_contention]
            .map(|cycles| cell(subject.per_vertex(cycles), 2));
        let Modelled { program, dataflow, .. } = &vu.modelled;
        writeln!(out, "{program:<9}{dataflow:<9}{}{slow_setup:>13}{contention:>12}", columns(&vu.modelled))?;
    }
    write_notes(out)?;
    writeln!(
        out,
        "The last two columns are cycles a vertex with Gouraud set-up at 4, and with contention at its bound."
    )?;
    if let Some(gpu) = &first.gpu {
        let (label, cycles) = (wgpu_label(first), cell(gpu.cycles_per_vertex, 2));
        writeln!(out, "{label} took {:.2} ms, or {cycles} cycles a vertex.", gpu.ms)?;
    }
    write_adapter(out, first)
}

pub(super) fn write_sweep(out: &mut dyn Write, subject: &Subject, sweep: &Sweep) -> io::Result<()> {
    let Modelled { program, dataflow, cycles_per_vertex: baseline, .. } = &sweep.baseline;
    writeln!(out, "{}: {}; {program} on {dataflow}\n", subject.name, subject.summary())?;
    writeln!(out, "{:<20}{:>7} {}{:>9}", "varied", "value", heading(), "change")?;
    for series in [&sweep.details[..]].into_iter().chain(sweep.by_estimate()) {
        for (place, point) in series.iter().enumerate() {
            let name = if place == 0 { point.varied } else { "" };
            write!(out, "{name:<20}{:>7} {}", point.value, columns(&point.vu))?;
            match point.vu.cycles_per_vertex.zip(*baseline) {
                _ if point.baseline => writeln!(out, "{:>9}", "baseline")?,
                Some((cycles, baseline)) => writeln!(out, "{:>+8.1}%", 100.0 * (cycles / baseline - 1.0))?,
                None => writeln!(out, "{:>9}", "-")?,
            }
        }
    }
    write_notes(out)?;
    writeln!(out, "Each row differs from the baseline in one value. The estimates' times are bus cycles.")
}

/// The heading of [`columns`].
fn heading() -> String {
    let units = BusyShares::UNITS.map(|unit| format!("{unit:>6}")).concat();
    format!("{:>14}{:>6}{:>10}{units}", "cycles/vertex", "loop", "frames/s")
}

fn columns(figures: &Modelled) -> String {
    let shares = figures.busy.percentages().map(|share| format!("{share:>5.0}%")).concat();
    let per_vertex = cell(figures.cycles_per_vertex, 2);
    format!("{per_vertex:>14}{:>6}{:>10.1}{shares}", figures.loop_cycles, figures.console_fps)
}

fn write_notes(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\nCycles are modelled VU clocks of {} MHz, for the whole frame.", CLOCK_HZ / 1e6)?;
    writeln!(out, "Green's article quotes {ARTICLE_LOOP_CYCLES} for its loop alone.")?;
    writeln!(out, "Under each unit is the share of the frame in which it is busy.")
}

fn wgpu_label(figures: &Figures) -> &'static str {
    if figures.gpu.as_ref().is_some_and(|gpu| gpu.software) { "wgpu (software adapter)" } else { "wgpu" }
}

fn write_adapter(out: &mut dyn Write, figures: &Figures) -> io::Result<()> {
    match &figures.gpu {
        Some(gpu) => writeln!(out, "wgpu: {}; {} timer.", gpu.adapter, gpu.timer),
        None => writeln!(out, "wgpu: no adapter was found."),
    }
}
