use super::*;

#[test]
fn parameters_are_whole_words_replaced_all_at_once() {
    let text = "#macro Swap: a, b\nmove a[0], b, ab, a ## _old\n#endmacro\n#macro Go\nSwap{ b,\n a }\n#endmacro\nl: Go{ }";
    assert_eq!(result(text), "l: | move b[0], a, ab, b_old");
}

#[test]
fn a_definition_holds_for_the_whole_file() {
    let text = "Get{ t }\n#ifdef SLOT\nno\n#endif\n#define SLOT 4\n#macro Get: v\nlq v,SLOT(p)\n#endmacro";
    assert_eq!(result(text), "lq t,4(p)");
    assert_eq!(result_of_files(&[("a.vclpp", "A\n#define A 1")]), "1");
    assert_eq!(result("A\n#define A 1"), "A");
}

#[test]
fn a_c_macro_may_stand_for_a_call() {
    assert_eq!(
        result("#macro Get: v\nxtop v\n#endmacro\n#define GET(v) Get{ v }\n#define G Get\nGET(a)\nG{ b }"),
        "xtop a | xtop b"
    );
}

#[test]
fn a_program_is_given_only_the_frame_that_it_lacks() {
    assert_eq!(
        result("#vuprog P\nxtop a\n#endvuprog"),
        ".name P | .init_vf_all | .init_vi vi02-vi14 | .syntax new | --enter | --endenter | xtop a | --exit | --endexit"
    );
    assert_eq!(
        result(".name Q\n--enter\n--endenter\n#vuprog P\nxtop a\n#endvuprog"),
        ".name Q | --enter | --endenter | xtop a"
    );
}
