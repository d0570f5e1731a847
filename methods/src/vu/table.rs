//! Packs the uniform numbers that VU1 needs into quadwords: a frame's constants, and a rib's header.

use lifeform_vu::isa::bits::FIELD_LETTERS;

use crate::algebra::W;
use crate::uniform::{Rate, Uniform, Uniforms};

/// A register that must be filled before the code uses it.
#[derive(Clone, Debug)]
pub struct Load {
    pub register: String,
    /// Such as `xyz`.
    pub fields: String,
    /// Whether it comes from the rib's header, and not from the constants.
    pub is_per_rib: bool,
    pub qword: usize,
    /// The first line that reads it.
    pub line: usize,
    contents: Vec<Uniform>,
}

#[derive(Default)]
pub(super) struct Table {
    pub(super) loads: Vec<Load>,
    /// The constants, and the header.
    qwords: [Vec<[Option<Uniform>; 4]>; 2],
}

pub(super) fn letters(lanes: impl IntoIterator<Item = usize>) -> String {
    lanes.into_iter().map(|lane| FIELD_LETTERS[lane]).collect()
}

impl Table {
    /// The register that holds these numbers in these lanes. `user` names it if it is new.
    pub(super) fn register(
        &mut self,
        all: &Uniforms,
        contents: &[Uniform],
        lanes: &[usize],
        user: &str,
        line: usize,
    ) -> String {
        let fields = letters(lanes.iter().copied());
        if let Some(load) = self.loads.iter().find(|load| load.contents == contents && load.fields == fields)
        {
            return load.register.clone();
        }
        let is_per_rib = contents.iter().any(|&uniform| all.rate(uniform) == Rate::Rib);
        let qwords = &mut self.qwords[usize::from(is_per_rib)];
        let qword =
            qwords.iter().position(|it| lanes.iter().all(|&lane| it[lane].is_none())).unwrap_or(qwords.len());
        qwords.resize(qwords.len().max(qword + 1), [None; 4]);
        lanes.iter().zip(contents).for_each(|(&lane, &uniform)| qwords[qword][lane] = Some(uniform));
        let register = format!("{user}_k{}", self.loads.len());
        self.loads.push(Load {
            register: register.clone(),
            fields,
            is_per_rib,
            qword,
            line,
            contents: contents.to_vec(),
        });
        register
    }

    /// Four for each quadword, the constants first.
    pub(super) fn uniforms(&self) -> impl Iterator<Item = Uniform> {
        self.qwords.iter().flatten().flatten().map(|uniform| uniform.unwrap_or(Uniform::ZERO))
    }

    pub(super) fn contents(&self, rate: Rate) -> Vec<(String, bool)> {
        let is_per_rib = rate == Rate::Rib;
        let qwords = &self.qwords[usize::from(is_per_rib)];
        let describe = |qword: usize| {
            let loads = self.loads.iter().filter(|load| (load.is_per_rib, load.qword) == (is_per_rib, qword));
            let names: Vec<String> = loads.map(|load| format!("{}.{}", load.register, load.fields)).collect();
            (names.join(" "), qwords[qword][W].is_some())
        };
        (0..qwords.len()).map(describe).collect()
    }
}
