//! Pairs that assemble, but are unlikely to do what they say.

use crate::isa::{self, Resource, Unit, bits};

/// The causes for concern in `pair`, which follows `previous`.
pub(super) fn check(previous: Option<u64>, pair: u64) -> Vec<String> {
    let (upper_word, lower_word) = bits::split_pair(pair);
    let lower = isa::decode_lower(lower_word).filter(|_| !bits::I_BIT.is_full(upper_word));
    let is_last = previous.is_some_and(|previous| bits::E_BIT.is_full(bits::split_pair(previous).0));

    let mut causes = Vec::new();
    if is_last && bits::E_BIT.is_full(upper_word) {
        causes.push("an E bit straight after another is unreliable".to_owned());
    }
    let Some((upper, lower)) = isa::decode_upper(upper_word).zip(lower) else {
        return causes;
    };
    if is_last && lower.unit == Unit::Branch {
        causes.push("a branch straight after an E bit is unreliable".to_owned());
    }
    if let Some(register) = lower.vf_written(lower_word)
        && upper.vf_written(upper_word) == Some(register)
    {
        causes.push(format!("both halves write vf{register:02}, so the lower result is lost"));
    }
    if upper.writes(Resource::Clip) && lower.writes(Resource::Clip) {
        causes.push("both halves write the clip flags, so `fcset` is lost".to_owned());
    }
    causes
}
