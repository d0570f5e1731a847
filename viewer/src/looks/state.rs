//! The look in use, the commands that change it, and the work that they ask for.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use lifeform_methods::{BUILT_IN, Look, Method, Parameter, ParameterKind};
use lifeform_packets::{Dataflow, DrawOptions, Program};

use super::source::{Reading, Source};
use crate::watch::Sighting;

pub(crate) struct Looks {
    /// The last good look. It is a new `Arc` whenever pictures must be drawn again.
    pub(crate) look: Arc<Look>,
    /// What the user asked for. With an error, `look` is from before.
    pub(crate) chosen: Option<Source>,
    /// The last file that was opened, which stays on offer.
    pub(crate) file: Option<PathBuf>,
    pub(crate) error: Option<String>,
    /// Whether the error has been put away, and no longer covers the pictures.
    is_error_hidden: bool,
    /// Why VU1 cannot run the method.
    pub(crate) refusal: Option<String>,
    /// When one of these changes, [`Command::Saved`] is due.
    pub(crate) watched: Arc<[Sighting]>,
    /// Where `look` came from.
    shown: Option<Source>,
    /// The look before this one, and where it came from, in case the adapter refuses this one.
    earlier: Option<(Arc<Look>, Option<Source>)>,
    /// Each source's last look, so that its sliders are found as they were left.
    remembered: HashMap<Source, Arc<Look>>,
    /// Counts readings, so that a slow one cannot replace a later one.
    reading: u64,
    needs_reading: bool,
    /// What VU1's compiler was last asked about.
    tried: Option<(Arc<Method>, Program, Dataflow)>,
    is_trying: bool,
}

pub(crate) enum Command {
    Choose(Source),
    /// Chooses the next built-in method, or after the last of them the file.
    Next,
    /// Gives a parameter a value. A number uses only the first of the three.
    Set(String, [f32; 3]),
    /// Gives one parameter its default, or all of them.
    Reset(Option<String>),
    /// The chosen file, or its texture, has changed.
    Saved,
    Read(u64, Reading),
    Tried(Arc<Method>, Result<(), String>),
    /// The adapter cannot compile a method, for this reason.
    Refused(Arc<Method>, String),
}

pub(crate) type Task = Box<dyn FnOnce() -> Command + Send>;

impl Looks {
    pub(crate) fn new(look: Look, file: Option<PathBuf>) -> Self {
        let built_in = BUILT_IN.iter().copied().find(|name| *name == look.method().name());
        let chosen = file.clone().map(Source::File).or(built_in.map(Source::BuiltIn));
        Self {
            look: Arc::new(look),
            shown: chosen.clone(),
            chosen,
            // The file may have been saved while the window was opening, and it names the texture to watch.
            needs_reading: file.is_some(),
            file,
            error: None,
            is_error_hidden: false,
            refusal: None,
            watched: Arc::default(),
            earlier: None,
            remembered: HashMap::new(),
            reading: 0,
            tried: None,
            is_trying: false,
        }
    }

    pub(crate) fn apply(&mut self, command: Command) {
        match command {
            Command::Choose(source) => self.choose(source),
            Command::Next => {
                let sources = self.sources();
                let place = sources.iter().position(|source| Some(source) == self.chosen.as_ref());
                self.choose(sources[place.map_or(0, |place| (place + 1) % sources.len())].clone());
            }
            Command::Set(name, value) => self.change(|parameter| (parameter.name == name).then_some(value)),
            Command::Reset(name) => self.change(|parameter| {
                name.as_ref().is_none_or(|name| *name == parameter.name).then_some(parameter.default)
            }),
            Command::Saved => self.needs_reading |= matches!(self.chosen, Some(Source::File(_))),
            Command::Read(count, reading) if count == self.reading => self.receive(reading),
            Command::Read(..) => {}
            Command::Refused(method, reason) if Arc::ptr_eq(&method, self.look.method()) => {
                (self.look, self.shown) = self.earlier.take().unwrap_or_default();
                (self.error, self.is_error_hidden, self.refusal) = (Some(reason), false, None);
            }
            Command::Refused(..) => {}
            Command::Tried(method, outcome) => {
                self.is_trying = false;
                if Arc::ptr_eq(&method, self.look.method()) {
                    self.refusal = outcome.err();
                }
            }
        }
    }

