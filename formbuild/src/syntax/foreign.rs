//! Names the text that is not a script at all.

use std::path::Path;

use super::scan::EXAMPLE_HINT;

/// A kind of text that may be mistaken for a script.
pub(super) struct Foreign {
    /// What it is, with its article.
    pub(super) name: &'static str,
    pub(super) hint: &'static str,
    endings: &'static [&'static str],
    /// How a line of it may begin, in lower case and without its spaces.
    marks: &'static [&'static str],
}

const fn kind(
    name: &'static str,
    hint: &'static str,
    endings: &'static [&'static str],
    marks: &'static [&'static str],
) -> Foreign {
    Foreign { name, hint, endings, marks }
}

const MESH_HINT: &str = "a script can draw it: `ring := horn ribs (20) mesh (\"part.obj\") bend (360);`";
const COPY_HINT: &str = "if there is a script in it, copy that into a plain text file";

/// No script begins as these do, though they may have one inside them.
const WRAPPERS: &[Foreign] = &[
    kind("a rich text (RTF) document", "save it as plain text", &[], &["{\\rtf"]),
    kind(
        "an HTML page",
        COPY_HINT,
        &[],
        &["<!doctypehtml", "<html", "<head", "<body", "<div", "<pre", "<p>"],
    ),
    kind("an XML or SVG file", COPY_HINT, &[], &["<?xml", "<svg"]),
    kind("a JSON file", COPY_HINT, &[], &["{\"", "[{", "[[", "[\""]),
    kind("a journal of the studio's history", "run `lifeform` to see its forms", &[], &["lifeform-history"]),
];

/// These are considered only for a text with no `:=`.
const LANGUAGES: &[Foreign] = &[
    kind("a Context Free design", EXAMPLE_HINT, &["cfdg"], &["startshape", "cf::"]),
    kind("a Structure Synth (EisenScript) script", EXAMPLE_HINT, &["es"], &["setmaxdepth", "rule"]),
    kind(
        "a POV-Ray scene",
        EXAMPLE_HINT,
        &["pov"],
        &["#declare", "#version3", "light_source", "global_settings", "camera{", "sphere{", "union{"],
    ),
    kind(
        "an OpenSCAD model",
        EXAMPLE_HINT,
        &["scad"],
        &[
            "module",
            "$fn",
            "translate([",
            "rotate([",
            "cube([",
            "sphere(r=",
            "cylinder(h=",
            "cylinder(r=",
            "difference()",
            "union()",
            "hull()",
            "linear_extrude",
            "rotate_extrude",
            "use<",
            "include<",
        ],
    ),
    kind(
        "WGSL, such as a render method",
        "draw with a method by giving it to `--look`",
        &["wgsl"],
        &["fn", "@vertex", "@fragment", "@group("],
    ),
    kind(
        "VCL source",
        "`lifeform vcl` compiles it",
        &["vcl"],
        &[".init_vf", ".init_vi", "--enter", ".syntaxnew"],
    ),
    kind(
        "a DMA chain's source",
        "`lifeform dma` reads it",
        &["dsm"],
        &["dmacnt", "dmaref", "dmaend", "dmanext"],
    ),
    kind("VU assembly", "`lifeform vu` reads it", &["vsm"], &[".vu", "nopnop", "nop[e]"]),
    kind("an OBJ mesh", MESH_HINT, &["obj"], &["mtllib", "v0", "v1", "v-", "vn0", "vn1", "vn-", "f1/"]),
    kind("an STL mesh", MESH_HINT, &["stl"], &["facetnormal"]),
    kind("a PLY mesh", "convert it to OBJ, glTF or STL for `mesh`", &["ply"], &["end_header"]),
    kind("a Python program", EXAMPLE_HINT, &["py"], &["#!/usr/bin/envpython", "import", "def", "print("]),
    kind("an L-system", EXAMPLE_HINT, &["lsys"], &["axiom", "f->", "x->", "a->", "f→", "x→", "f=f", "x=f"]),
];

/// How much of a text is looked at: enough to pass a long opening comment.
const LINES: usize = 200;
const CHARS_OF_A_LINE: usize = 80;

/// What a text is, if its first characters tell.
pub(super) fn wrapper(text: &str) -> Option<&'static Foreign> {
    let opening = squeezed(text.trim_start_matches('\u{feff}').trim_start());
    WRAPPERS.iter().find(|kind| kind.marks.iter().any(|mark| opening.starts_with(mark)))
}

/// What a text with no definition is, by its file's ending or else by the most lines that are marked.
pub(super) fn language(name: &str, text: &str) -> Option<&'static Foreign> {
    let ending = Path::new(name).extension().unwrap_or_default();
    let named = LANGUAGES.iter().find(|kind| kind.endings.iter().any(|it| ending.eq_ignore_ascii_case(it)));
    let lines: Vec<_> = text.lines().take(LINES).map(|line| (line.trim_start(), squeezed(line))).collect();
    // This is a script whose `:=` lack their colons.
    if lines.iter().any(|(_, line)| line.contains("horn") && line.contains("ribs(")) {
        return None;
    }
    let marked = |kind: &Foreign| {
        let is_marked = |(line, squeezed): &&(&str, String)| {
            kind.marks.iter().any(|mark| squeezed.starts_with(mark) && is_whole_word(mark, line))
        };
        lines.iter().filter(is_marked).count()
    };
    let scores = LANGUAGES.iter().map(|kind| (marked(kind), kind)).filter(|(score, _)| *score > 0);
    named.or_else(|| scores.rev().max_by_key(|(score, _)| *score).map(|(_, kind)| kind))
}

/// A short mark of letters alone, such as `def`, must not be the start of a longer word.
fn is_whole_word(mark: &str, line: &str) -> bool {
    let first = line.split(|letter: char| !letter.is_alphabetic()).next().unwrap_or_default();
    !mark.bytes().all(|byte| byte.is_ascii_alphabetic()) || first.len() <= mark.len()
}

fn squeezed(text: &str) -> String {
    let opening = text.chars().take(CHARS_OF_A_LINE);
    opening.filter(|letter| !letter.is_whitespace()).map(|letter| letter.to_ascii_lowercase()).collect()
}
