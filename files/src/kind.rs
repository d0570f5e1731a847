//! Telling our kinds of file apart, so that one given to the wrong command is named for what it is.

use std::path::Path;

use crate::decode_text;

/// How much of a text is searched for a line that gives it away. It is even, for UTF-16.
const OPENING_BYTES: usize = 64 * 1024;

/// A kind of file. Each holds its description, which says what reads it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kind(&'static str);

/// A file is not of the kind that was wanted.
#[derive(Debug, thiserror::Error)]
#[error("{name} is {}", .kind.0)]
pub struct WrongKind {
    name: String,
    kind: Kind,
}

impl Kind {
    /// Paired VU code, or packet source.
    pub const ASSEMBLY: Self = Self("assembly source, which `lifeform vu asm` reads");
    /// A file from `dma build`.
    pub const CHAIN: Self = Self("a DMA chain, which `lifeform dma run` reads");
    /// A render method.
    pub const METHOD: Self = Self("a render method, which `--look` and `lifeform method` read");
    /// A VU's registers and memory.
    pub const STATE: Self = Self("JSON, which only `--state` reads");
    /// Sequential VU code.
    pub const VCL: Self = Self("VCL source; compile it with `lifeform vcl` first");
    const ELF: Self = Self("an ELF file; take out its code with `objcopy -O binary -j .vutext`");
    const EMPTY: Self = Self("empty");
    const FORM: Self = Self("a Form Build script, which `lifeform render` and `lifeform dma build` read");
    const PNG: Self = Self("a PNG picture");

    /// Refuses a file that shows signs of another kind. For text they are only signs, so ask once it has
    /// failed to parse.
    pub fn check(self, name: &Path, bytes: &[u8]) -> Result<(), WrongKind> {
        match Self::of(name, bytes).filter(|&kind| kind != self) {
            Some(kind) => Err(WrongKind { name: name.display().to_string(), kind }),
            None => Ok(()),
        }
    }

    /// Refuses a file of any known kind, where bare bytes are wanted.
    pub fn check_is_raw(name: &Path, bytes: &[u8]) -> Result<(), WrongKind> {
        Self("").check(name, bytes)
    }

    fn of(name: &Path, bytes: &[u8]) -> Option<Self> {
        let extension = name.extension().unwrap_or_default().to_ascii_lowercase();
        match bytes {
            [] => return Some(Self::EMPTY),
            [0x89, b'P', b'N', b'G', b'\r', b'\n', ..] => return Some(Self::PNG),
            [0x7f, b'E', b'L', b'F', ..] if extension != "bin" => return Some(Self::ELF),
            _ if bytes.starts_with(b"LFCHAIN\0") => return Some(Self::CHAIN),
            _ => {}
        }
        let text = decode_text(name, &bytes[..bytes.len().min(OPENING_BYTES)]).ok()?;
        match text.trim_start() {
            "" if bytes.len() <= OPENING_BYTES => Some(Self::EMPTY),
            text if text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}'])) => {
                Some(Self::STATE)
            }
            text => text.lines().find_map(Self::of_line).or(match extension.to_str()? {
                "form" => Some(Self::FORM),
                "wgsl" => Some(Self::METHOD),
                "vcl" | "vclpp" => Some(Self::VCL),
                "vsm" | "dsm" => Some(Self::ASSEMBLY),
                _ => None,
            }),
        }
    }

    fn of_line(line: &str) -> Option<Self> {
        let line = line.trim_start().to_lowercase();
        let starts = |words: &[&str]| words.iter().any(|word| line.starts_with(word));
        let after_name = line.trim_start_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
        if starts(&["--enter", ".init_vf", ".init_vi", "#vuprog"]) {
            Some(Self::VCL)
        } else if starts(&["//! chain:", "//! pixel:"]) {
            Some(Self::METHOD)
        } else {
            after_name.trim_start().starts_with(":=").then_some(Self::FORM)
        }
    }
}
