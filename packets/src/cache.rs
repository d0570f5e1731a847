//! Compiled methods, kept on disk under their VCL's checksum. Any fault here only means compiling again.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub(crate) struct Entry {
    version: String,
    vcl: String,
    pub(crate) vsm: String,
    pub(crate) loops: Vec<Kernel>,
}

/// One loop of a compiled program.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Kernel {
    pub(crate) label: String,
    pub(crate) cycles: u16,
    /// How many iterations of that many pairs follow the label, if it is pipelined.
    pub(crate) copies: u16,
}

impl Entry {
    pub(crate) fn new(vcl: &str, compiled: &lifeform_vcl::Compiled) -> Self {
        let kernel = |report: &lifeform_vcl::LoopReport| Kernel {
            label: report.label.clone(),
            cycles: report.cycles.round() as u16,
            copies: if report.stages > 1 { report.unrolled as u16 } else { 0 },
        };
        let (version, loops) =
            (env!("CARGO_PKG_VERSION").to_owned(), compiled.loops().iter().map(kernel).collect());
        Self { version, vcl: vcl.to_owned(), vsm: compiled.vsm().to_owned(), loops }
    }

    pub(crate) fn read(folder: &Path, vcl: &str) -> Option<Self> {
        let text = lifeform_files::read_text(&path(folder, vcl)).ok()?;
        let (_, json) = text.split_once('\n').filter(|&(sum, json)| sum == checksum(json))?;
        serde_json::from_str(json)
            .ok()
            .filter(|it: &Self| it.version == env!("CARGO_PKG_VERSION") && it.vcl == vcl)
    }

    pub(crate) fn write(&self, folder: &Path) {
        if let (Ok(json), Ok(())) = (serde_json::to_string(self), std::fs::create_dir_all(folder)) {
            let _ = lifeform_files::write_whole(
                &path(folder, &self.vcl),
                format!("{}\n{json}", checksum(&json)).as_bytes(),
            );
        }
    }
}

fn path(folder: &Path, vcl: &str) -> PathBuf {
    folder.join(format!("{}.method", checksum(vcl)))
}

fn checksum(text: &str) -> String {
    format!("{:08x}", crc32fast::hash(text.as_bytes()))
}
