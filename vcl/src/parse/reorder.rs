//! Finds a sequence of instructions that does what the rows of `.vsm reorder` do on the hardware.
//!
//! It is all of a block or none, since moving one row would upset the timing of the others.

use std::collections::HashSet;

use lifeform_vu::isa::{Access, Addressing, Operand, Resource, Unit};

use super::is_wait;
use super::mnemonic::shape;
use super::raw::Row;
use crate::register::Register;
use crate::source::{Code, Form};

/// The index of a row, and 0 for its upper half or 1 for its lower.
pub(super) type Half = (usize, usize);

/// Every half in sequence, or what stands in the way.
pub(super) fn order(rows: &[Row]) -> Result<Vec<Half>, String> {
    check_late_results(rows, Resource::Q, Unit::Divider)?;
    check_late_results(rows, Resource::P, Unit::Efu)?;
    check_flags(rows)?;
    check_branch_operands(rows)?;
    let mut order = Vec::new();
    let mut waiting_branch = None;
    for (index, row) in rows.iter().enumerate() {
        let [upper, lower] = row.halves.each_ref().map(Option::as_ref);
        let halves = match (disturbs(upper, lower), disturbs(lower, upper)) {
            _ if row.branch().is_some() => {
                order.push((index, 0));
                waiting_branch = Some(index);
                continue;
            }
            (false, _) => [0, 1],
            (true, false) => [1, 0],
            (true, true) => return Err(at(row, "the two halves write each other's registers")),
        };
        order.extend(halves.map(|half| (index, half)));
        if let Some(earlier) = waiting_branch.take() {
            let branch = rows[earlier].branch();
            if disturbs(lower, branch) || disturbs(branch, lower) {
                return Err(at(row, "a delay slot shares a register with its branch"));
            }
            order.push((earlier, 1));
        }
    }
    Ok(order)
}

/// A read of Q or P that no wait covers sees whichever result has landed by then.
fn check_late_results(rows: &[Row], resource: Resource, unit: Unit) -> Result<(), String> {
    let is_written = rows.iter().any(|row| uses(row, resource, Access::Write));
    let mut may_be_late = false;
    for row in rows {
        let waits = row.halves[1].as_ref().is_some_and(|code| is_wait(code) && unit_of(code) == unit);
        may_be_late = !waits && (may_be_late || is_written && !row.heading.is_empty());
        if may_be_late && uses(row, resource, Access::Read) {
            return Err(at(row, &format!("`{0}` is read with no `wait{0}`", resource.name())));
        }
        may_be_late |= uses(row, resource, Access::Write);
    }
    Ok(())
}

/// Which instruction's flags a test sees depends on the clock.
fn check_flags(rows: &[Row]) -> Result<(), String> {
    for resource in [Resource::Mac, Resource::Status, Resource::Clip] {
        let tests = |row: &&Row| matches!(row.halves[1], Some(Code { form: Form::Lower(lower), .. }) if lower.reads(resource));
        if let Some(row) = rows.iter().find(tests)
            && rows.iter().any(|row| uses(row, resource, Access::Write))
        {
            return Err(at(row, "flags that the block sets are tested"));
        }
    }
    Ok(())
}

/// A branch can miss the result of the row that runs just before it.
fn check_branch_operands(rows: &[Row]) -> Result<(), String> {
    let written = |row: &Row| registers(row.halves[1].as_ref(), Access::Write);
    let slots = rows.windows(2).filter(|two| two[0].branch().is_some());
    let written_in_slots: HashSet<Register> = slots.flat_map(|two| written(&two[1])).collect();
    for (index, row) in rows.iter().enumerate() {
        let written_before = rows[..index].last().map(written).unwrap_or_default();
        let is_fresh = |register: &Register| {
            written_before.contains(register)
                || !row.heading.is_empty() && written_in_slots.contains(register)
        };
        if registers(row.branch(), Access::Read).iter().any(is_fresh) {
            return Err(at(row, "a branch reads what the row before it writes"));
        }
    }
    Ok(())
}

/// Whether `first` writes a register that `second` uses.
fn disturbs(first: Option<&Code>, second: Option<&Code>) -> bool {
    let used = [Access::Read, Access::Write].map(|access| registers(second, access)).concat();
    registers(first, Access::Write).iter().any(|register| used.contains(register))
}

/// The vector and integer registers, with I and Q, which a lower half passes to an upper one.
fn registers(code: Option<&Code>, wanted: Access) -> Vec<Register> {
    let Some(code) = code else { return Vec::new() };
    let operands = shape(code.form).2.iter().filter_map(|operand| match *operand {
        Operand::Vf(slot, _, access) | Operand::Vi(slot, access) if access == wanted => {
            Some(code.registers[slot as usize])
        }
        Operand::Memory(slot, Addressing::PostIncrement | Addressing::PreDecrement, _) => {
            Some(code.registers[slot as usize])
        }
        Operand::Memory(slot, ..) if wanted == Access::Read => Some(code.registers[slot as usize]),
        Operand::Vi01 if wanted == Access::Write => Some(Register::VI01),
        Operand::Named(Resource::I, access) if access == wanted => Some(Register::I),
        Operand::Named(Resource::Q, access) if access == wanted => Some(Register::Q),
        _ => None,
    });
    let loaded = (matches!(code.form, Form::Loi) && wanted == Access::Write).then_some(Register::I);
    operands.chain(loaded).filter(|register| !register.is_constant()).collect()
}

fn uses(row: &Row, resource: Resource, access: Access) -> bool {
    row.halves.iter().flatten().any(|code| match (code.form, access) {
        (Form::Upper(row), Access::Read) => row.reads(resource),
        (Form::Upper(row), Access::Write) => row.writes(resource),
        (Form::Lower(row), Access::Read) => row.reads(resource),
        (Form::Lower(row), Access::Write) => row.writes(resource),
        (Form::Loi, _) => false,
    })
}

fn unit_of(code: &Code) -> Unit {
    if let Form::Lower(row) = code.form { row.unit } else { Unit::Fmac }
}

fn at(row: &Row, obstacle: &str) -> String {
    format!("{obstacle} at {}:{}", row.place.file, row.place.line)
}
