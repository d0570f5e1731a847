//! A method, compiled for one program and one dataflow.

use std::collections::VecDeque;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use lifeform_methods::Method;
use lifeform_methods::vu::VertexCode;
use lifeform_vcl::{Compiled, LoopReport};
use lifeform_vu::{PairAddress, Vu};

use crate::cache::{Entry, Kernel};
use crate::layout::Layout;
use crate::source::{self, Loop};
use crate::{DrawError, DrawOptions};

/// How many microprograms are kept in memory.
const REMEMBERED: usize = 48;

/// A method's microprogram, for use in other programs. Both texts start with its contract.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Export {
    /// The sequential source.
    pub vcl: String,
    /// The scheduled code.
    pub vsm: String,
    /// Each loop's cycles and bound.
    pub loops: Vec<LoopReport>,
}

/// Compiles the options' look for their program and dataflow.
pub fn export(options: &DrawOptions) -> Result<Export, DrawError> {
    let plan = Plan::new(options)?;
    let vcl = plan.source();
    let compiled = plan.compile(&vcl)?;
    let contract = source::contract(&plan.name, &plan.codes, &plan.layout);
    Ok(Export { vcl, vsm: format!("{contract}\n{}", compiled.vsm()), loops: compiled.loops().to_vec() })
}

pub(crate) struct Microprogram {
    method: Arc<Method>,
    pub(crate) codes: [VertexCode; 3],
    pub(crate) layout: Layout,
    pub(crate) code: lifeform_vu::Program,
    kernels: Vec<Kernel>,
}

/// All that comes before scheduling.
pub(crate) struct Plan {
    /// The method's, as a symbol.
    name: String,
    codes: [VertexCode; 3],
    layout: Layout,
}

impl Plan {
    pub(crate) fn new(options: &DrawOptions) -> Result<Self, DrawError> {
        let method = options.look.method();
        let [short, clipping, uneven] =
            Loop::ALL.map(|kind| VertexCode::new(method, kind.variant(options.program)));
        let codes = [short?, clipping?, uneven?];
        let stem = Path::new(method.name()).file_stem().unwrap_or_default().to_string_lossy();
        let name = stem.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        let name = if name.starts_with(|first: char| first.is_ascii_alphabetic()) {
            name
        } else {
            format!("method_{name}")
        };
        Ok(Self { name, layout: Layout::new(&codes, options.program, options.dataflow)?, codes })
    }

    fn source(&self) -> String {
        source::program(&self.name, &self.codes, &self.layout)
    }

    fn compile(&self, vcl: &str) -> Result<Compiled, DrawError> {
        lifeform_vcl::compile_with(&format!("{}.vcl", self.name), vcl, &Default::default(), no_includes)
            .map_err(|error| {
                DrawError::Microprogram(format!("{}: {}", self.name, error.diagnostics()[0].cause))
            })
    }

    /// `edit` may change the scheduled code.
    pub(crate) fn finish(
        self,
        options: &DrawOptions,
        edit: impl Fn(String) -> String,
    ) -> Result<Microprogram, DrawError> {
        let (folder, vcl) = (options.cache.as_deref(), self.source());
        let Entry { vsm, loops, .. } = match folder.and_then(|folder| Entry::read(folder, &vcl)) {
            Some(entry) => entry,
            None => {
                let entry = Entry::new(&vcl, &self.compile(&vcl)?);
                folder.into_iter().for_each(|folder| entry.write(folder));
                entry
            }
        };
        let code = lifeform_vu::assemble_with(&format!("{}.vsm", self.name), &edit(vsm), no_includes)
            .map_err(|error| DrawError::Microprogram(error.to_string()))?;
        let method = options.look.method().clone();
        Ok(Microprogram { method, codes: self.codes, layout: self.layout, code, kernels: loops })
    }
}

fn no_includes(_: &str, name: &str) -> Result<(String, String), String> {
    Err(format!("there is no {name}"))
}

impl Microprogram {
    pub(crate) fn of(options: &DrawOptions) -> Result<Arc<Self>, DrawError> {
        static RECENT: Mutex<VecDeque<Arc<Microprogram>>> = Mutex::new(VecDeque::new());
        let recent = || RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        let is_wanted = |it: &&Arc<Self>| {
            (it.layout.program, it.layout.dataflow) == (options.program, options.dataflow)
                && it.method == *options.look.method()
        };
        if let Some(known) = recent().iter().find(is_wanted) {
            return Ok(known.clone());
        }
        let program = Arc::new(Plan::new(options)?.finish(options, |vsm| vsm)?);
        let mut recent = recent();
        recent.push_front(program.clone());
        recent.truncate(REMEMBERED);
        Ok(program)
    }

    pub(crate) fn entry(&self, kind: Loop) -> PairAddress {
        self.code.label(kind.entry()).unwrap_or_default()
    }

    /// The mean that VU1 counted for a turn of a loop's kernel. If that never ran, VCL's figure.
    pub(crate) fn loop_cycles(&self, kind: Loop, vu: &Vu) -> u64 {
        let Some(kernel) = self.kernels.iter().find(|kernel| kernel.label == kind.label()) else { return 0 };
        let top = self.code.label(&kernel.label).unwrap_or_default();
        let turns: u64 =
            (0..kernel.copies).map(|copy| vu.issue_count(top.offset(copy * kernel.cycles))).sum();
        let cycles: u64 =
            (0..kernel.copies * kernel.cycles).map(|pair| vu.cycles_at(top.offset(pair)).0).sum();
        (cycles + turns / 2).checked_div(turns).unwrap_or(kernel.cycles.into())
    }
}
