//! Finds what drew a pixel, by watching it as the frame runs.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use lifeform_horn::Scene;
use lifeform_ps2::{Event, GifPath, Observer, Probe};
use lifeform_vu::{Cycles, QwordAddress};

use crate::frame::run_observed;
use crate::screen::Screen;
use crate::{DrawError, DrawOptions};

/// The work that left a pixel as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pick {
    /// An index into the form's ribs.
    pub rib: usize,
    /// Which of the frame's microprogram starts it was, counting from 0.
    pub call: u64,
    /// Which of the frame's kicks it was, counting from 0.
    pub kick: u64,
    /// Where the kicked packet lay in VU memory.
    pub packet: QwordAddress,
}

/// Draws the frame, and names what drew the pixel at this column and row. The background has no pick.
pub fn pick(scene: &Scene, options: &DrawOptions, pixel: [u16; 2]) -> Result<Option<Pick>, DrawError> {
    let screen = Screen::new(options.size)?;
    if u32::from(pixel[0]) >= options.size.width() || u32::from(pixel[1]) >= options.size.height() {
        return Ok(None);
    }
    let mut watch =
        Watch { screen, pixel, seen: None, calls: 0, kicks: 0, unsent: VecDeque::new(), last: None };
    let ribs = run_observed(scene, options, &mut watch)?;
    Ok(watch.last.and_then(|pick| Some(Pick { rib: *ribs.get(pick.call as usize)? as usize, ..pick })))
}

struct Watch {
    screen: Screen,
    pixel: [u16; 2],
    seen: Option<(Vec<u8>, Vec<u32>)>,
    calls: u64,
    kicks: u64,
    /// A kick can outlast its program, so each remembers its own.
    unsent: VecDeque<Pick>,
    last: Option<Pick>,
}

impl Observer for Watch {
    fn event(&mut self, _: Cycles, event: &Event, chips: &Probe<'_>) -> ControlFlow<()> {
        match *event {
            Event::ProgramStart { .. } => self.calls += 1,
            Event::Issued(issue) => {
                if let Some(packet) = issue.kick {
                    self.unsent.push_back(Pick { rib: 0, call: self.calls - 1, kick: self.kicks, packet });
                    self.kicks += 1;
                }
            }
            Event::PacketEnd { path, .. } => {
                let kick = self.unsent.pop_front_if(|_| path == GifPath::Path1);
                let now = Some(self.screen.read_pixel(chips, self.pixel));
                if now != self.seen {
                    (self.seen, self.last) = (now, kick);
                }
            }
            _ => {}
        }
        ControlFlow::Continue(())
    }
}
