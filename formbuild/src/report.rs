//! Gathers what the passes find, keeping only the findings nearest the start of the script.

use std::collections::BTreeMap;

use crate::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::limits::MAX_DIAGNOSTICS;
use crate::source::{Source, Span};

pub(crate) struct Report<'a> {
    pub(crate) source: &'a Source,
    severity: Severity,
    /// A cause and a hint. A second finding at one place is an echo of the first, and is dropped.
    findings: BTreeMap<Span, (String, String)>,
    truncated: bool,
    /// Whether an include failed, so that an unknown name is no news.
    pub(crate) lacks_a_file: bool,
}

/// A report's findings, apart from their source, which may still gain files.
pub(crate) struct Findings {
    list: Vec<(Span, (String, String))>,
    truncated: bool,
}

impl Findings {
    pub(crate) fn one(span: Span, cause: String, hint: &str) -> Self {
        Self { list: vec![(span, (cause, hint.to_owned()))], truncated: false }
    }
}

impl<'a> Report<'a> {
    pub(crate) fn new(source: &'a Source, severity: Severity) -> Self {
        Self { source, severity, findings: BTreeMap::new(), truncated: false, lacks_a_file: false }
    }

    pub(crate) fn add(&mut self, span: Span, cause: impl Into<String>, hint: impl Into<String>) {
        self.findings.entry(span).or_insert_with(|| (cause.into(), hint.into()));
        if self.findings.len() > MAX_DIAGNOSTICS {
            self.findings.pop_last();
            self.truncated = true;
        }
    }

    /// The findings, for a file that begins at the offset `base` among all the files.
    pub(crate) fn into_findings(self, base: usize) -> Findings {
        let moved = |(mut span, finding): (Span, _)| {
            span.shift(base);
            (span, finding)
        };
        Findings { list: self.findings.into_iter().map(moved).collect(), truncated: self.truncated }
    }

    pub(crate) fn take_over(&mut self, findings: Findings) {
        self.truncated |= findings.truncated;
        findings.list.into_iter().for_each(|(span, (cause, hint))| self.add(span, cause, hint));
    }

    pub(crate) fn has(&self, span: Span) -> bool {
        self.findings.contains_key(&span)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.findings.is_empty()
    }

    /// Whether a finding at `span` would be kept, and so is worth a costly hint.
    pub(crate) fn wants(&mut self, span: Span) -> bool {
        let has_room = self.findings.len() < MAX_DIAGNOSTICS || self.findings.range(span..).next().is_some();
        self.truncated |= !has_room;
        has_room && !self.has(span)
    }

    pub(crate) fn into_list(self) -> Vec<Diagnostic> {
        self.findings
            .into_iter()
            .map(|(span, (cause, hint))| Diagnostic::new(self.severity, self.source, span, cause, hint))
            .collect()
    }

    pub(crate) fn into_result(self) -> Result<(), Diagnostics> {
        let truncated = self.truncated;
        Diagnostics::new(self.into_list(), truncated).map_or(Ok(()), Err)
    }
}
