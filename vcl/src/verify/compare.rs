//! What is compared at a stop.

use lifeform_vu::isa::FieldMask;
use lifeform_vu::isa::bits::FIELD_LETTERS;
use lifeform_vu::{Qword, Registers, Vu};

use super::machine::{Machine, Packet, Writers};
use super::program::Program;
use super::run::Kicked;
use crate::register::{Class, Lanes, Register};
use crate::source::{Binding, Statement};

/// The status bits that sum up the MAC flags, those of the divider, and the sticky ones.
const STATUS_SUMMARY: u32 = 0x00f;
const STATUS_DIVIDER: u32 = 0x030;
const STATUS_STICKY: u32 = 0xfc0;

pub(super) struct Difference {
    /// The statement to point at.
    pub(super) at: usize,
    pub(super) what: String,
}

pub(super) fn at_stop(
    program: &Program<'_>,
    stop: usize,
    source: &Machine<'_>,
    output: &Vu,
    kicked: &[Kicked],
) -> Result<(), Difference> {
    for (number, packet) in source.packets.iter().enumerate() {
        compare_packet(number + 1, packet, kicked.get(number))?;
    }
    if let Some((at, _)) = kicked.get(source.packets.len()) {
        let what = format!("the output kicks a packet at quadword {}, and the source does not", at.get());
        return Err(Difference { at: stop, what });
    }
    if source.vu.data() != output.data() {
        for (address, (expected, found)) in source.vu.data().iter().zip(output.data()).enumerate() {
            let unknown = source.inquiry.as_ref().map_or(0, |inquiry| inquiry.unknown.memory[address]);
            let name = |letter| format!("mem[{address}].{letter}");
            compare_qword([expected, found], unknown, source.writers[address], stop, name)?;
        }
    }
    if let Statement::Exit(bindings, _) = &program.source.statements[stop].0 {
        let compare = |binding| compare_output(program, binding, source, output);
        bindings.iter().try_for_each(compare).map_err(|what| Difference { at: stop, what })?;
    }
    Ok(())
}

fn compare_packet(number: usize, packet: &Packet, kicked: Option<&Kicked>) -> Result<(), Difference> {
    let fault = |what: String| Err(Difference { at: packet.kicked_by, what });
    let Some((at, found)) = kicked else { return fault(format!("the output does not kick packet {number}")) };
    if *at != packet.at {
        return fault(format!(
            "packet {number} should be at quadword {}, but is at {}",
            packet.at.get(),
            at.get()
        ));
    }
    // What a packet with no end would send is anyone's guess.
    let Some(expected) = &packet.qwords else { return Ok(()) };
    for (offset, (expected, found)) in expected.iter().zip(found.iter().flatten()).enumerate() {
        let name = |letter| format!("in packet {number}, mem[{}].{letter}", at.offset(offset as u16).get());
        compare_qword(
            [expected, found],
            packet.unknown[offset],
            packet.writers[offset],
            packet.kicked_by,
            name,
        )?;
    }
    // An unknown field may be part of a tag.
    if found.as_ref().map(Vec::len) != Some(expected.len()) && packet.unknown.iter().all(|&lanes| lanes == 0)
    {
        return fault(format!("packet {number} should end after {} quadwords, but does not", expected.len()));
    }
    Ok(())
}

fn compare_qword(
    [expected, found]: [&Qword; 2],
    unknown: Lanes,
    writers: Writers,
    otherwise_at: usize,
    name: impl Fn(char) -> String,
) -> Result<(), Difference> {
    let differs = |&field: &usize| expected[field] != found[field];
    let Some(field) = FieldMask::from_bits(!unknown).fields().find(differs) else { return Ok(()) };
    let (name, expected, found) = (name(FIELD_LETTERS[field]), expected[field], found[field]);
    Err(match writers[field] {
        Some(at) => Difference {
            at: at as usize,
            what: format!("{name} should be {expected:08x}, as stored here, but the output has {found:08x}"),
        },
        None => Difference {
            at: otherwise_at,
            what: format!("{name} should still be {expected:08x}, but the output has stored {found:08x}"),
        },
    })
}

fn compare_output(
    program: &Program<'_>,
    &Binding { name, hardware, lanes }: &Binding,
    source: &Machine<'_>,
    output: &Vu,
) -> Result<(), String> {
    let registers = &program.source.registers;
    let tracked = if name == Register::DIVIDER_FLAGS { Register::STICKY } else { name };
    let unknown = source.inquiry.as_ref().map_or(0, |inquiry| inquiry.unknown.registers[tracked.index()]);
    let expected = match name.is_special() || name.is_constant() {
        true => read(&source.vu.registers(), name),
        false => source.values[name.index()],
    };
    let found = read(&output.registers(), hardware);
    let has_fields = registers.class(name) == Class::Vector || name == Register::ACC;
    let fields = match has_fields {
        true => FieldMask::from_bits(lanes & !unknown),
        false if unknown == 0 => FieldMask::only(0),
        false => FieldMask::NONE,
    };
    fields.fields().find(|&field| expected[field] != found[field]).map_or(Ok(()), |field| {
        let describe = |register| registers.describe(register, FieldMask::only(field).bits() as Lanes);
        let held_in = if name == hardware { String::new() } else { format!(", in {},", describe(hardware)) };
        let (name, expected, found) = (describe(name), expected[field], found[field]);
        Err(format!("`{name}`{held_in} should be {expected:08x}, but the output has {found:08x}"))
    })
}

/// A scalar is in the first field.
pub(super) fn read(registers: &Registers, register: Register) -> Qword {
    let status = u32::from(registers.status);
    let scalar = match register {
        Register::ACC => return registers.acc,
        Register::I => registers.i,
        Register::Q => registers.q,
        Register::P => registers.p,
        Register::R => registers.r,
        Register::MAC => (status & STATUS_SUMMARY) << u16::BITS | u32::from(registers.mac),
        Register::CLIP => registers.clip,
        Register::DIVIDER_FLAGS => status & STATUS_DIVIDER,
        Register::STICKY => status & STATUS_STICKY,
        _ if register >= Register::VI00 => registers.vi[register.number() as usize].into(),
        _ => return registers.vf[register.index()],
    };
    [scalar, 0, 0, 0]
}
