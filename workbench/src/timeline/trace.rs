//! The timeline in the Trace Event format, which Perfetto and Chrome open.

use std::ops::Range;

use lifeform_ps2::{CLOCK_HZ, Unit};
use lifeform_vu::Cycles;
use serde_json::json;

use super::{Timeline, is_work};

impl Timeline {
    /// A range of cycles as a trace with a thread for each unit, on the console's own time scale.
    pub fn to_chrome_trace(&self, range: Range<Cycles>) -> String {
        let process =
            json!({"ph": "M", "pid": 1, "name": "process_name", "args": {"name": "PS2 (modelled)"}});
        let mut trace = format!("{{\"displayTimeUnit\":\"ns\",\"traceEvents\":[\n{process}");
        for (unit, thread) in Unit::ALL.into_iter().zip(2..) {
            let name = json!({"name": unit.to_string()});
            for (kind, args) in [("thread_name", name), ("thread_sort_index", json!({"sort_index": thread}))]
            {
                trace += &format!(
                    ",\n{}",
                    json!({"ph": "M", "pid": 1, "tid": thread, "name": kind, "args": args})
                );
            }
            for span in self.spans_in(unit, self.clip(range.clone())) {
                // Rounding both ends alike keeps neighbours from overlapping.
                let [start, end] = [span.start, span.end].map(nanoseconds);
                trace += &format!(
                    ",\n{{\"ph\":\"X\",\"pid\":1,\"tid\":{thread},\"name\":{},\"cat\":\"{}\",\"ts\":{},\
                     \"dur\":{},\"args\":{{\"start\":{},\"cycles\":{}}}}}",
                    json!(span.state.to_string()),
                    if is_work(span.state) { "work" } else { "wait" },
                    start as f64 / 1000.0,
                    (end - start) as f64 / 1000.0,
                    span.start,
                    span.length(),
                );
            }
        }
        trace + "\n]}\n"
    }
}

fn nanoseconds(time: Cycles) -> u128 {
    u128::from(time.0) * 1_000_000_000 / u128::from(CLOCK_HZ)
}
