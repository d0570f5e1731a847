//! The figures as a table, beside the article's.

use std::io::{self, Write};

use lifeform_packets::CLOCK_HZ;

use super::measure::Figures;
use crate::output::grouped;

/// The inner loop in Robin Green's "Procedural Rendering on PlayStation 2".
const ARTICLE_LOOP_CYCLES: u64 = 22;

pub(super) fn write(out: &mut dyn Write, name: &str, figures: &Figures) -> io::Result<()> {
    let Figures { vu, gpu, size, detail, .. } = figures;
    let [ribs, vertices, triangles] = [figures.ribs, figures.vertices, figures.triangles].map(grouped);
    writeln!(
        out,
        "{name}: {ribs} ribs, {vertices} vertices, {triangles} triangles; {size}, detail {detail}\n"
    )?;

    writeln!(out, "{:<38}{:>14}{:>6}{:>11}{:>10}", "", "cycles/vertex", "loop", "ms/frame", "frames/s")?;
    let mut row = |label: &str, cycles: Option<f64>, inner_loop: Option<u64>| {
        let cell =
            |value: Option<f64>, digits: usize| value.map_or("-".into(), |value| format!("{value:.digits$}"));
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
        &format!("PS2, {} on {} (modelled)", vu.program, vu.dataflow),
        Some(vu.cycles as f64),
        Some(vu.loop_cycles),
    )?;
    row("  with Gouraud set-up at 4 cycles", Some(vu.cycles_with_slow_setup as f64), None)?;
    row("  with memory contention at its bound", Some(vu.cycles_with_contention as f64), None)?;
    let label = if gpu.as_ref().is_some_and(|gpu| gpu.software) { "wgpu (software adapter)" } else { "wgpu" };
    row(label, gpu.as_ref().map(|gpu| gpu.ms / 1e3 * CLOCK_HZ), None)?;

    writeln!(out, "\nCycles are VU clocks of {} MHz, for the whole frame.", CLOCK_HZ / 1e6)?;
    writeln!(out, "Growing took {:.2} ms.", figures.build.ms)?;
    let (cycles, transformed) = (grouped(vu.cycles), grouped(vu.transformed_vertices));
    writeln!(
        out,
        "PS2: {cycles} cycles, {transformed} vertices transformed; the {} took {:.1} ms.",
        vu.engine, vu.host_ms
    )?;
    match gpu {
        Some(gpu) => writeln!(out, "wgpu: {}; {} timer.", gpu.adapter, gpu.timer),
        None => writeln!(out, "wgpu: no adapter was found."),
    }
}
