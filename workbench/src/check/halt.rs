//! Findings for the faults that halt the console.

use lifeform_ps2::{DmaFault, Error, GifFault, GifSource, MemoryAddress, VifFault};

use super::party::Code;
use super::{Finding, FindingKind as Kind, Party};

/// Adds the finding for `error`, if it is one of the checker's kinds.
pub(super) fn explain(error: &Error, chain: u32, findings: &mut Vec<Finding>) {
    let party = |role, what, at| Party::in_chain(role, what, chain, at);
    let unended = |tag: MemoryAddress, message: &str, waiter: Option<Party>| {
        let parties = [party("packet", "GIF tag", tag)].into_iter().chain(waiter).collect();
        let cure =
            "set EOP (bit 15) in the packet's last GIF tag, and send as much data as its NLOOP asks for";
        Finding::new(Kind::MissingEop, message.to_owned(), parties, cure.to_owned())
    };
    let finding = match *error {
        Error::Dma { tag, fault: DmaFault::Misaligned(at) } => Finding::new(
            Kind::Misaligned,
            format!("a DMA tag leads to {at}, which is not a multiple of 16"),
            vec![party("tag", "DMA tag", tag), party("target", "data or tag", at)],
            "align what the tag points to on 16 bytes".to_owned(),
        ),
        Error::Dma { tag, fault: DmaFault::CallTooDeep { returns, .. } } => Finding::new(
            Kind::CallStackOverflow,
            "a third nested call overflows the DMAC's stack, which is two deep".to_owned(),
            [party("call", "DMA tag", tag)]
                .into_iter()
                .chain(returns.map(|at| party("within", "a call that returns to the tag", at)))
                .collect(),
            "send the innermost data with a ref tag, or copy it in line".to_owned(),
        ),
        Error::Vif { at, word, fault: VifFault::Misaligned(boundary) } => {
            const WORD_BYTES: u32 = 4;
            let (code, data) = (Code { chain, at, word }, MemoryAddress(at.0.wrapping_add(WORD_BYTES)));
            let nops = (boundary - data.0 % boundary) / WORD_BYTES;
            Finding::new(
                Kind::Misaligned,
                format!("the data of {} must start at a multiple of {boundary} bytes", code.name()),
                vec![Party::code("code", code), party("data", "first word", data)],
                format!("put {nops} NOP{} before the code", if nops == 1 { "" } else { "s" }),
            )
        }
        Error::Deadlock { code, packet } => unended(
            packet,
            "a packet that does not end holds the GIF, and VIF1 waits for it for ever",
            Some(party("wait", "VIF code", code)),
        ),
        Error::Gif { at: GifSource::Path2(tag) | GifSource::Path3(tag), fault: GifFault::Truncated } => {
            unended(tag, "the chain ends inside a GIF packet, which then holds the GIF", None)
        }
        // The replay stopped for the reason that the error gives.
        Error::EndlessProgram { .. } | Error::Vu(_) => {
            return findings.retain(|finding| finding.kind != Kind::Unchecked);
        }
        _ => return,
    };
    findings.push(finding);
}
