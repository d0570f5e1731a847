//! One numbering for everything that holds a value: hardware registers, flags and named registers.

use std::rc::Rc;

use lifeform_vu::isa::{FieldMask, Slot};

/// The fields of a register, as the bits of a [`FieldMask`]. A scalar has only [`SCALAR`].
pub(crate) type Lanes = u8;

pub(crate) const SCALAR: Lanes = 0b0001;
pub(crate) const ALL_LANES: Lanes = 0b1111;

/// Each lane that is set, as a mask of its own and as an index from 0 to 3.
pub(crate) fn each_lane(lanes: Lanes) -> impl Iterator<Item = (usize, Lanes)> {
    (0..4).map(|index| (index, 1 << index)).filter(move |(_, lane)| lanes & lane != 0)
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Register(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Vector,
    Integer,
    /// ACC, I, Q, P, R and the flags.
    Special,
}

impl Register {
    pub(crate) const VF00: Self = Self::vf(0);
    pub(crate) const VI00: Self = Self::vi(0);
    pub(crate) const VI01: Self = Self::vi(1);
    pub(crate) const ACC: Self = Self(48);
    pub(crate) const I: Self = Self(49);
    pub(crate) const Q: Self = Self(50);
    pub(crate) const P: Self = Self(51);
    pub(crate) const R: Self = Self(52);
    /// With the four status bits that sum it up.
    pub(crate) const MAC: Self = Self(53);
    pub(crate) const CLIP: Self = Self(54);
    /// The status bits I and D.
    pub(crate) const DIVIDER_FLAGS: Self = Self(55);
    /// The six sticky status bits.
    pub(crate) const STICKY: Self = Self(56);
    /// Named registers are numbered from here.
    pub(crate) const FIRST_NAMED: usize = 57;

    pub(crate) const fn vf(number: u8) -> Self {
        Self(number as u32)
    }

    pub(crate) const fn vi(number: u8) -> Self {
        Self((Slot::VF_COUNT + number) as u32)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    /// A hardware VF or VI register's number in an instruction.
    pub(crate) fn number(self) -> u32 {
        self.0 % u32::from(Slot::VF_COUNT)
    }

    pub(crate) fn is_named(self) -> bool {
        self.index() >= Self::FIRST_NAMED
    }

    pub(crate) fn is_special(self) -> bool {
        self >= Self::ACC && !self.is_named()
    }

    pub(crate) fn is_constant(self) -> bool {
        self == Self::VF00 || self == Self::VI00
    }
}

/// The name and class of every register.
#[derive(Clone, Debug)]
pub(crate) struct Registers(Vec<(Rc<str>, Class)>);

impl Default for Registers {
    fn default() -> Self {
        let vf = (0..Slot::VF_COUNT).map(|n| (format!("vf{n:02}").into(), Class::Vector));
        let vi = (0..Slot::VI_COUNT).map(|n| (format!("vi{n:02}").into(), Class::Integer));
        let special = ["acc", "i", "q", "p", "r", "mac", "clip", "status", "status"];
        Self(vf.chain(vi).chain(special.map(|name| (name.into(), Class::Special))).collect())
    }
}

impl Registers {
    pub(crate) fn add(&mut self, name: Rc<str>, class: Class) -> Register {
        self.0.push((name, class));
        Register(self.0.len() as u32 - 1)
    }

    /// A new named register with the name and class of another.
    pub(crate) fn add_like(&mut self, model: Register) -> Register {
        let (name, class) = self.0[model.index()].clone();
        self.add(name, class)
    }

    /// Hardware registers included.
    pub(crate) fn count(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn name(&self, register: Register) -> &Rc<str> {
        &self.0[register.index()].0
    }

    pub(crate) fn class(&self, register: Register) -> Class {
        self.0[register.index()].1
    }

    /// As in `colour.xyz`. A whole register has no letters.
    pub(crate) fn describe(&self, register: Register, lanes: Lanes) -> String {
        let has_fields = self.class(register) == Class::Vector || register == Register::ACC;
        match has_fields && lanes != ALL_LANES {
            true => format!("{}.{}", self.name(register), FieldMask::from_bits(lanes)),
            false => self.name(register).to_string(),
        }
    }
}
