//! Each fault in words, with its parties and its cure.

use lifeform_ps2::gs::SUBPIXELS;
use lifeform_vu::QwordAddress;
use lifeform_vu::isa::bits::FIELD_LETTERS;

use super::doubt::{Cause, Origin};
use super::fault::{Fault, Use};
use super::party::{Code, Kick, Place, Writer};
use super::{Finding, FindingKind as Kind, Party};

impl Fault {
    pub(super) fn to_finding(&self) -> Finding {
        match *self {
            Self::UnpackOverKick { unpack, kick, at } => Finding::new(
                Kind::UnpackOverKick,
                overwrites_packet("an UNPACK", at, kick),
                vec![Party::code("write", unpack), Party::site("kick", kick.site)],
                format!("{}; FLUSHE and MSCAL do not wait for the GIF", put_before("FLUSH", unpack)),
            ),
            Self::StoreOverKick { store, kick, at, is_same_run } => Finding::new(
                Kind::StoreOverKick,
                overwrites_packet("a store", at, kick),
                vec![Party::site("write", store), Party::site("kick", kick.site)],
                if is_same_run {
                    "store before this xgkick or after a later one, or into another buffer".to_owned()
                } else {
                    format!("{}, or store into another buffer", put_before("FLUSH", store.start.code))
                },
            ),
            Self::DirectAgainstKick { direct, kick } => Finding::new(
                Kind::DirectAgainstKick,
                format!("a DIRECT packet may reach the GS before or after the packet at {}", kick.packet),
                vec![Party::code("send", direct), Party::site("kick", kick.site)],
                put_before("FLUSH", direct),
            ),
            Self::DoubtUsed { ref origin, ref usage } => doubt_used(origin, usage),
            Self::MissingEop { kick, tag, writer, is_too_long } => Finding::new(
                Kind::MissingEop,
                format!("the packet at {} does not end, so the GIF runs on through VU memory", kick.packet),
                writer.party().into_iter().chain([Party::site("kick", kick.site)]).collect(),
                if is_too_long {
                    format!("correct NLOOP and NREG in the GIF tag at {tag}, or kick the right address")
                } else {
                    format!("set EOP (bit 15) in the GIF tag at {tag}")
                },
            ),
            Self::StaleBranch { branch, write, stale } => Finding::new(
                Kind::StaleBranch,
                format!(
                    "a branch sees {} in vi{:02}, though the pair before has made it {}",
                    stale.seen as i16, stale.register, stale.current as i16
                ),
                vec![Party::site("write", write), Party::site("branch", branch)],
                "put a pair between the write and the branch".to_owned(),
            ),
            Self::Wrapped { place, field, value, writer } => wrapped(place, field, value, writer),
            Self::Unchecked(start) => Finding::new(
                Kind::Unchecked,
                "a program does not end on the data sent before it, so the rest is not checked".to_owned(),
                vec![Party::code("start", start.code)],
                "send all that the program reads before starting it".to_owned(),
            ),
        }
    }
}

impl Writer {
    fn party(self) -> Option<Party> {
        match self {
            Self::Nobody => None,
            Self::Unpack(code) => Some(Party::code("write", code)),
            Self::Store(site) => Some(Party::site("write", site)),
        }
    }
}

fn put_before(flush: &str, code: Code) -> String {
    format!("put {flush} before the {}", Party::code("", code).text)
}

fn overwrites_packet(writer: &str, at: QwordAddress, kick: Kick) -> String {
    format!(
        "{writer} writes quadword {at} of the packet at {}, which the GIF may still be sending",
        kick.packet
    )
}

fn field_name(at: QwordAddress, field: usize) -> String {
    format!("quadword {at}.{}", FIELD_LETTERS[field])
}

fn doubt_used(origin: &Origin, usage: &Use) -> Finding {
    let (reaches, role) = match *usage {
        Use::Branch(_) => ("decides a branch".to_owned(), "branch"),
        Use::Address(_) => ("is used as an address".to_owned(), "use"),
        Use::Packet { kick, meaning, .. } => {
            (format!("reaches {meaning} in the packet at {}", kick.packet), "kick")
        }
    };
    let memory = match (origin.load, usage) {
        (Some(load), _) => field_name(load.at, load.field),
        (None, &Use::Packet { at, field, .. }) => field_name(at, field),
        (None, _) => "a quadword".to_owned(),
    };
    let reader = origin.load.map_or(*usage.site(), |load| load.site);
    let (kind, message, mut parties, cure) = match origin.cause {
        Cause::UnwrittenRegister(ref name) => (
            Kind::NeverWritten,
            format!("{name} is read before it is written, and {reaches}"),
            vec![],
            format!("write {name} first: its value at power-on is undefined"),
        ),
        Cause::UnwrittenMemory => (
            Kind::NeverWritten,
            format!("{memory} was never written, and {reaches}"),
            vec![],
            format!("unpack or store {memory} first, or correct the address or count that leads there"),
        ),
        Cause::Indeterminate(unpack) => (
            Kind::Indeterminate,
            format!("{} leaves {memory} indeterminate, and it {reaches}", unpack.name()),
            vec![Party::code("write", unpack)],
            "set or protect that field with STMASK and a masked UNPACK, or unpack V4".to_owned(),
        ),
        Cause::Replaced(unpack) => (
            Kind::UnpackOverProgram,
            format!("an UNPACK may replace {memory} before a program reads it, and it {reaches}"),
            vec![Party::code("write", unpack)],
            format!(
                "{}; if the data is meant for this program, send it before the {}",
                put_before("FLUSHE", unpack),
                reader.start.code.name()
            ),
        ),
        Cause::Contested { unpack, store, at } => (
            Kind::UnpackOverProgram,
            format!("an UNPACK and a store write quadword {at} in either order, and it {reaches}"),
            vec![Party::code("write", unpack), Party::site("write", store)],
            put_before("FLUSHE", unpack),
        ),
    };
    parties.extend(origin.load.map(|load| Party::site("read", load.site)));
    parties.push(Party::site(role, *usage.site()));
    Finding::new(kind, message, parties, cure)
}

fn wrapped(place: Place, field: usize, value: i32, writer: Writer) -> Finding {
    let (vertex, parties) = match place {
        Place::Kicked(kick, at) => (
            format!("quadword {at}"),
            writer.party().into_iter().chain([Party::site("kick", kick.site)]).collect(),
        ),
        Place::Direct(direct, at) => (
            at.to_string(),
            vec![Party::in_chain("vertex", "XYZ", direct.chain, at), Party::code("send", direct)],
        ),
    };
    let pixels = |value: i32| f64::from(value) / f64::from(SUBPIXELS);
    Finding::new(
        Kind::WrappedCoordinate,
        format!(
            "the drawn vertex at {vertex} has {} = {}, which wraps to {}",
            FIELD_LETTERS[field].to_ascii_uppercase(),
            pixels(value),
            pixels((value as u16).into())
        ),
        parties,
        "keep X and Y within 0 to 4095.9375, or set ADC on each vertex that would draw with this one"
            .to_owned(),
    )
}
