//! An assembled microprogram, with the entry points and memory map that its source declares.

use std::ops::Range;

use lifeform_vu::{PairAddress, QwordAddress, Vu};

use crate::{DrawError, Program};

pub(crate) const HOISTED: &str = include_str!("hoisted.vsm");

pub(crate) struct Microprogram {
    pub(crate) code: lifeform_vu::Program,
    pub(crate) set_up: PairAddress,
    pub(crate) rib: PairAddress,
    pub(crate) uneven_rib: PairAddress,
    pub(crate) map: MemoryMap,
    /// The short loop, and then the clipping loop.
    vertex_loops: [Range<u16>; 2],
}

pub(crate) struct MemoryMap {
    pub(crate) constants: QwordAddress,
    pub(crate) batch: QwordAddress,
    pub(crate) batch_qwords: usize,
    pub(crate) buffer_base: QwordAddress,
    pub(crate) buffer_qwords: u16,
}

/// What VU1 counted in one vertex loop.
#[derive(Clone, Copy)]
pub(crate) struct LoopCount {
    pub(crate) turns: u64,
    pub(crate) cycles: u64,
}

impl Microprogram {
    pub(crate) fn built_in(program: Program) -> Result<Self, DrawError> {
        Self::assemble(match program {
            Program::Hoisted => HOISTED,
        })
    }

    pub(crate) fn assemble(source: &str) -> Result<Self, DrawError> {
        let code =
            lifeform_vu::assemble_with("hoisted.vsm", source, |_, name| Err(format!("there is no {name}")))
                .map_err(|error| DrawError::Microprogram(error.to_string()))?;
        let missing = |name: &str| DrawError::Microprogram(format!("it does not define `{name}`"));
        let label = |name: &str| code.label(name).ok_or_else(|| missing(name));
        let number = |name: &str| {
            code.symbol(name).and_then(|value| u16::try_from(value).ok()).ok_or_else(|| missing(name))
        };
        let span = |name: &str| Ok::<_, DrawError>(label(name)?.get()..label(&format!("{name}_end"))?.get());
        Ok(Self {
            set_up: label("set_up")?,
            rib: label("rib")?,
            uneven_rib: label("uneven_rib")?,
            map: MemoryMap {
                constants: QwordAddress::new(number("LIGHT_COLOURS")?),
                batch: QwordAddress::new(number("BATCH")?),
                batch_qwords: number("BATCH_QWORDS")?.into(),
                buffer_base: QwordAddress::new(number("BUFFER_BASE")?),
                buffer_qwords: number("BUFFER_QWORDS")?,
            },
            vertex_loops: [span("short_loop")?, span("clip_loop")?],
            code,
        })
    }

    /// The counts for the short loop and the clipping loop. Each turn finishes one vertex.
    pub(crate) fn count_loops(&self, vu: &Vu) -> [LoopCount; 2] {
        self.vertex_loops.clone().map(|pairs| LoopCount {
            turns: vu.issue_count(PairAddress::new(pairs.start)),
            cycles: pairs.map(|pair| vu.cycles_at(PairAddress::new(pair)).0).sum(),
        })
    }
}
