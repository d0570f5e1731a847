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
}

impl<'a> Report<'a> {
    pub(crate) fn new(source: &'a Source, severity: Severity) -> Self {
        Self { source, severity, findings: BTreeMap::new(), truncated: false }
    }

    pub(crate) fn add(&mut self, span: Span, cause: impl Into<String>, hint: impl Into<String>) {
        self.findings.entry(span).or_insert_with(|| (cause.into(), hint.into()));
        if self.findings.len() > MAX_DIAGNOSTICS {
            self.findings.pop_last();
            self.truncated = true;
        }
    }

    /// The same findings, once the source has gained its included files.
    pub(crate) fn extended_to(self, source: &Source) -> Report<'_> {
        Report { source, severity: self.severity, findings: self.findings, truncated: self.truncated }
    }

    pub(crate) fn has(&self, span: Span) -> bool {
        self.findings.contains_key(&span)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.findings.is_empty()
    }

    /// Whether a finding at `span` would be kept, and so is worth a costly hint.
    pub(crate) fn has_room_for(&self, span: Span) -> bool {
        self.findings.len() < MAX_DIAGNOSTICS || self.findings.range(span..).next().is_some()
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
