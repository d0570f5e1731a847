//! Relocatable ELF objects for the Emotion Engine, in the n32 ABI of the ps2dev toolchain.

use lifeform_vu::Program;
use object::write::{Object, Relocation, Symbol, SymbolSection};
use object::{
    Architecture, BinaryFormat, Endianness, FileFlags, RelocationFlags, SectionKind, SymbolFlags, SymbolKind,
    SymbolScope, elf,
};

use super::{ObjectError, alignment};

const EF_MIPS_MACH_5900: u32 = 0x0092_0000;
const BOUNDS: [&str; 2] = ["_CodeStart", "_CodeEnd"];

pub(super) fn write(program: &Program, name: &str) -> Result<Vec<u8>, ObjectError> {
    let mut object = Object::new(BinaryFormat::Elf, Architecture::Mips64_N32, Endianness::Little);
    let e_flags = elf::EF_MIPS_ARCH_3 | EF_MIPS_MACH_5900;
    object.flags = FileFlags::Elf { os_abi: elf::ELFOSABI_NONE, abi_version: 0, e_flags };
    let section = object.add_section(Vec::new(), b".vutext".to_vec(), SectionKind::Text);
    let linkage = program.linkage();

    // Each address moves from its word into its relocation.
    let mut bytes = program.bytes().to_vec();
    let symbol = object.section_symbol(section);
    for &offset in &linkage.addresses {
        let word = bytes[offset..].first_chunk_mut().map(std::mem::take).unwrap_or_default();
        let flags = RelocationFlags::Elf { r_type: elf::R_MIPS_32 };
        let relocation =
            Relocation { offset: offset as u64, symbol, addend: i32::from_le_bytes(word).into(), flags };
        object.add_relocation(section, relocation).map_err(refusal)?;
    }
    object.set_section_data(section, bytes, alignment(program) as u64);

    let mut add = |name: &str, value: u64, is_offset, is_global| {
        object.add_symbol(Symbol {
            name: name.into(),
            value,
            size: 0,
            kind: SymbolKind::Label,
            scope: if is_global { SymbolScope::Dynamic } else { SymbolScope::Compilation },
            weak: false,
            section: if is_offset { SymbolSection::Section(section) } else { SymbolSection::Absolute },
            flags: SymbolFlags::None,
        })
    };
    let has_own_bounds = linkage.symbols.iter().any(|it| it.is_global && it.name.ends_with(BOUNDS[0]));
    let bounds = BOUNDS.map(|suffix| format!("{name}{suffix}"));
    for it in &linkage.symbols {
        if !has_own_bounds && bounds.contains(&it.name) {
            return Err(ObjectError::NameTaken(it.name.clone()));
        }
        add(&it.name, it.value.into(), it.is_offset, it.is_global);
    }
    if !has_own_bounds {
        add(&bounds[0], 0, true, true);
        add(&bounds[1], program.bytes().len() as u64, true, true);
    }
    object.write().map_err(refusal)
}

fn refusal(error: object::write::Error) -> ObjectError {
    ObjectError::Elf(error.to_string())
}
