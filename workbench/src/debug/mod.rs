//! The step debugger. It is driven by lines of text, so a terminal, a script and a window share it.

mod catch;
mod command;
mod history;
mod place;
mod show;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fmt::Write;

use lifeform_vu::{Cycles, PairAddress, Program, Vu};

pub use catch::{Catch, Caught};
use command::{Command, Names};
use history::{History, Machine};
use place::Place;

/// A VU1 that can be stepped forwards and back. No GIF is attached, so a kick is sent at once.
///
/// ```
/// use lifeform_vu::{PairAddress, Vu, assemble};
/// use lifeform_workbench::Debugger;
///
/// let program = assemble("nop iaddiu vi01,vi00,7\nnop[e] nop\nnop nop")?;
/// let mut vu = Vu::default();
/// vu.load(program.pairs());
/// vu.start(PairAddress::new(0));
/// let mut debugger = Debugger::new(vu, program);
/// debugger.execute("step")?;
/// assert_eq!(debugger.execute("print vi01")?, "vi01 = 7\n");
/// debugger.execute("back")?;
/// assert_eq!(debugger.execute("print vi01")?, "vi01 = 0\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Debugger {
    program: Program,
    history: History,
    points: BTreeMap<u32, Point>,
    points_made: u32,
    limit: Cycles,
    has_quit: bool,
}

/// A command that could not be carried out.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct DebugError(String);

enum Point {
    Break { at: PairAddress, condition: Option<(u8, u16)> },
    Watch(Place),
}

impl Debugger {
    /// How long one command runs before it pauses, unless [`set_limit`](Self::set_limit) says otherwise.
    pub const DEFAULT_LIMIT: Cycles = Cycles(10_000_000);

    /// Takes a VU that has been started. `program` gives the labels and source lines.
    pub fn new(mut vu: Vu, program: Program) -> Self {
        vu.keep_sticky_flags();
        // An earlier program's packets are not ours to show.
        vu.finish_kick();
        while vu.take_kick().is_some() {
            vu.finish_kick();
        }
        let history = History::new(vu);
        Self {
            program,
            history,
            points: BTreeMap::new(),
            points_made: 0,
            limit: Self::DEFAULT_LIMIT,
            has_quit: false,
        }
    }

    /// Sets how long one command runs before it pauses.
    pub fn set_limit(&mut self, limit: Cycles) {
        self.limit = limit;
    }

    /// Carries out one command, and gives what it prints. `help` lists the commands.
    pub fn execute(&mut self, line: &str) -> Result<String, DebugError> {
        let names = Names { program: &self.program, vu: &self.history.now().vu };
        let Some(command) = Command::parse(line, &names)? else { return Ok(String::new()) };
        Ok(match command {
            Command::Step(pairs) => self.run(pairs)?,
            Command::Continue => self.run(u64::MAX)?,
            Command::Back(pairs) => {
                self.history.rewind(self.history.now().pairs.saturating_sub(pairs));
                self.status()
            }
            Command::Reverse => self.reverse(),
            Command::Add(point) => {
                self.points_made += 1;
                self.points.insert(self.points_made, point);
                self.describe_points(self.points_made..)
            }
            Command::Delete(Some(number)) if !self.points.contains_key(&number) => {
                return Err(DebugError(format!("there is no point {number}; `points` lists them")));
            }
            Command::Delete(number) => {
                self.points.retain(|&kept, _| number.is_some_and(|number| number != kept));
                String::new()
            }
            Command::Points => self.describe_points(0..),
            Command::Print(places, format) => {
                places.iter().map(|place| place.show(names.vu, format) + "\n").collect()
            }
            Command::Set(place, words) => {
                self.history.edit(|vu| place.write(vu, &words));
                place.show(&self.history.now().vu, None) + "\n"
            }
            Command::Registers(format) => show::registers(names.vu, format),
            Command::Pending => self.pending(),
            Command::List(at) => self.listing(at.unwrap_or(self.pc()), 4, 7),
            Command::Kicks => show::kicks(self.history.now()),
            Command::Help => command::help(),
            Command::Quit => {
                self.has_quit = true;
                String::new()
            }
        })
    }

    /// Whether `quit` has been given.
    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    /// The next pair to issue.
    pub fn pc(&self) -> PairAddress {
        self.history.now().vu.pc()
    }

