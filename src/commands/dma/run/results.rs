//! What `dma run` prints.

use std::io::{self, Write};

use lifeform_ps2::{Activity, Console, Report, Unit};
use lifeform_vu::Qword;
use lifeform_workbench::{Finding, Timeline};
use serde_json::{Value, json};

use crate::output::grouped;

pub(super) struct Results<'a> {
    pub(super) outcome: &'a anyhow::Result<Report>,
    pub(super) timeline: &'a Timeline,
    /// Present if the run was checked.
    pub(super) findings: Option<&'a [Finding]>,
    pub(super) console: &'a Console,
    /// What memory held at first, if a bare stream was run.
    pub(super) stream_fill: Option<u32>,
}

impl Results<'_> {
    pub(super) fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        match (self.outcome, self.stream_fill) {
            (Err(_), _) => {}
            (Ok(_), Some(fill)) => {
                let memory = self.console.vu().data().iter().enumerate();
                for (at, &qword) in memory.filter(|(_, qword)| **qword != [fill; 4]) {
                    writeln!(out, "{at:4}  {}", hex(qword).join(" "))?;
                }
                writeln!(out, " ROW  {}", hex(self.console.vif_row()).join(" "))?;
            }
            (Ok(report), None) => {
                write!(out, "{}", self.timeline.summary())?;
                let counts = counts(report).into_iter().filter(|&(_, count)| count > 0);
                let counts: Vec<_> =
                    counts.map(|(name, count)| format!("{name} {}", grouped(count))).collect();
                if !counts.is_empty() {
                    writeln!(out, "Counts: {}", counts.join("; "))?;
                }
            }
        }
        match self.findings {
            Some([]) if self.outcome.is_ok() => writeln!(out, "No findings."),
            findings => findings
                .into_iter()
                .flatten()
                .try_for_each(|it| writeln!(out, "\n{}", it.to_string().trim_end())),
        }
    }

    pub(super) fn to_json(&self) -> Value {
        let mut json = json!({"cycles": self.timeline.length().0});
        match self.outcome {
            Ok(report) => {
                json["bottleneck"] = key(self.timeline.bottleneck()).into();
                json["units"] = Unit::ALL.into_iter().map(|unit| (key(unit), self.unit(unit))).collect();
                counts(report).into_iter().for_each(|(name, count)| json[name] = count.into());
                json["stopped_at"] = report.stopped_at.map(|tag| tag.0).into();
            }
            Err(error) => json["error"] = error.to_string().into(),
        }
        if let Some(findings) = self.findings {
            json["findings"] = json!(findings);
        }
        if self.stream_fill.is_some() {
            let memory = self.console.vu().data().iter().enumerate();
            json["mem"] = memory.map(|(at, &qword)| (at.to_string(), json!(hex(qword)))).collect();
            json["row"] = json!(hex(self.console.vif_row()));
        }
        json
    }

    fn unit(&self, unit: Unit) -> Value {
        let (mut busy, mut waits) = (0, Vec::new());
        for (state, total) in self.timeline.totals(unit) {
            match state {
                Activity::Wait(cause) => waits.push(json!({"for": cause.to_string(), "cycles": total.0})),
                _ => busy += total.0,
            }
        }
        json!({"busy_cycles": busy, "busy_share": self.timeline.busy_share(unit), "waits": waits})
    }
}

fn key(unit: Unit) -> String {
    unit.to_string().to_lowercase()
}

fn counts(report: &Report) -> [(&'static str, u64); 9] {
    [
        ("programs", report.programs),
        ("kicks", report.kicks),
        ("vertices", report.vertices),
        ("triangles", report.triangles),
        ("sprites", report.sprites),
        ("lines", report.lines),
        ("points", report.points),
        ("pixels", report.pixels),
        ("interrupts", report.interrupts),
    ]
}

fn hex(qword: Qword) -> [String; 4] {
    qword.map(|word| format!("{word:08x}"))
}
