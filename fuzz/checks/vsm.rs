//! The input is assembler source. After a form feed come the file that any `.include` finds, then a
//! state in JSON, then debugger commands.

use lifeform_vu::cost::Cost;
use lifeform_vu::{Cycles, PairAddress, Program, Vu, assemble, assemble_with, disassemble};
use lifeform_workbench::{Debugger, ObjectFormat, read_state, write_object};

const MOST_OBJECT_BYTES: usize = 64 * 1024;
const MOST_COMMANDS: usize = 20;

pub(crate) fn check(input: &[u8]) -> bool {
    let text = String::from_utf8_lossy(input);
    let mut parts = text.split('\u{c}');
    let [source, included, state, commands] = [(); 4].map(|()| parts.next().unwrap_or_default());
    let program = match assemble_with("a.vsm", source, |_, name| Ok((name.into(), included.into()))) {
        Ok(program) => program,
        Err(error) => {
            assert!(error.diagnostics().iter().all(|it| !it.cause.is_empty()), "{error}");
            assert!(!error.to_string().is_empty());
            return false;
        }
    };
    assert!(program.warnings().iter().all(|warning| !warning.to_string().is_empty()));

    let listing = disassemble(program.pairs());
    let again = assemble(&listing).unwrap_or_else(|error| panic!("{error}\n{listing}"));
    assert_eq!(again.pairs(), program.pairs(), "{listing}");

    for found in Cost::of(&program).loops {
        assert!(found.fastest_cycles <= found.cycles, "{found:?}");
        assert!(found.cycles >= found.path.len() as f64, "a pair takes a cycle at least: {found:?}");
    }
    if program.bytes().len() <= MOST_OBJECT_BYTES {
        for format in [ObjectFormat::C, ObjectFormat::Elf] {
            let _ = write_object(&program, format, "a");
        }
    }
    state.is_empty() || debug(program, state, commands)
}

fn debug(program: Program, state: &str, commands: &str) -> bool {
    let mut vu = Vu::default();
    if read_state(state, &mut vu).is_err() {
        return false;
    }
    vu.load(program.pairs());
    vu.start(PairAddress::new(0));
    let mut debugger = Debugger::new(vu, program);
    debugger.set_limit(Cycles(300));
    commands.lines().take(MOST_COMMANDS).filter(|line| debugger.execute(line).is_err()).count() == 0
}
