use super::*;

/// The statements by their mnemonics, with a bar between the halves of a raw row.
fn outline(body: &str) -> String {
    let name = |code: Option<&Code>| match code.map(|code| code.form) {
        Some(Form::Upper(row)) => row.mnemonic,
        Some(Form::Lower(row)) => row.mnemonic,
        Some(Form::Loi) => "loi",
        None => "",
    };
    let source = source(body);
    let words = source.statements.iter().filter_map(|(statement, _)| match statement {
        Statement::Label(label) => Some(format!("{label}:")),
        Statement::Code(code) => Some(name(Some(code)).to_owned()),
        Statement::Raw([upper, lower]) => Some(format!("{}|{}", name(upper.as_ref()), name(lower.as_ref()))),
        _ => None,
    });
    words.collect::<Vec<_>>().join(" ")
}

#[test]
fn rows_are_parted_where_the_upper_operands_end() {
    let body = ".vsm\nadd b , b, b  b top\nNOP loi 1 + 2\ntop: mulq t,t,q waitq\nabs b, b\nbal n,top\nnop nop\n.endvsm";
    assert_eq!(outline(body), "add|b |loi top: mulq|waitq abs| |bal | __return0:");
}

#[test]
fn reordered_rows_keep_their_meaning() {
    let reordered = |rows| outline(&format!(".vsm reorder\n{rows}\n.endvsm"));
    assert_eq!(reordered("muli t,t,i loi 2\nabs t,a sq t,0(n)"), "muli loi sq abs");
    assert_eq!(reordered("nop div q,ax,ay\nmulq t,t,q waitq"), "div mulq");
    assert_eq!(reordered("top: abs t,t ibne n,m,top\nadd t,t,t xtop k"), "top: abs add xtop ibne");
    assert_eq!(reordered("top: nop bal n,top\nabs t,t nop"), "top: abs bal __return0:");
}

#[test]
fn rows_that_depend_on_timing_stay_raw() {
    for (rows, obstacle) in [
        ("abs t,a move a,t", "each other's registers"),
        ("nop div q,ax,ay\nmulq t,t,q nop", "no `waitq`"),
        ("nop esum p,a\nnop mfp t,p", "no `waitp`"),
        ("add t,t,t nop\nnop fmand n,n", "flags"),
        ("top: nop iadd n,n,n\nnop ibgtz n,top\nnop nop", "the row before"),
        ("top: nop nop\nnop ibgtz n,top\nnop iadd n,n,n", "delay slot"),
    ] {
        let body = format!(".raw reorder\n{rows}\n.endraw");
        assert_eq!(outline(&body), outline(&body.replace("reorder", "noreorder")));
        assert!(warnings(&body)[0].contains(obstacle), "{rows}");
    }
}

#[test]
fn a_loop_gains_a_prologue_and_an_epilogue() {
    let body = |branch_stage| {
        let rows =
            format!("top: nop 3..sqi u,(m++)\n2..abs u,t {branch_stage}..ibne n,k,top\nnop lqi t,(n++)");
        format!(".vsmloop\n{rows}\n.endvsmloop")
    };
    let start = "| | |lqi | abs| |lqi top: |sqi abs|ibne |lqi";
    assert_eq!(outline(&body(1)), format!("{start} |sqi abs| | |sqi | |"));
    assert_eq!(outline(&body(3)), start);
}

#[test]
fn bad_blocks_are_explained() {
    assert_refused(&[
        (".vsm\ntop: nop b top\n.endvsm", "as its delay slot"),
        (".vsm\nnop b top\ntop: nop nop\n.endvsm", "nothing may stand between"),
        (".vsm\ntop: b top\nb top\n.endvsm", "another branch"),
        (".vsm\nxtop n abs t,t\n.endvsm", "an upper instruction, then a lower"),
        (".vsm\nnop xtpo n\n.endvsm", "did you mean `xtop`?"),
        (".vsm\n--cont\n.endvsm", "inside a raw block"),
        (".vsm\n2..abs t,t\n.endvsm", "have stages"),
        (".vsmloop\n0..abs t,t\n.endvsmloop", "not a stage"),
        (".vsmloop\nnop nop\n.endvsmloop", "must start with a label"),
        (".endvsm", "no raw block"),
    ]);
}
