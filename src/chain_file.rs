//! Turns a command's CHAIN into DMA chains.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use lifeform_files::{Inputs, Kind};
use lifeform_ps2::{Chain, MemoryAddress, SCRATCHPAD_BYTES, chain_file};

use crate::microcode;

pub(crate) const CHAIN_HELP: &str =
    "A file from `dma build`, packet source (.dsm, .vsm), or a dump of main memory with --start";

/// What is to be run, in order.
pub(crate) struct Chains {
    pub(crate) chains: Vec<Chain>,
    /// The size of the chain file, if they came from one.
    pub(crate) built_bytes: u64,
}

impl From<Chain> for Chains {
    fn from(chain: Chain) -> Self {
        Self { chains: vec![chain], built_bytes: 0 }
    }
}

#[derive(clap::Args)]
pub(crate) struct Source {
    #[arg(value_name = "CHAIN", help = CHAIN_HELP)]
    file: PathBuf,
    #[command(flatten)]
    layout: Layout,
}

/// How the DMAC is started on a dump or a packet source.
#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Dumps and packet sources")]
pub(crate) struct Layout {
    /// VIF1's first tag, as in 0x100000 [default for a packet source: 0]
    #[arg(long, value_name = "ADDRESS", value_parser = parse_address)]
    start: Option<MemoryAddress>,
    /// The first tag of a chain for the GIF's channel (PATH3)
    #[arg(long, value_name = "ADDRESS", value_parser = parse_address)]
    gif_start: Option<MemoryAddress>,
    /// Send VIF1 the upper half of each tag (CHCR.TTE)
    #[arg(long)]
    tte: bool,
    /// Let a tag's IRQ bit stop its channel (CHCR.TIE)
    #[arg(long)]
    tie: bool,
    /// Let a PATH3 upload give way every 8 quadwords (GIF_MODE.IMT)
    #[arg(long)]
    intermittent: bool,
    /// Carry on after an IRQ or I bit, as the CPU's handler would
    #[arg(long)]
    answer_interrupts: bool,
    /// The scratchpad's contents, up to 16 KB
    #[arg(long, value_name = "DUMP")]
    scratchpad: Option<PathBuf>,
}

impl Source {
    pub(crate) fn path(&self) -> &Path {
        &self.file
    }

    pub(crate) fn open(&self) -> Result<Vec<Chain>> {
        Ok(self.layout.open(&mut Inputs::default(), &self.file)?.chains)
    }
}

impl Layout {
    pub(crate) fn open(&self, inputs: &mut Inputs, path: &Path) -> Result<Chains> {
        let name = Inputs::name(path).display();
        let chain = if microcode::is_source(path) {
            let program = microcode::assemble(inputs, path)?;
            ensure!(
                program.is_packet(),
                "{name} is microcode with no DMA tags; run it with `lifeform vu run`"
            );
            self.lay_out(inputs, program.bytes().to_vec(), self.start.or(Some(MemoryAddress(0))))
        } else {
            let file = inputs.bytes(path)?;
            Kind::CHAIN.check(Inputs::name(path), &file)?;
            if chain_file::is_chain_file(&file) {
                ensure!(
                    *self == Self::default(),
                    "{name} is a chain file, which says how it is started; --start, --tte and the like are \
                     for dumps and packet sources"
                );
                let chains = chain_file::read(&file).with_context(|| format!("cannot open {name}"))?;
                ensure!(!chains.is_empty(), "{name} holds no chain");
                return Ok(Chains { chains, built_bytes: file.len() as u64 });
            }
            self.lay_out(inputs, file, self.start)
        };
        Ok(chain.with_context(|| format!("cannot open {name}"))?.into())
    }

    fn lay_out(&self, inputs: &mut Inputs, memory: Vec<u8>, start: Option<MemoryAddress>) -> Result<Chain> {
        let mut chain = match (start, self.gif_start) {
            // A source whose only chain is the GIF's has it where VIF1's would be.
            (Some(vif), Some(gif)) if vif == gif && self.start.is_none() => Chain::for_gif(memory, gif)?,
            (Some(vif), Some(gif)) => Chain::new(memory, vif, self.tte)?.with_gif_chain(gif),
            (Some(vif), None) => Chain::new(memory, vif, self.tte)?,
            (None, Some(gif)) => Chain::for_gif(memory, gif)?,
            (None, None) => {
                bail!(
                    "it is not a chain file; if it is a dump of main memory, give its first tag with --start"
                )
            }
        };
        if let Some(path) = &self.scratchpad {
            let (given, mut contents) = (inputs.bytes(path)?, [0; SCRATCHPAD_BYTES]);
            let too_large = || anyhow!("{} is larger than the scratchpad's 16 KB", path.display());
            contents.get_mut(..given.len()).ok_or_else(too_large)?.copy_from_slice(&given);
            chain = chain.with_scratchpad(&contents);
        }
        let mut control = chain.control();
        control.stops_at_irq = self.tie;
        control.intermittent = self.intermittent;
        control.answers_interrupts = self.answer_interrupts;
        Ok(chain.with_control(control))
    }
}

fn parse_address(text: &str) -> Result<MemoryAddress, &'static str> {
    let address = match text.to_ascii_lowercase().strip_prefix("0x") {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => text.parse(),
    };
    address.map(MemoryAddress).map_err(|_| "give a byte address, as in 4096 or 0x1000")
}
