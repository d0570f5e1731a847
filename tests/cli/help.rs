//! What the command says about itself: help, version, completions, man pages and `doctor`.

use std::process::Command;

use crate::support::{Sandbox, assert_has};

/// Every command's words after `lifeform`, and its help.
pub(crate) fn every_help(sandbox: &Sandbox, command: &str) -> Vec<(String, String)> {
    let help = sandbox.run(&format!("{command} --help"));
    let listed =
        help.split("\nCommands:\n").nth(1).unwrap_or_default().lines().take_while(|line| !line.is_empty());
    let names =
        listed.filter(|line| !line.starts_with("   ")).filter_map(|line| line.split_whitespace().next());
    let inner = names
        .filter(|name| *name != "help")
        .flat_map(|name| every_help(sandbox, &format!("{command} {name}")));
    std::iter::once((command.trim().to_owned(), help.clone())).chain(inner).collect()
}

#[test]
fn every_command_has_examples_a_man_page_and_a_row_in_the_manual() {
    let sandbox = Sandbox::new();
    sandbox.run("man -o pages");
    let helps = every_help(&sandbox, "");
    assert!(helps.len() > 30);
    for (command, help) in helps {
        let example = help.split("\nExample").nth(1).and_then(|examples| examples.lines().nth(1));
        assert_has(example.unwrap_or_default(), &[&command]);
        let name = format!("lifeform {command}").trim().replace(' ', "-");
        let page = std::fs::read_to_string(sandbox.path(&format!("pages/{name}.1"))).unwrap();
        assert_has(&page, &[&format!(".TH {name} 1"), ".SH SYNOPSIS", ".SH EXAMPLES"]);
        assert!(include_str!("../../docs/commands.md").contains(&format!("`{command}")), "{command}");
    }
    assert_eq!(sandbox.run("man").as_bytes(), std::fs::read(sandbox.path("pages/lifeform.1")).unwrap());
}

#[test]
fn the_version_is_the_packages() {
    assert_eq!(Sandbox::new().run("--version"), format!("lifeform {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
#[cfg(unix)]
fn bash_completes_commands_flags_and_choices() {
    let sandbox = Sandbox::new();
    sandbox.write("lifeform.bash", sandbox.run("completions bash"));
    let complete = |words: &str| {
        let script = "source \"$0\"; COMP_WORDS=(\"$@\"); COMP_CWORD=$(($# - 1))
            _lifeform lifeform \"${COMP_WORDS[COMP_CWORD]}\" \"${COMP_WORDS[COMP_CWORD - 1]}\"; echo \"${COMPREPLY[*]}\"";
        let mut bash = Command::new("bash");
        bash.args(["-c", script]).arg(sandbox.path("lifeform.bash")).args(words.split(' '));
        String::from_utf8(bash.output().unwrap().stdout).unwrap()
    };
    assert_eq!(complete("lifeform rend"), "render\n");
    assert_eq!(complete("lifeform vu run --max-c"), "--max-cycles\n");
    assert_eq!(complete("lifeform bench --dataflow d"), "double\n");
    for shell in ["zsh", "fish", "powershell", "elvish"] {
        assert_has(&sandbox.run(&format!("completions {shell}")), &["dataflow"]);
    }
}

#[test]
fn no_color_turns_colour_off_even_where_it_is_forced() {
    let is_coloured = |line: &str, variables: &[&str]| {
        let mut command = Sandbox::new().command(line);
        command.current_dir(".").env_remove("NO_COLOR").envs(variables.iter().map(|name| (name, "1")));
        let output = command.output().unwrap();
        [output.stdout, output.stderr].concat().contains(&0x1b)
    };
    for line in ["--help", "render --sise"] {
        assert!(!is_coloured(line, &[]) && is_coloured(line, &["CLICOLOR_FORCE"]));
        assert!(!is_coloured(line, &["CLICOLOR_FORCE", "NO_COLOR"]));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn progress_shows_only_on_a_terminal() {
    let sandbox = Sandbox::without_adapter();
    let line = "animate horn --frames 3 --size 32x24 --path vu -o";
    assert!(!sandbox.exits(0, &format!("{line} piped.gif")).1.contains(['%', '\r', '\x1b']));
    let mut on_terminal = sandbox.shell(&format!("script -qec \"'$0' {line} seen.gif\" /dev/null"));
    let output = on_terminal.env("TERM", "xterm").stdin(std::process::Stdio::null()).output().unwrap();
    assert_has(&String::from_utf8_lossy(&output.stdout), &["%, ", " left"]);
}

#[test]
fn doctor_finds_what_is_there() {
    let sandbox = Sandbox::new();
    let report = sandbox.json("doctor --json");
    for part in ["adapter", "jit", "ffmpeg", "history"] {
        assert_eq!(report[part]["ok"], true, "{report}");
    }
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 0);
}

#[test]
fn doctor_says_how_to_get_what_is_missing() {
    let sandbox = Sandbox::without_adapter();
    sandbox.write("data", "a file where the folder should be");
    let output = sandbox.command("doctor").env("LIFEFORM_NO_JIT", "1").env("PATH", "").output().unwrap();
    assert!(output.status.success());
    let text = String::from_utf8(output.stdout).unwrap();
    assert_has(&text, &["no graphics adapter", "LIFEFORM_NO_JIT is set", "install ffmpeg", "LIFEFORM_DATA"]);
    if cfg!(target_os = "linux") {
        assert_has(&text, &["mesa-vulkan-drivers", "there is no display", "libxkbcommon-x11-0"]);
        assert_eq!(text.matches("MISSING").count(), 5);
    }
}
