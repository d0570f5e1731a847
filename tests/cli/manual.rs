//! Runs the commands that the README, the manual and `--help` show, and follows the manual's links.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use crate::help::every_help;
use crate::support::{Sandbox, TUSK};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(root().join(folder))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
}

fn pages() -> Vec<(PathBuf, String)> {
    let paths =
        files_in(".").chain(files_in("docs")).filter(|path| path.extension().is_some_and(|it| it == "md"));
    let mut pages: Vec<_> = paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect();
    pages.sort();
    pages
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// Holds `docs/examples`, and what the examples suppose that the reader has made.
fn readers_folder() -> Sandbox {
    let sandbox = Sandbox::new();
    for path in files_in("docs/examples") {
        let name = path.file_name().unwrap().display();
        for place in [format!("{name}"), format!("docs/examples/{name}")] {
            sandbox.write(&place, fs::read(&path).unwrap());
        }
    }
    for name in ["shell.form", "coral.form", "small.form"] {
        sandbox.write(name, TUSK);
    }
    sandbox.write("steps.txt", "break vertex\ncontinue\nregisters\n");
    sandbox.write("data/history/1.journal", include_bytes!("../samples/history-1.journal"));
    // A VIF stream of NOPs.
    sandbox.write("stream.bin", [0; 16]);
    for line in [
        "vcl light.vcl -o light.vsm",
        "vcl light.vcl -L -o plain.vsm",
        "vu asm light.vsm -o light.bin",
        "dma build lobster -o lobster.chain",
        "mutate small.form --seed 1 --count 1 --no-sheet -o .",
        "method export plain -o include",
    ] {
        sandbox.run(line);
    }
    sandbox.write("eeMemory.bin", as_dump(&fs::read(sandbox.path("lobster.chain")).unwrap()));
    sandbox.write("child.form", fs::read(sandbox.path("child-1.form")).unwrap());
    sandbox.write("mine.wgsl", sandbox.run("method show toon"));
    sandbox
}

/// A chain file's memory, with a `next` tag at 0x200000 that leads to its start.
fn as_dump(chain_file: &[u8]) -> Vec<u8> {
    let mut memory = chain_file[32..].to_vec();
    memory.resize(0x20_0000, 0);
    [&memory, &0x2000_0000_u32.to_le_bytes()[..], &chain_file[20..24], &[0; 8]].concat()
}

/// The same command for a small form, in few pixels and frames.
fn made_quick(line: &str) -> String {
    let mut words: Vec<&str> = line.split(" #").next().unwrap().split_whitespace().collect();
    let command = words.get(1).copied().unwrap_or("lobster");
    let is_view = command == "lobster" || command.ends_with(".form");
    let draws = is_view || ["render", "animate", "compare", "bench"].contains(&command);
    for at in 1..words.len() {
        let is_genome = lifeform_genomes::find(words[at]).is_some();
        words[at] = match (words[at - 1], words[at]) {
            ("--frames", _) => "12",
            ("--only", "0..49") => "0..5",
            ("--only", "50..99") => "6..11",
            ("--size", _) if draws => "32x24",
            _ if is_genome && (draws || ["export", "mutate"].contains(&command)) => "small.form",
            (_, word) => word,
        };
    }
    if draws && !words.contains(&"--size") && !words.contains(&"--assemble") {
        words.push("--size 32x24");
    }
    if words.contains(&"--solid") && !words.contains(&"--resolution") {
        words.push("--resolution 24");
    }
    // The `studio` look takes seconds to set up on a software adapter, and other tests draw with it.
    let needs_wgpu = ["compare", "--transparent", "--param"].iter().any(|word| words.contains(word));
    format!("{}{}", if needs_wgpu { "" } else { "export WGPU_BACKEND=gl; " }, words.join(" "))
}

/// Runs a line through the shell, as its reader would.
fn run(sandbox: &Sandbox, line: &str) {
    let line = if line.starts_with("vcl ") { format!("lifeform {line}") } else { line.into() };
    let script = format!("lifeform() {{ \"$0\" \"$@\"; }}; {}", made_quick(&line));
    let output = sandbox.shell(&script).stdin(Stdio::null()).output().unwrap();
    // The manual's one race is there to be found.
    let status = i32::from(line.contains("board.dsm --check"));
    assert_eq!(output.status.code(), Some(status), "{line}\n{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
#[cfg(unix)]
fn every_command_in_the_manual_runs() {
    let (sandbox, mut count) = (readers_folder(), 0);
    sandbox.write("stripes.wgsl", blocks(include_str!("../../docs/methods.md"), "wgsl").next().unwrap());
    sandbox.write("mine.form", blocks(include_str!("../../docs/tutorial.md"), "form").last().unwrap());
    sandbox.run("animate small.form --frames 2 --size 32x24 --path vu -o frames");
    for (_, page) in pages() {
        let lines = blocks(&page, "sh").flat_map(str::lines);
        for line in lines.filter(|line| line.starts_with("lifeform ") || line.starts_with("vcl ")) {
            run(&sandbox, line);
            count += 1;
        }
    }
    assert!(count > 40);
}

#[test]
#[cfg(unix)]
fn every_example_in_the_help_runs() {
    let sandbox = readers_folder();
    // It stands in for the built-in one, which is some commands' default.
    sandbox.write(
        "lobster",
        include_str!("../../benches/lobster.form").replace("lobster :=", "unused :=") + TUSK,
    );
    for (command, help) in every_help(&sandbox, "") {
        if command == "vu" {
            fs::remove_file(sandbox.path("lobster")).unwrap();
        }
        for line in help.split("\nExample").nth(1).unwrap().lines().skip(1) {
            run(&sandbox, line.trim());
        }
    }
}

/// The cell of a page's option tables that gives a flag's default.
fn stated_default(page: &str, flag: &str) -> Option<String> {
    let mut column = None;
    for line in page.lines() {
        let row = line.replace("\\|", "/");
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        match (cells.get(1), column) {
            (Some(&"Option"), _) => column = cells.iter().position(|cell| *cell == "Default"),
            (Some(first), Some(at)) if first.starts_with(&format!("`{flag} ")) => {
                return Some(cells[at].into());
            }
            _ => {}
        }
    }
    None
}

#[test]
fn the_manual_gives_the_numbers_that_flags_default_to() {
    let sandbox = Sandbox::new();
    for (command, page) in [
        ("render", "commands"),
        ("mutate", "commands"),
        ("animate", "films"),
        ("export", "export"),
        ("export", "solids"),
        ("dma run", "dma"),
        ("vu run", "vu-run"),
    ] {
        let page = fs::read_to_string(root().join(format!("docs/{page}.md"))).unwrap();
        let mut compared = 0;
        for option in sandbox.run(&format!("{command} --help")).split("\n      --").skip(1) {
            let flag = format!("--{}", option.split_whitespace().next().unwrap());
            let default = option.split("[default: ").nth(1).and_then(|rest| rest.split(']').next());
            let number = default.filter(|text| text.parse::<f64>().is_ok());
            if let (Some(number), Some(stated)) = (number, stated_default(&page, &flag)) {
                let stated = stated.replace(',', "");
                assert!(
                    stated.split(' ').any(|word| word == number),
                    "{command} {flag}: {stated}, not {number}"
                );
                compared += 1;
            }
        }
        assert!(compared > 0, "{command}");
    }
}

#[test]
fn the_readmes_script_is_free_of_warnings() {
    let sandbox = Sandbox::new();
    sandbox.write("tusk.form", blocks(include_str!("../../README.md"), "form").next().unwrap());
    // Nine tusks of 40 ribs.
    assert_eq!(sandbox.exits(0, "check tusk.form"), ("tusk.form: 360 ribs\n".into(), String::new()));
}

#[test]
fn every_link_leads_somewhere_and_every_page_has_one() {
    let anchor = |heading: &str| {
        let kept = heading
            .trim_start_matches('#')
            .trim()
            .replace(|it: char| !it.is_alphanumeric() && !" -_".contains(it), "");
        kept.replace(' ', "-").to_lowercase()
    };
    for (path, page) in pages() {
        let prose: String = page.split("```").step_by(2).collect();
        let prose: String = prose.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).filter_map(|rest| rest.split(')').next()) {
            let (file, part) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_part = || {
                let text = fs::read_to_string(&target).unwrap();
                text.lines().any(|line| line.starts_with('#') && anchor(line) == part)
            };
            let is_found = link.starts_with("http") || target.exists() && (part.is_empty() || has_part());
            assert!(is_found, "{} links to {link}", path.display());
        }
        let name = path.file_name().unwrap().to_str().unwrap();
        assert!(
            name == "README.md" || include_str!("../../README.md").contains(&format!("{name})")),
            "{name}"
        );
    }
}
