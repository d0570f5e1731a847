use super::*;
use crate::register::Register;
use crate::source::Licence;

#[test]
fn the_pool_follows_its_directives_in_order() {
    let pool =
        source(".init_vf vf20, vf00 - vf03\n.init_vi\n.INIT_VI_ALL\n.rem_vi vi2-vi14\n.rem_vf vf2").pool;
    assert_eq!(pool, [Register::vf(1), Register::vf(3), Register::vf(20), Register::vi(1), Register::vi(15)]);
}

#[test]
fn labels_take_the_spelling_of_their_definition() {
    let source =
        source(".global TOP, P_CodeStart\n.name P\nbal link,tOp\nTop: --LoopCS 2, 1+2\n--LoopExtra 5");
    let statements: Vec<_> = source.statements.iter().map(|(statement, _)| statement).collect();
    let [
        Statement::Code(call),
        Statement::Label(back),
        Statement::Label(top),
        Statement::Licence(licence),
        _,
    ] = statements[..]
    else {
        panic!("{statements:?}")
    };
    assert_eq!((&call.value, &**back, &**top), (&Value::Label("Top".into()), "__return0", "Top"));
    assert_eq!(*licence, Licence { least_count: 2, harmless_iterations: 3 });
    assert_eq!((source.globals, source.name), (vec!["Top".into()], Some("P".into())));
}

#[test]
fn entries_and_exits_bind_names() {
    let source = source(
        "--enter\nin_vf.xz m (vf05)\nin_vi vi03\nin_hw_clip\n--endenter\n--exitm DONE 1\nout_vf M(vf06)\n--endexit",
    );
    let [(Statement::Enter(inputs), _), (Statement::Exit(outputs, text), _), _] = &source.statements[..]
    else {
        panic!("{source:?}")
    };
    let name = |register| source.registers.name(register);
    let bindings = inputs
        .iter()
        .chain(outputs)
        .map(|it| format!("{} {} {:b}", name(it.name), name(it.hardware), it.lanes));
    assert_eq!(bindings.collect::<Vec<_>>(), ["m vf05 1010", "vi03 vi03 1", "clip clip 1", "m vf06 1111"]);
    assert_eq!(text.as_deref(), Some("DONE 1"));
}

#[test]
fn scopes_make_names_local() {
    let line = "iadd a,c,c";
    let codes = codes(&format!("{line}\n.hide A\n{line}\n.show a\n{line}\n.endshow\n.endhide\n{line}"));
    let numbers = |slot: Slot| codes.iter().map(|code| slot.vf(encode(code))).collect::<Vec<_>>();
    assert_eq!((numbers(Slot::D), numbers(Slot::S)), (vec![1, 3, 3, 1], vec![2, 2, 4, 2]));
}

#[test]
fn lines_continue_and_verbatim_blocks_are_kept() {
    assert_encodes_as("add t,\n= a,\n  =c", "add vf1,vf2,vf3");
    assert_eq!(
        source("----*\n  .equ A, 1 ; as is\n\n= x\n*----").verbatim,
        ["  .equ A, 1 ; as is", "", "= x"]
    );
}

#[test]
fn directives_amend_the_options() {
    let options = source(".noaligns\n.noebits\n.mpg 0\n.unique").options;
    assert!(!options.aligns && !options.sets_end_bits && options.wraps_in_packet);
    assert_eq!(options.label_prefix, "_t_");
    assert_eq!(warnings(".vu\n.align 4\n.mpg 16\n.vu_work_area vu1,0,8").len(), 2);
}

#[test]
fn errors_and_instructions_are_bounded() {
    let error = parse_body(&"bad\n".repeat(50)).unwrap_err();
    assert_eq!(error.diagnostics().iter().map(|it| it.line).collect::<Vec<_>>(), Vec::from_iter(1..=20));
    assert_eq!(codes(&"xtop a\n".repeat(30_000)).len(), 30_000);
    assert_refused(&[(&"xtop a\n".repeat(30_005), "t.vcl:30001: the program has more than")]);
}

#[test]
fn bad_statements_are_explained() {
    assert!(parse_text("xtop a").unwrap_err().to_string().contains("t.vcl:1: the program has no entry"));
    assert_refused(&[
        ("again:\nb agian", "did you mean `again`?"),
        ("a:\nA:", "already defined, at t.vcl:1"),
        ("1st:", "not a valid symbol"),
        ("__enter0:", "compiler's own"),
        ("__Return12:", "compiler's own"),
        (".name P\nP_CodeEnd:", "`.name` defines"),
        (".name P\n.name Q", "already named"),
        (".global nowhere", "no label"),
        (".init_vf_al", "did you mean `.init_vf_all`?"),
        (".init_vf vi01", "a vector hardware register"),
        (".init_vf vf09-vf04", "backwards"),
        (".equ A, 1", "the name comes first"),
        ("--barier", "did you mean `--barrier`?"),
        ("--LoopCS 0,0", "at least once"),
        ("--LoopCS 1", "takes the least number"),
        ("--LoopAbs -1", "negative"),
        ("--cont now", "takes nothing"),
        ("--exit\nxtop a", "t.vcl:1: `--exit` has no `--endexit`"),
        ("--endenter", "has no `--enter`"),
        ("--enter\nout_vi vi01\n--endenter", "between `--exit`"),
        ("--exit\nout_vi a(vi01)\nout_vi c(vi01)\n--endexit", "`vi01` is bound twice"),
        ("--enter\nin_vf m\n--endenter", "write `name(vf05)`"),
        (".hide a", "has no `.endhide`"),
        (".show a\n.endhide", "cannot close"),
        ("= a", "no line before"),
    ]);
}
