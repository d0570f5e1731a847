//! Checks and improvements of sequential code.

pub(super) mod prune;
pub(super) mod reshape;
pub(super) mod simplify;
pub(super) mod steps;
pub(super) mod unwritten;
pub(super) mod webs;
