//! Makes a failing program smaller.

/// Drops runs of lines, then single lines, for as long as `still_fails`.
///
/// A wrong refusal needs `keeps_flow`, or it shrinks to a program that deserves one.
pub(crate) fn shrink(text: &str, keeps_flow: bool, mut still_fails: impl FnMut(&str) -> bool) -> String {
    let mut lines: Vec<&str> = text.lines().collect();
    let mut length = lines.len() / 4 + 1;
    loop {
        let before = lines.len();
        // From the end, so that readers go before what they read.
        let mut end = lines.len();
        while end > 0 {
            let start = end.saturating_sub(length);
            let rest = [&lines[..start], &lines[end..]].concat();
            // Without these a program fails in other ways, or not at all.
            let is_frame = |line: &&str| {
                line.starts_with(".init") || line.starts_with(".syntax") || keeps_flow && is_flow(line)
            };
            if !lines[start..end].iter().any(is_frame) && still_fails(&rest.join("\n")) {
                (lines, end) = (rest, start);
            } else {
                end -= if length <= 4 { 1 } else { end - start };
            }
        }
        if length == 1 && lines.len() == before {
            return lines.join("\n");
        }
        length = (length / 2).max(1);
    }
}

fn is_flow(line: &str) -> bool {
    let starts = ["--e", ".", "b ", "bal", "ib", "j", "iaddiu target"];
    line.ends_with(':') || line.contains("routine") || starts.iter().any(|start| line.starts_with(start))
}
