//! Loads, stores and kicks. Pointers meet only where the compiler has to allow for it.
//!
//! | Quadwords | Use |
//! |---|---|
//! | 0 to 63 | Never written |
//! | 64 to 191 | Results, through `vi00` |
//! | 192 to 255 | Packets |
//! | 256 on | Six regions, each for one stream at a time |

use crate::writer::{Writer, emit, letters};

const CONSTANTS: u32 = 64;
const RESULTS: u32 = 128;
const PACKETS: u32 = 192;
const REGION_SIZE: u32 = 128;
/// A loop runs 10 times at most, and a stream starts in the middle of its region.
const MOST_STRIDE: i32 = 4;

pub(crate) fn middle_of(region: u32) -> u32 {
    256 + region * REGION_SIZE + REGION_SIZE / 2
}

/// Pointers into one region.
#[derive(Clone)]
pub(crate) struct Stream {
    pub(crate) pointers: Vec<String>,
    /// With its colon.
    tag: String,
    /// The steps that each pointer takes in an iteration.
    pub(crate) steps: Vec<i32>,
    /// How many offsets are used. With few, accesses meet often.
    spread: u32,
    is_loaded: bool,
    is_stored: bool,
}

impl Stream {
    pub(crate) fn stride(&self) -> i32 {
        self.steps.iter().sum()
    }
}

impl Writer {
    pub(crate) fn constant(&mut self) -> String {
        format!("{}(vi00)", self.dice.below(CONSTANTS))
    }

    pub(crate) fn result_slot(&mut self) -> String {
        self.slots += 1;
        format!("{}(vi00)", CONSTANTS + self.slots % RESULTS)
    }

    /// Sets an integer to a number from `least` to `least + mask` that depends on the state.
    pub(crate) fn unknown_number(&mut self, name: &str, least: u32, mask: u32) {
        emit!(self, "ilw.{} {name}, {}", letters(self.field()), self.constant());
        emit!(self, "iaddiu t0, vi00, {mask}");
        emit!(self, "iand {name}, {name}, t0");
        emit!(self, "iaddiu {name}, {name}, {least}");
    }

    pub(crate) fn open_stream(&mut self, region: u32, may_pair: bool) {
        let mut pointers = vec![self.label("p")];
        match self.dice.chance(50) {
            true => self.unknown_number(&pointers[0], middle_of(region), 3),
            false => emit!(self, "iaddiu {}, vi00, {}", pointers[0], middle_of(region)),
        }
        let mut tag = String::new();
        if may_pair {
            let second = self.label("p");
            if self.dice.chance(40) {
                emit!(self, "iaddi {second}, {}, {}", pointers[0], self.dice.below(5) as i32 - 2);
            } else {
                self.unknown_number(&second, middle_of(region), 3);
                tag = if self.is_cautious { String::new() } else { format!(":pool{region}") };
            }
            pointers.push(second);
        }
        let steps: &[&[i32]] =
            &[&[1], &[1], &[1], &[2], &[MOST_STRIDE], &[1, 1], &[1, 2, 1], &[3, -1], &[1, 1, 1], &[]];
        let direction = if self.dice.chance(20) { -1 } else { 1 };
        let steps = self.dice.pick(steps).iter().map(|step| step * direction).collect();
        let (is_loaded, is_stored) = match may_pair {
            true => (true, true),
            false => self.dice.pick(&[(true, true), (true, false), (false, true), (false, true)]),
        };
        let spread = self.dice.pick(&[2, 4, 9]);
        self.streams.push(Stream { pointers, tag, steps, spread, is_loaded, is_stored });
    }

    /// Steps a pointer, perhaps as part of a load or store.
    pub(crate) fn step(&mut self, stream: usize, pointer: usize, step: i32) {
        let Stream { pointers, tag, is_loaded, is_stored, .. } = self.streams[stream].clone();
        let (pointer, mask) = (&pointers[pointer], self.mask());
        let (letter, operand) =
            if step > 0 { ('i', format!("({pointer}++)")) } else { ('d', format!("(--{pointer})")) };
        match self.dice.below(4) {
            0 if step.abs() == 1 && is_loaded => {
                emit!(self, "lq{letter}.{} {}, {operand}{tag}", letters(mask), self.write(mask))
            }
            1 if step.abs() == 1 && is_stored => {
                emit!(self, "sq{letter}.{} {}, {operand}{tag}", letters(mask), self.read(mask))
            }
            2 => emit!(
                self,
                "{} {pointer}, {pointer}, {}",
                if step > 0 { "iaddiu" } else { "isubiu" },
                step.abs()
            ),
            _ => emit!(self, "iaddi {pointer}, {pointer}, {step}"),
        }
    }

