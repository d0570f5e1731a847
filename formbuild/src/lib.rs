//! The Form Build language: scripts to genomes, with comments and spans kept.
