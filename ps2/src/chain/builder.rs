//! Lays a whole chain out: its subroutines first, then its main line of tags.

use super::tag::TagId;
use super::{Chain, ChainTooLarge, MemoryAddress, Packet, QWORD_BYTES};

/// Builds a [`Chain`] for VIF1, with TTE on so that each tag carries two VIF codes.
///
/// ```
/// use lifeform_ps2::{ChainBuilder, Destination};
/// use lifeform_vu::QwordAddress;
///
/// let mut chain = ChainBuilder::new();
/// let upload = chain.subroutine(|packet| {
///     packet.flushe().unpack(Destination::Absolute(QwordAddress::new(16)), &[[1, 2, 3, 4]]);
/// });
/// chain.cnt().stcycl(1, 1);
/// chain.call(upload);
/// chain.call(upload);
/// let bytes = chain.bytes();
/// assert_eq!(chain.end()?.memory().len(), bytes);
/// # Ok::<(), lifeform_ps2::ChainTooLarge>(())
/// ```
#[derive(Clone, Debug)]
pub struct ChainBuilder {
    subroutines: Packet,
    main: Packet,
}

/// A packet that ends in `ret`. It can be called only in the chain whose builder made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Subroutine(MemoryAddress);

impl ChainBuilder {
    /// An empty chain.
    pub fn new() -> Self {
        Self { subroutines: Packet::new(), main: Packet::new() }
    }

    /// The `cnt` tag that VIF codes go into. It stays open until the next `call` or the `end`.
    pub fn cnt(&mut self) -> &mut Packet {
        &mut self.main
    }

    /// Stores a packet aside from the main line, to be called any number of times.
    pub fn subroutine(&mut self, build: impl FnOnce(&mut Packet)) -> Subroutine {
        let start = self.after_subroutines();
        build(&mut self.subroutines);
        self.subroutines.close(TagId::Ret, MemoryAddress::default());
        Subroutine(start)
    }

    /// Adds a `call` tag.
    pub fn call(&mut self, subroutine: Subroutine) {
        self.main.add_empty_tag(TagId::Call, subroutine.0);
    }

    /// The size that the chain would have if it ended now.
    /// It may be at most [`MAIN_MEMORY_BYTES`](crate::MAIN_MEMORY_BYTES).
    pub fn bytes(&self) -> usize {
        self.subroutines.bytes() + self.main.bytes() + QWORD_BYTES as usize
    }

    /// Adds the `end` tag and gives the chain.
    pub fn end(mut self) -> Result<Chain, ChainTooLarge> {
        let mut memory = Vec::with_capacity(self.bytes());
        self.main.add_empty_tag(TagId::End, MemoryAddress::default());
        self.subroutines.write_to(&mut memory);
        self.main.write_to(&mut memory);
        Chain::new(memory, self.after_subroutines(), true)
    }

    /// An address too large to hold is never used, because `end` refuses the chain.
    fn after_subroutines(&self) -> MemoryAddress {
        MemoryAddress(self.subroutines.bytes() as u32)
    }
}

impl Default for ChainBuilder {
    fn default() -> Self {
        Self::new()
    }
}