    /// The methods on offer.
    pub(crate) fn sources(&self) -> Vec<Source> {
        BUILT_IN.iter().copied().map(Source::BuiltIn).chain(self.file.clone().map(Source::File)).collect()
    }

    pub(crate) fn error_on_show(&self) -> Option<&String> {
        self.error.as_ref().filter(|_| !self.is_error_hidden)
    }

    /// Says whether there was an error on show.
    pub(crate) fn hide_error(&mut self) -> bool {
        self.error.is_some() && !std::mem::replace(&mut self.is_error_hidden, true)
    }

    /// The work to start now. Each outcome must come back through [`Self::apply`].
    pub(crate) fn take_tasks(&mut self, console: &DrawOptions) -> Vec<Task> {
        let mut tasks: Vec<Task> = Vec::new();
        if std::mem::take(&mut self.needs_reading)
            && let Some(source) = self.chosen.clone()
        {
            self.reading += 1;
            let count = self.reading;
            tasks.push(Box::new(move || Command::Read(count, source.read())));
        }
        let is_tried = self.tried.as_ref().is_some_and(|(method, program, dataflow)| {
            Arc::ptr_eq(method, self.look.method())
                && (*program, *dataflow) == (console.program, console.dataflow)
        });
        // VU1 runs every built-in method.
        if !is_tried && !self.is_trying && matches!(self.shown, Some(Source::File(_))) {
            let (method, options) = (Arc::clone(self.look.method()), console.clone());
            (self.tried, self.is_trying) =
                (Some((Arc::clone(&method), options.program, options.dataflow)), true);
            tasks.push(Box::new(move || {
                let outcome = lifeform_packets::microprogram(&options);
                Command::Tried(method, outcome.map(drop).map_err(|error| error.to_string()))
            }));
        }
        tasks
    }

    fn choose(&mut self, source: Source) {
        if let Source::File(path) = &source {
            self.file = Some(path.clone());
        }
        (self.chosen, self.needs_reading) = (Some(source), true);
        self.reading += 1;
    }

    fn receive(&mut self, Reading { method, files }: Reading) {
        (self.watched, self.is_error_hidden) = (files.into(), false);
        let method = match method {
            Ok(method) => method,
            Err(error) => return self.error = Some(error),
        };
        self.earlier = Some((Arc::clone(&self.look), self.shown.clone()));
        if let Some(earlier) = std::mem::replace(&mut self.shown, self.chosen.clone()) {
            self.remembered.insert(earlier, Arc::clone(&self.look));
        }
        let earlier = self.chosen.as_ref().and_then(|source| self.remembered.get(source));
        let mut look = Look::new(method);
        if let Some(earlier) = earlier {
            // A default that has been edited wins over the slider.
            set_each(&mut look, |parameter| {
                let mut values = earlier.method().parameters().iter().zip(earlier.values());
                let same = |old: &Parameter| (&old.name, old.default) == (&parameter.name, parameter.default);
                values.find(|(old, _)| same(old)).map(|(_, value)| *value)
            });
        }
        (self.look, self.error, self.refusal, self.tried) = (Arc::new(look), None, None, None);
    }

    fn change(&mut self, value_of: impl Fn(&Parameter) -> Option<[f32; 3]>) {
        let mut look = Look::clone(&self.look);
        set_each(&mut look, value_of);
        if look.values() != self.look.values() {
            self.look = Arc::new(look);
        }
    }
}

/// Values are brought within their ranges.
fn set_each(look: &mut Look, value_of: impl Fn(&Parameter) -> Option<[f32; 3]>) {
    for parameter in Arc::clone(look.method()).parameters() {
        let Some(value) = value_of(parameter) else { continue };
        let [low, high] = parameter.range;
        let count = if parameter.kind == ParameterKind::Number { 1 } else { 3 };
        // Only a NaN is refused, and it then changes nothing.
        look.set(&parameter.name, &value.map(|number| number.clamp(low, high))[..count]).ok();
    }
}
