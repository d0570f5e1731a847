//! Options that are well formed but past a limit. That is bad input, with status 1, and not bad usage.

use std::error::Error;
use std::ffi::OsString;
use std::fmt::{self, Display};
use std::ops::RangeInclusive;
use std::str::FromStr;

use clap::error::ContextKind;
use clap::{ArgMatches, Command};

type ParseError = Box<dyn Error + Send + Sync>;

/// A value parser's error, which holds the limit in words.
#[derive(Debug)]
pub(crate) struct PastLimit(pub(crate) String);

impl Display for PastLimit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl Error for PastLimit {}

/// Parses a whole number. One below `least` is bad usage, and one above `most` is past the limit.
pub(crate) fn at_most<N>(least: N, most: N) -> impl Fn(&str) -> Result<N, ParseError> + Clone
where
    N: FromStr + PartialOrd + Display + Copy,
{
    move |text| match text.trim().parse::<N>() {
        Ok(number) if (least..=most).contains(&number) => Ok(number),
        _ if exceeds(text, most) => Err(PastLimit(format!("the most is {}", grouped(most))).into()),
        _ => Err(format!("give a whole number from {least} to {}", grouped(most)).into()),
    }
}

/// Parses a number. One beyond the range is past the limit, unless it is of the wrong sign or zero.
pub(crate) fn number_within(range: RangeInclusive<f64>) -> impl Fn(&str) -> Result<f64, ParseError> + Clone {
    move |text| {
        let advice = format!("give a number from {} to {}", range.start(), range.end());
        match text.trim().parse::<f64>() {
            Ok(number) if range.contains(&number) => Ok(number),
            Ok(number) if number > 0.0 || number < 0.0 && *range.start() < 0.0 => {
                Err(PastLimit(advice).into())
            }
            _ => Err(advice.into()),
        }
    }
}

/// Parses two numbers such as `640x448`, neither of which may be above `most`.
pub(crate) fn pair_of_at_most<Pair>(most: u32) -> impl Fn(&str) -> Result<Pair, ParseError> + Clone
where
    Pair: FromStr<Err: Error + Send + Sync + 'static>,
{
    move |text| match text.split_once(['x', 'X', '×']) {
        Some((first, second)) if exceeds(first, most) || exceeds(second, most) => {
            Err(PastLimit(format!("the most is {} each way", grouped(most))).into())
        }
        _ => Ok(text.parse()?),
    }
}

/// The message for a command line that clap refused, if the cause was a limit.
pub(crate) fn explain(error: &clap::Error, command: Command, words: &[OsString]) -> Option<String> {
    let limit = error.source()?.downcast_ref::<PastLimit>()?;
    let (option, value) = (error.get(ContextKind::InvalidArg)?, error.get(ContextKind::InvalidValue)?);
    let flag = option.to_string().split(' ').next()?.to_owned();
    let matches = taking_any_value(command).ignore_errors(true).try_get_matches_from(words).ok();
    let file = matches.as_ref().and_then(first_file).map(|file| format!("{file}: ")).unwrap_or_default();
    Some(format!("{file}{flag} {value} is past the limit: {limit}"))
}

/// Floats hold a number that is too long for any whole type, and `1e12` too.
fn exceeds(text: &str, most: impl Display) -> bool {
    let number = |text: &str| text.trim().parse::<f64>().ok();
    number(text).zip(number(&most.to_string())).is_some_and(|(given, most)| given > most)
}

fn grouped(number: impl Display) -> String {
    thousands::Separable::separate_with_commas(&number)
}

fn taking_any_value(command: Command) -> Command {
    let loosen = |argument: clap::Arg| match argument.get_action().takes_values() {
        true => argument.value_parser(clap::value_parser!(OsString)),
        false => argument,
    };
    command.mut_args(loosen).mut_subcommands(taking_any_value)
}

fn first_file(matches: &ArgMatches) -> Option<String> {
    if let Some((_, inner)) = matches.subcommand() {
        return first_file(inner);
    }
    let mut given = ["file", "files", "input"].into_iter().filter_map(|id| matches.try_get_raw(id).ok()?);
    Some(given.next()?.next()?.display().to_string())
}
