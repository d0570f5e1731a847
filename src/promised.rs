//! Holds the command line to what has been released.

use std::collections::BTreeSet;
use std::path::Path;

use clap::{Arg, Command, CommandFactory};

use crate::CommandLine;

#[path = "../tests/interface/pin.rs"]
mod pin;

fn describe(command: &Command, name: &str, lines: &mut BTreeSet<String>) {
    lines.insert(name.into());
    for argument in command.get_arguments() {
        let need = if argument.is_required_set() { " (required)" } else { "" };
        for spelling in spellings(argument) {
            lines.insert(format!("{name} {spelling}{need}"));
            let flag = spelling.trim_end_matches(" VALUE");
            let choices = argument
                .get_possible_values()
                .into_iter()
                .filter(|_| flag != spelling || argument.is_positional());
            lines.extend(choices.map(|choice| format!("{name} {flag} {}", choice.get_name())));
        }
    }
    for inner in command.get_subcommands() {
        describe(inner, &format!("{name} {}", inner.get_name()), lines);
    }
}

fn spellings(argument: &Arg) -> Vec<String> {
    if let Some(place) = argument.get_index() {
        let is_list = argument.get_num_args().is_some_and(|count| count.max_values() > 1);
        return vec![format!("<{place}>{}", if is_list { "..." } else { "" })];
    }
    let value = if argument.get_action().takes_values() { " VALUE" } else { "" };
    let longs = argument.get_long().into_iter().chain(argument.get_all_aliases().unwrap_or_default());
    let short = argument.get_short().map(|letter| format!("-{letter}{value}"));
    longs.map(|long| format!("--{long}{value}")).chain(short).collect()
}

#[test]
fn no_command_flag_or_choice_is_lost() {
    let mut command = CommandLine::command().disable_help_subcommand(true).disable_help_flag(true);
    command.build();
    let mut lines = BTreeSet::new();
    describe(&command, "lifeform", &mut lines);
    pin::assert_keeps(Path::new("commands.txt"), &lines);
}