    /// The cycle, the next pair with its source line, and any stall that it will meet.
    pub fn status(&self) -> String {
        show::status(self.history.now(), &self.program)
    }

    /// The pairs round an address. `>` marks the next to issue, and `*` a breakpoint.
    #[doc(hidden)]
    pub fn listing(&self, at: PairAddress, before: u16, after: u16) -> String {
        let has_break =
            |here| self.points.values().any(|point| matches!(point, Point::Break { at, .. } if *at == here));
        let last = at.get().saturating_add(after).min(lifeform_vu::CODE_PAIRS as u16 - 1);
        let pairs = (at.get().saturating_sub(before)..=last).map(PairAddress::new);
        pairs.map(|at| show::line(&self.history.now().vu, &self.program, at, has_break(at))).collect()
    }

    /// The registers that are not zero.
    #[doc(hidden)]
    pub fn registers(&self) -> String {
        show::registers(&self.history.now().vu, None)
    }

    /// The values of Q, P and the flags that have not yet landed.
    #[doc(hidden)]
    pub fn pending(&self) -> String {
        show::pending(&self.history.now().vu)
    }

    fn run(&mut self, pairs: u64) -> Result<String, DebugError> {
        if !self.history.now().vu.is_running() {
            return Err(DebugError("the program has stopped; `back` and `restart` return to it".into()));
        }
        let (started, mut text) = (self.history.now().cycles, String::new());
        let mut watched = watched(&self.points, &self.history.now().vu);
        for _ in 0..pairs {
            self.history.step()?;
            let now = self.history.now();
            text = hits(&self.points, &mut watched, now);
            if text.is_empty() && now.cycles - started >= self.limit {
                text = format!("paused after {} cycles, in case it is endless\n", self.limit);
            }
            if !text.is_empty() || !now.vu.is_running() {
                break;
            }
        }
        Ok(text + &self.status())
    }

    /// Goes back to the last time that a point was hit, or else to the start.
    fn reverse(&mut self) -> String {
        let points = &self.points;
        let found = self.history.search_back(|start| {
            let mut watched = watched(points, &start.vu);
            move |now: &Machine| Some(hits(points, &mut watched, now)).filter(|text| !text.is_empty())
        });
        let (pairs, text) = found.unwrap_or((0, "back at the start\n".into()));
        self.history.rewind(pairs);
        text + &self.status()
    }

    fn describe_points(&self, numbers: std::ops::RangeFrom<u32>) -> String {
        let describe = |(number, point): (&u32, &Point)| match point {
            Point::Watch(place) => format!("watchpoint {number} on {place}\n"),
            Point::Break { at, condition } => {
                let condition = condition
                    .map(|(register, value)| format!(" if vi{register:02} = {}", value.cast_signed()));
                format!(
                    "breakpoint {number} at {}{}\n",
                    show::address(&self.program, *at),
                    condition.unwrap_or_default()
                )
            }
        };
        self.points.range(numbers).map(describe).collect()
    }
}

/// The value of each watched place, in the points' order.
fn watched(points: &BTreeMap<u32, Point>, vu: &Vu) -> Vec<[u32; 4]> {
    let read = |point: &Point| if let Point::Watch(place) = point { place.read(vu) } else { [0; 4] };
    points.values().map(read).collect()
}

/// A line for each point that the latest pair has hit. It brings `watched` up to date.
fn hits(points: &BTreeMap<u32, Point>, watched: &mut [[u32; 4]], now: &Machine) -> String {
    let mut text = String::new();
    for ((number, point), seen) in points.iter().zip(watched) {
        let holds = |(register, value): (u8, u16)| now.vu.registers().vi[usize::from(register)] == value;
        match point {
            Point::Break { at, condition }
                if now.vu.is_running() && now.vu.pc() == *at && condition.is_none_or(holds) =>
            {
                writeln!(text, "breakpoint {number}").ok();
            }
            Point::Watch(place) if place.read(&now.vu) != *seen => {
                let was = place.values(std::mem::replace(seen, place.read(&now.vu)), None);
                writeln!(text, "watchpoint {number}: {}, was {was}", place.show(&now.vu, None)).ok();
            }
            _ => {}
        }
    }
    text
}
