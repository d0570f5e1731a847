//! Finds a glTF file's buffers, each once and only if it is needed.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT;
use gltf::json::{Buffer, Index, Root, buffer};

use super::item;
use crate::LARGEST_FILE;
use crate::error::{MeshError, Result};
use crate::formats::Load;

pub(super) struct Buffers<'a, 'load> {
    root: &'a Root,
    /// A `.glb`'s own buffer, until it is first used.
    binary: Option<Vec<u8>>,
    load: Load<'load>,
    loaded: HashMap<usize, Rc<Vec<u8>>>,
    total: u64,
}

/// A stretch of a buffer.
pub(super) struct View {
    buffer: Rc<Vec<u8>>,
    range: Range<usize>,
    pub(super) stride: Option<usize>,
}

impl View {
    pub(super) fn bytes(&self) -> &[u8] {
        &self.buffer[self.range.clone()]
    }
}

impl<'a, 'load> Buffers<'a, 'load> {
    pub(super) fn new(root: &'a Root, binary: Option<Vec<u8>>, load: Load<'load>) -> Self {
        Self { root, binary, load, loaded: HashMap::new(), total: 0 }
    }

    pub(super) fn view(&mut self, index: Index<buffer::View>) -> Result<View> {
        let view = item(&self.root.buffer_views, index, "buffer view")?;
        let buffer = self.buffer(view.buffer)?;
        let start = view.byte_offset.map_or(0, |offset| offset.0);
        let end = start.saturating_add(view.byte_length.0);
        if end > buffer.len() as u64 {
            return Err(MeshError::new(format!("its buffer view {index} passes the end of its buffer")));
        }
        let stride = view.byte_stride.map(|stride| stride.0).filter(|&stride| stride > 0);
        Ok(View { buffer, range: start as usize..end as usize, stride })
    }

    fn buffer(&mut self, index: Index<Buffer>) -> Result<Rc<Vec<u8>>> {
        if let Some(bytes) = self.loaded.get(&index.value()) {
            return Ok(Rc::clone(bytes));
        }
        let fault = |fault: &str| MeshError::new(format!("its buffer {index} {fault}"));
        let bytes = match item(&self.root.buffers, index, "buffer")?.uri.as_deref() {
            None => self.binary.take().ok_or_else(|| fault("has no data"))?,
            Some(uri) if uri.starts_with("data:") => (uri.split_once(";base64,"))
                .and_then(|(_, data)| STANDARD_PAD_INDIFFERENT.decode(data).ok())
                .ok_or_else(|| fault("is not in Base64"))?,
            Some(uri) if uri.contains("://") => {
                return Err(fault("is at an address, not in a file beside it"));
            }
            Some(uri) => {
                let path = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
                (self.load)(&path)
                    .map_err(|cause| MeshError::new(format!("it needs `{path:.80}`, but {cause}")))?
            }
        };
        self.total += bytes.len() as u64;
        if self.total > LARGEST_FILE {
            return Err(fault(&format!("takes it past {} MiB", LARGEST_FILE >> 20)));
        }
        Ok(Rc::clone(self.loaded.entry(index.value()).or_insert(Rc::new(bytes))))
    }
}
