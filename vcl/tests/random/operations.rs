//! Instructions that compute.

use crate::writer::{Mask, Special, Writer, XYZ, XYZW, emit, letters};

/// Each kind, with its weight and the percentage of programs that use it.
pub(crate) type Kind = (fn(&mut Writer), u32, u32);

pub(crate) const KINDS: &[Kind] = &[
    (Writer::arithmetic, 8, 100),
    (Writer::load, 4, 100),
    (Writer::store, 3, 100),
    (Writer::accumulate, 3, 55),
    (Writer::cross, 1, 20),
    (Writer::unary, 2, 60),
    (Writer::copy, 2, 55),
    (Writer::integer_arithmetic, 3, 60),
    (Writer::transfer, 2, 45),
    (Writer::integer_memory, 2, 55),
    (Writer::with_i, 2, 35),
    (Writer::with_q, 2, 40),
    (Writer::with_p, 1, 25),
    (Writer::with_r, 1, 12),
    (Writer::test_clip, 2, 25),
    (Writer::test_mac, 2, 25),
    (Writer::test_status, 1, 15),
    (Writer::set_any, 1, 30),
];

const SPECIALS: [Special; 7] =
    [Special::I, Special::Q, Special::P, Special::R, Special::Mac, Special::Clip, Special::Status];

impl Writer {
    pub(crate) fn set(&mut self, special: Special) {
        match special {
            Special::I => {
                emit!(self, "loi {}", self.dice.pick(&["0.5", "-1.25", "3", "0x3f9e0651", "0", "1.0/3"]))
            }
            Special::Q => match self.dice.below(4) {
                0 => emit!(self, "sqrt q, {}", self.read_scalar()),
                1 => emit!(self, "rsqrt q, {}, {}", self.read_scalar(), self.read_scalar()),
                _ => emit!(self, "div q, {}, {}", self.read_scalar(), self.read_scalar()),
            },
            Special::P => self.elementary(),
            Special::R => {
                let mnemonic = if self.has(special) && self.dice.chance(60) { "rxor" } else { "rinit" };
                emit!(self, "{mnemonic} r, {}", self.read_scalar());
            }
            Special::Mac => {
                let (mnemonic, mask) = (self.dice.pick(&["add", "sub", "mul"]), self.mask());
                self.binary(mnemonic, mask, false, None);
            }
            Special::Clip => match self.has(special) && self.dice.chance(85) {
                true => {
                    let (vector, limit) = (self.read(XYZ), self.read(8));
                    emit!(self, "clipw.xyz {vector}, {}", self.select(&limit, 8));
                }
                false => emit!(self, "fcset {:#x}", self.dice.pick(&[0, 0x00a5_1c42, 0x00ff_ffff])),
            },
            Special::Status => {
                emit!(self, "fsset {:#x}", self.dice.pick(&[0, 0, 0x540, 0xfc0]));
                if !self.has(special) {
                    self.set(Special::Q);
                    self.set(Special::Mac);
                }
            }
        }
        self.define(special);
    }

    fn set_any(&mut self) {
        let special = self.dice.pick(&SPECIALS);
        self.set(special);
    }

    fn elementary(&mut self) {
        let vectors = [("esadd", XYZ), ("ersadd", XYZ), ("eleng", XYZ), ("erleng", XYZ), ("esum", XYZW)];
        let (mnemonic, operand) = match self.dice.below(20) {
            0 => {
                let (mnemonic, mask) = self.dice.pick(&[("eatanxy", 3), ("eatanxz", 5)]);
                (mnemonic, self.read(mask))
            }
            1 => (self.dice.pick(&["esin", "eatan", "eexp"]), self.read_scalar()),
            2..10 => (self.dice.pick(&["esqrt", "ersqrt", "ercpr"]), self.read_scalar()),
            _ => {
                let (mnemonic, mask) = self.dice.pick(&vectors);
                (mnemonic, self.read(mask))
            }
        };
        emit!(self, "{mnemonic} p, {operand}");
    }

    /// `scalar` is `i` or `q`.
    pub(crate) fn binary(&mut self, stem: &str, mask: Mask, into_acc: bool, scalar: Option<&str>) {
        let first = self.read(mask);
        let (suffix, second) = match scalar {
            Some(scalar) => (scalar.to_owned(), scalar.to_owned()),
            None if self.dice.chance(35) => {
                let field = self.field();
                let vector = self.read(field);
                (letters(field), self.select(&vector, field))
            }
            None => (String::new(), self.read(mask)),
        };
        let sets_flags = !["max", "mini"].contains(&stem);
        let target = match into_acc {
            true => "acc".into(),
            false if sets_flags && self.dice.chance(3) => "vf00".into(),
            false => self.write(mask),
        };
        self.defined.acc |= if into_acc { mask } else { 0 };
        if sets_flags {
            self.define(Special::Mac);
        }
        let mnemonic = match self.is_old_syntax || self.dice.chance(20) {
            true => format!("{stem}{}{suffix}", if into_acc { "a" } else { "" }),
            false => stem.to_owned(),
        };
        emit!(self, "{mnemonic}.{} {target}, {first}, {second}", letters(mask));
    }

    pub(crate) fn arithmetic(&mut self) {
        let (stem, mask) =
            (self.dice.pick(&["add", "add", "sub", "sub", "mul", "mul", "max", "mini"]), self.mask());
        self.binary(stem, mask, false, None);
    }

    fn accumulate(&mut self) {
        let mask = self.mask();
        if self.defined.acc & mask != mask || self.dice.chance(65) {
            let stem = self.dice.pick(&["mul", "add", "sub"]);
            self.binary(stem, mask, true, None);
        }
        let links = self.dice.below(4);
        for link in 1..=links {
            let stem = self.dice.pick(&["madd", "msub"]);
            let into_acc = link < links || self.dice.chance(15);
            self.binary(stem, mask, into_acc, None);
        }
    }

