//! The timeline in a few lines of text.

use lifeform_ps2::{CLOCK_HZ, Unit};
use thousands::Separable;

use super::{Timeline, is_work, share};

/// A wait that takes less of the run than this is not listed.
const LEAST_SHARE: f64 = 0.0005;

impl Timeline {
    /// The run's length, each unit's busy share and waits, and the bottleneck.
    pub fn summary(&self) -> String {
        let milliseconds = 1000.0 * self.length.0 as f64 / CLOCK_HZ as f64;
        let cycles = self.length.0.separate_with_commas();
        let mut lines = vec![format!("{cycles} VU cycles, modelled ({milliseconds:.3} ms)")];
        lines.extend(Unit::ALL.map(|unit| self.describe(unit)));
        let unit = self.bottleneck();
        let busy = 100.0 * self.busy_share(unit);
        let unit =
            if matches!(unit, Unit::Vif | Unit::Vu) { unit.to_string() } else { format!("the {unit}") };
        lines.push(match busy {
            50.0.. => format!("The bottleneck is {unit}, busy for {busy:.1}% of the run."),
            _ => format!(
                "The bottleneck is {unit}, but it is busy for only {busy:.1}% of the run: the units \
                 mostly take turns."
            ),
        });
        lines.join("\n") + "\n"
    }

    fn describe(&self, unit: Unit) -> String {
        let mut line = format!("{unit:<5} busy {:5.1}%", 100.0 * self.busy_share(unit));
        for (state, total) in self.totals(unit) {
            let share = share(total, self.length);
            if !is_work(state) && share >= LEAST_SHARE {
                line += &format!("; {state} {:.1}%", 100.0 * share);
            }
        }
        line
    }
}
