//! Registers and memory: naming them, reading and writing them, and spelling their values.

use std::fmt;

use lifeform_vu::{Qword, QwordAddress, Registers, Vu};

const FIELDS: &str = "xyzw";

/// A register or a quadword, with the fields of it that are meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub(super) store: Store,
    fields: [bool; 4],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Store {
    Vf(u8),
    Vi(u8),
    Memory(QwordAddress),
    Acc,
    Q,
    P,
    I,
    R,
    Mac,
    Status,
    Clip,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Float,
    Integer,
    Hexadecimal,
    /// Signed, with this many bits after the point.
    Fixed(u8),
}

pub(super) const NAMED: [(&str, Store); 8] = [
    ("acc", Store::Acc),
    ("q", Store::Q),
    ("p", Store::P),
    ("i", Store::I),
    ("r", Store::R),
    ("mac", Store::Mac),
    ("status", Store::Status),
    ("clip", Store::Clip),
];

impl Store {
    pub(super) fn register(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let number = |prefix: &str, count: u8| {
            name.strip_prefix(prefix)?.parse().ok().filter(|&number| number < count)
        };
        let named = NAMED.iter().find(|(spelling, _)| *spelling == name).map(|&(_, store)| store);
        named.or(number("vf", 32).map(Self::Vf)).or(number("vi", 16).map(Self::Vi))
    }

    /// Whether it holds a few bits, and never a float.
    pub(super) fn is_narrow(self) -> bool {
        matches!(self, Self::Vi(_) | Self::Mac | Self::Status | Self::Clip)
    }

    fn is_vector(self) -> bool {
        matches!(self, Self::Vf(_) | Self::Acc | Self::Memory(_))
    }
}

impl Place {
    pub(super) fn whole(store: Store) -> Self {
        Self { store, fields: [true, store.is_vector(), store.is_vector(), store.is_vector()] }
    }

    /// `letters` are some of `xyzw`.
    pub(super) fn fields_of(store: Store, letters: &str) -> Option<Self> {
        let letters = letters.to_ascii_lowercase();
        let fields = std::array::from_fn(|field| letters.contains(&FIELDS[field..=field]));
        let place = Self { store, fields };
        (store.is_vector() && !letters.is_empty() && place.width() == letters.len()).then_some(place)
    }

    pub(super) fn width(self) -> usize {
        self.chosen().count()
    }

    /// The fields that are not meant read as zero.
    pub(super) fn read(self, vu: &Vu) -> Qword {
        let registers = vu.registers();
        let scalar = |word: u32| [word, 0, 0, 0];
        let words = match self.store {
            Store::Vf(number) => registers.vf[usize::from(number)],
            Store::Vi(number) => scalar(registers.vi[usize::from(number)].into()),
            Store::Memory(at) => vu.data()[at.index()],
            Store::Acc => registers.acc,
            Store::Q => scalar(registers.q),
            Store::P => scalar(registers.p),
            Store::I => scalar(registers.i),
            Store::R => scalar(registers.r),
            Store::Mac => scalar(registers.mac.into()),
            Store::Status => scalar(registers.status.into()),
            Store::Clip => scalar(registers.clip),
        };
        std::array::from_fn(|field| if self.fields[field] { words[field] } else { 0 })
    }

    /// `words` has one word for each field that is meant, or one for them all.
    pub(super) fn write(self, vu: &mut Vu, words: &[u32]) {
        let mut qword = Self::whole(self.store).read(vu);
        self.chosen().zip(words.iter().cycle()).for_each(|(field, &word)| qword[field] = word);
        let mut registers: Registers = vu.registers();
        match self.store {
            Store::Memory(at) => return vu.data_mut()[at.index()] = qword,
            Store::Vf(number) => registers.vf[usize::from(number)] = qword,
            Store::Vi(number) => registers.vi[usize::from(number)] = qword[0] as u16,
            Store::Acc => registers.acc = qword,
            Store::Q => registers.q = qword[0],
            Store::P => registers.p = qword[0],
            Store::I => registers.i = qword[0],
            Store::R => registers.r = qword[0],
            Store::Mac => registers.mac = qword[0] as u16,
            Store::Status => registers.status = qword[0] as u16,
            Store::Clip => registers.clip = qword[0],
        }
        vu.set_registers(&registers);
    }

    pub(super) fn show(self, vu: &Vu, format: Option<Format>) -> String {
        format!("{self} = {}", self.values(self.read(vu), format))
    }

    /// With no format, each value is spelt in the way that suits it.
    pub(super) fn values(self, qword: Qword, format: Option<Format>) -> String {
        let spell = |field: usize| match (self.store, format, qword[field]) {
            (Store::Vi(_), Some(Format::Hexadecimal), word) => format!("{word:#06x}"),
            (Store::Vi(_), _, word) => {
                let format = format.filter(|&format| format != Format::Float).unwrap_or(Format::Integer);
                format.spell(i32::from((word as u16).cast_signed()).cast_unsigned())
            }
            (Store::Mac | Store::Status, None, word) => format!("{word:#06x}"),
            (Store::Clip, None, word) => format!("{word:#08x}"),
            (_, format, word) => format.unwrap_or(Format::suiting(word)).spell(word),
        };
        self.chosen().map(spell).collect::<Vec<_>>().join(", ")
    }

    fn chosen(self) -> impl Iterator<Item = usize> {
        (0..4).filter(move |&field| self.fields[field])
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.store {
            Store::Vf(number) => write!(out, "vf{number:02}")?,
            Store::Vi(number) => write!(out, "vi{number:02}")?,
            Store::Memory(at) => write!(out, "[{}]", at.get())?,
            store => {
                out.write_str(NAMED.iter().find(|(_, named)| *named == store).map_or("", |(name, _)| name))?
            }
        }
        if *self != Self::whole(self.store) {
            write!(out, ".{}", self.chosen().map(|field| &FIELDS[field..=field]).collect::<String>())?;
        }
        Ok(())
    }
}

impl Format {
    pub(super) fn named(name: &str) -> Option<Self> {
        match name {
            "f" => Some(Self::Float),
            "i" | "d" => Some(Self::Integer),
            "x" => Some(Self::Hexadecimal),
            _ => name.parse().ok().filter(|&bits| bits < 32).map(Self::Fixed),
        }
    }

    /// A word with the lowest or the highest exponent is far likelier to be an integer than a float.
    fn suiting(word: u32) -> Self {
        let float = f32::from_bits(word);
        if float.is_normal() || float == 0.0 { Self::Float } else { Self::Hexadecimal }
    }

    fn spell(self, word: u32) -> String {
        match self {
            Self::Integer => word.cast_signed().to_string(),
            Self::Hexadecimal => format!("{word:#010x}"),
            Self::Fixed(bits) => (f64::from(word.cast_signed()) / 2_f64.powi(bits.into())).to_string(),
            Self::Float => match f32::from_bits(word) {
                float if float.is_subnormal() => format!("{:?}", 0_f32.copysign(float)),
                float if float.is_finite() => format!("{float:?}"),
                // On the VU the highest exponent is an ordinary one.
                _ => format!("{:.7e}", 2.0 * f64::from(f32::from_bits(word - f32::MIN_POSITIVE.to_bits()))),
            },
        }
    }
}