    /// An operand. With `may_copy` it can first add a line, to go through a copy of the pointer.
    pub(crate) fn address(&mut self, is_store: bool, may_copy: bool) -> String {
        let suits = |stream: &&Stream| if is_store { stream.is_stored } else { stream.is_loaded };
        let streams: Vec<Stream> = self.streams.iter().rev().filter(suits).cloned().collect();
        if streams.is_empty() || self.dice.chance(8) {
            return match is_store {
                true => self.result_slot(),
                false if self.dice.chance(25) => {
                    format!("{}(vi00)", CONSTANTS + self.slots.saturating_sub(self.dice.below(3)) % RESULTS)
                }
                false => self.constant(),
            };
        }
        let stream = self.dice.pick(&streams[..streams.len().min(2)]);
        let (mut pointer, offset) =
            (self.dice.pick(&stream.pointers), self.dice.below(stream.spread) as i32 - 1);
        if may_copy && self.dice.chance(6) {
            emit!(self, "iaddi t1, {pointer}, {}", self.dice.below(3) as i32 - 1);
            pointer = "t1".into();
        }
        format!("{offset}({pointer}){}", stream.tag)
    }

    pub(crate) fn load(&mut self) {
        let (address, mask) = (self.address(false, true), self.mask());
        emit!(self, "lq.{} {}, {address}", letters(mask), self.write(mask));
    }

    pub(crate) fn store(&mut self) {
        let (address, mask) = (self.address(true, true), self.mask());
        emit!(self, "sq.{} {}, {address}", letters(mask), self.read(mask));
    }

    pub(crate) fn store_integer(&mut self, integer: &str) {
        let (address, mask) =
            (self.address(true, true), if self.dice.chance(80) { self.field() } else { self.mask() });
        match address.strip_prefix('0').filter(|_| self.dice.chance(50)) {
            Some(plain) => emit!(self, "iswr.{} {integer}, {plain}", letters(mask)),
            None => emit!(self, "isw.{} {integer}, {address}", letters(mask)),
        }
    }

    pub(crate) fn integer_memory(&mut self) {
        if self.dice.chance(55) {
            let integer = self.read_integer();
            return self.store_integer(&integer);
        }
        let (address, field, target) = (self.address(false, true), letters(self.field()), self.integer());
        match address.strip_prefix('0').filter(|_| self.dice.chance(50)) {
            Some(plain) => emit!(self, "ilwr.{field} {target}, {plain}"),
            None => emit!(self, "ilw.{field} {target}, {address}"),
        }
    }

    /// Stores most of what nothing has read, so that it can be seen.
    pub(crate) fn store_unread(&mut self) {
        for index in std::mem::take(&mut self.unread) {
            let mask = self.defined.vectors[index];
            if mask != 0 && self.dice.chance(80) {
                let address = self.address(true, true);
                emit!(self, "sq.{} {}, {address}", letters(mask), self.vectors[index]);
            }
        }
    }

    /// Updates a table at an index that depends on the data. The region must be its own.
    pub(crate) fn update_table(&mut self, region: u32) {
        let (pointer, address) = (self.label("entry_"), self.address(false, true));
        emit!(self, "ilw.{} {pointer}, {address}", letters(self.field()));
        emit!(self, "iaddiu t0, vi00, 3");
        emit!(self, "iand {pointer}, {pointer}, t0");
        let mask = self.mask();
        emit!(self, "lq.{} {}, {}({pointer})", letters(mask), self.write(mask), middle_of(region));
        self.binary("add", mask, false, None);
        let (value, offset) = (self.read(mask), middle_of(region) + self.dice.below(2));
        emit!(self, "sq.{} {value}, {offset}({pointer})", letters(mask));
    }

    /// Builds a packet of one quadword and kicks it. In a loop it has two buffers, chosen by
    /// `counter`, since a store just after a kick races with the transfer.
    pub(crate) fn kick(&mut self, counter: Option<&str>) {
        self.kicks += 1;
        let at = PACKETS + self.kicks % 16 * 4;
        match counter {
            Some(counter) => {
                emit!(
                    self,
                    "iaddiu t1, vi00, 1\niand t1, t1, {counter}\niadd t1, t1, t1\niaddiu t1, t1, {at}"
                );
            }
            None => emit!(self, "iaddiu t1, vi00, {at}"),
        }
        // Its sign fills the upper bits, which makes an image tag with EOP and an NLOOP of 1.
        emit!(self, "iaddiu t0, vi00, 0x7fff\niaddiu t0, t0, 2\nmfir tag, t0\nsq tag, 0(t1)");
        let mask = self.mask();
        emit!(self, "sq.{} {}, 1(t1)", letters(mask), self.read(mask));
        if self.dice.chance(50) {
            emit!(self, "iaddiu t1, t1, 0");
        }
        emit!(self, "xgkick t1");
    }
}
