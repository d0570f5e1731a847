//! The input is VCL. A first line such as `;nL` gives flags, and after a form feed comes the file
//! that any include finds.

use lifeform_vcl::{Options, VerifyError, VerifyOptions, compile_with};

pub(crate) fn check(input: &[u8]) -> bool {
    let text = String::from_utf8_lossy(input);
    let (source, included) = text.split_once('\u{c}').unwrap_or((&text, ""));
    let compiled =
        match compile_with("a.vcl", source, &options(source), |_, name| Ok((name.into(), included.into()))) {
            Ok(compiled) => compiled,
            Err(error) => {
                assert!(error.diagnostics().iter().all(|it| !it.cause.is_empty()), "{error}");
                assert!(!error.to_string().is_empty());
                return false;
            }
        };
    assert!(compiled.warnings().iter().all(|warning| !warning.to_string().is_empty()));

    let mut options = VerifyOptions::default();
    (options.runs, options.stops, options.step_limit) = (1, 2, 2_000);
    match compiled.verify(&options) {
        Err(VerifyError::Mismatch(mismatch)) => panic!("miscompiled: {mismatch}\n{}", compiled.vsm()),
        // Only a verbatim block, which is not checked, may keep the output from assembling.
        Err(VerifyError::CannotRun(cause))
            if cause.contains("does not assemble") && !text.contains("----*") =>
        {
            panic!("{cause}\n{}", compiled.vsm())
        }
        verdict => verdict.is_ok(),
    }
}

fn options(source: &str) -> Options {
    let flags = source.strip_prefix(';').and_then(|rest| rest.lines().next()).unwrap_or_default();
    let mut options = Options::default();
    options.effort = 1;
    options.new_syntax = flags.contains('n');
    options.pipelines = !flags.contains('L');
    options.schedules = !flags.contains('d');
    options.prunes = !flags.contains('P');
    options.cautious_memory = flags.contains('M');
    options.adjusts_offsets = !flags.contains('Z');
    options.keeps_names = flags.contains('s');
    options.wraps_in_packet = flags.contains('m');
    options.c_macros_first = flags.contains('G');
    options.alternate_macros = flags.contains('g');
    options
}