    fn cross(&mut self) {
        let (first, second) = (self.read(XYZ), self.read(XYZ));
        emit!(self, "opmula.xyz acc, {first}, {second}");
        emit!(self, "opmsub.xyz {}, {second}, {first}", self.write(XYZ));
        self.defined.acc |= XYZ;
        self.define(Special::Mac);
    }

    pub(crate) fn unary(&mut self) {
        let all = ["abs", "abs", "ftoi0", "ftoi4", "ftoi12", "ftoi15", "itof0", "itof4", "itof12", "itof15"];
        let (mnemonic, mask) = (self.dice.pick(&all), self.mask());
        let source = self.read(mask);
        emit!(self, "{mnemonic}.{} {}, {source}", letters(mask), self.write(mask));
    }

    pub(crate) fn copy(&mut self) {
        let mask = self.mask();
        let rotated = (mask << 1 | mask >> 3) & XYZW;
        let (mnemonic, read) = self.dice.pick(&[("move", mask), ("move", mask), ("mr32", rotated)]);
        let source = self.read(read);
        emit!(self, "{mnemonic}.{} {}, {source}", letters(mask), self.write(mask));
    }

    pub(crate) fn integer_arithmetic(&mut self) {
        let target = self.integer();
        let first = if self.dice.chance(35) { target.clone() } else { self.read_integer() };
        match self.dice.below(12) {
            0..6 => {
                let mnemonic = self.dice.pick(&["iadd", "iadd", "isub", "iand", "ior"]);
                emit!(self, "{mnemonic} {target}, {first}, {}", self.read_integer());
            }
            6 | 7 => emit!(self, "iaddi {target}, {first}, {}", self.dice.below(32) as i32 - 16),
            8..11 => {
                let mnemonic = self.dice.pick(&["iaddiu", "isubiu"]);
                emit!(self, "{mnemonic} {target}, {first}, {}", self.dice.pick(&[0, 1, 2, 77, 0x7fff]));
            }
            _ => emit!(self, "{} {target}", self.dice.pick(&["xtop", "xitop"])),
        }
    }

    pub(crate) fn transfer(&mut self) {
        let mask = self.mask();
        match self.dice.chance(55) {
            true => emit!(self, "mfir.{} {}, {}", letters(mask), self.write(mask), self.read_integer()),
            false => emit!(self, "mtir {}, {}", self.integer(), self.read_scalar()),
        }
    }

    fn with_scalar(&mut self, scalar: &str, stems: &[&str]) {
        let (stem, mask) = (self.dice.pick(stems), self.mask());
        let adds_to_acc = self.defined.acc & mask == mask && self.dice.chance(20);
        let into_acc = !["max", "mini"].contains(&stem) && self.dice.chance(10);
        self.binary(if adds_to_acc { "madd" } else { stem }, mask, into_acc, Some(scalar));
    }

    fn with_i(&mut self) {
        self.prepare(Special::I);
        self.with_scalar("i", &["add", "sub", "mul", "max", "mini"]);
    }

    fn with_q(&mut self) {
        self.prepare(Special::Q);
        self.with_scalar("q", &["add", "sub", "mul", "mul"]);
    }

    fn with_p(&mut self) {
        self.prepare(Special::P);
        let mask = self.mask();
        emit!(self, "mfp.{} {}, p", letters(mask), self.write(mask));
    }

    fn with_r(&mut self) {
        self.prepare(Special::R);
        let (mnemonic, mask) = (self.dice.pick(&["rget", "rnext", "rnext"]), self.mask());
        emit!(self, "{mnemonic}.{} {}, r", letters(mask), self.write(mask));
    }

    fn test_clip(&mut self) {
        self.prepare(Special::Clip);
        let result = if self.dice.chance(50) { "vi01".into() } else { self.integer() };
        let tests = [
            "fcand vi01, 0x5",
            "fcand vi01, 0x1100",
            "fcand vi01, 0x41000",
            "fcor vi01, 0xffffbd",
            "fceq vi01, 0",
        ];
        match result.as_str() {
            "vi01" => emit!(self, "{}", self.dice.pick(&tests)),
            _ => emit!(self, "fcget {result}"),
        }
        self.observe(&result);
    }

    fn test_mac(&mut self) {
        self.prepare(Special::Mac);
        let (mnemonic, result) = (self.dice.pick(&["fmand", "fmand", "fmor", "fmeq"]), self.integer());
        let mut operand = self.integer();
        if self.dice.chance(60) {
            emit!(self, "iaddiu t0, vi00, {:#x}", self.dice.pick(&[0xff, 0xf0, 0x20, 0x7fff, 0]));
            operand = "t0".into();
        }
        emit!(self, "{mnemonic} {result}, {operand}");
        self.observe(&result);
    }

    fn test_status(&mut self) {
        self.prepare(Special::Status);
        let (mnemonic, result) =
            (self.dice.pick(&["fsand", "fsand", "fsand", "fsor", "fseq"]), self.integer());
        emit!(
            self,
            "{mnemonic} {result}, {:#x}",
            self.dice.pick(&[0xfff, 0x3, 0xf, 0x30, 0xfc0, 0xc0, 0x82])
        );
        self.observe(&result);
    }

    /// Stores a flag test's result, or folds it into a lasting integer.
    fn observe(&mut self, result: &str) {
        match self.dice.below(4) {
            0 => {
                let sum = self.integer();
                emit!(self, "iadd {sum}, {sum}, {result}");
            }
            1 if result != "vi01" => {}
            _ => self.store_integer(result),
        }
    }
}
