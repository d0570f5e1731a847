//! Running a lone unit for many clocks at a time, on either engine.

use super::{RunError, Vu};
use crate::{Cycles, Engine, NoJit};

impl Vu {
    /// Chooses the engine that [`run`](Self::run) uses. At first it is the interpreter.
    ///
    /// # Errors
    ///
    /// If the engine cannot run here. The interpreter then stays.
    pub fn set_engine(&mut self, engine: Engine) -> Result<(), NoJit> {
        engine.check()?;
        #[cfg(feature = "jit")]
        self.use_jit(engine == Engine::Jit);
        Ok(())
    }

    /// Does what [`step`](Self::step) would, over and over, and says how many clocks passed. It
    /// returns when the unit stops, when a kick can be taken, or after `most` clocks.
    ///
    /// ```
    /// use lifeform_vu::{Cycles, Engine, PairAddress, Vu, assemble};
    ///
    /// let program = assemble(
    ///     "      nop                  iaddiu vi01,vi00,1000
    ///     again: addw vf01,vf01,vf00w isubiu vi01,vi01,1
    ///            nop                  nop
    ///            nop                  ibne vi01,vi00,again
    ///            nop                  nop
    ///            nop[e]               nop
    ///            nop                  nop",
    /// )?;
    /// let mut vu = Vu::default();
    /// if let Err(cause) = vu.set_engine(Engine::Jit) {
    ///     eprintln!("interpreting, because {cause}");
    /// }
    /// vu.load(program.pairs());
    /// vu.start(PairAddress::new(0));
    /// assert_eq!(vu.run(Cycles(1_000_000))?, Cycles(4003));
    /// assert_eq!(vu.registers().vf[1].map(f32::from_bits), [1000.0; 4]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// At an undefined instruction. The unit stays on that pair.
    pub fn run(&mut self, most: Cycles) -> Result<Cycles, RunError> {
        let mut spent = Cycles(0);
        while spent < most && self.is_running() {
            #[cfg(feature = "jit")]
            if self.jit.is_some() && self.can_run_ahead() && !self.state.kicks.can_take(false) {
                spent += self.run_span(most - spent, None);
                continue;
            }
            self.step()?;
            spent += Cycles(1);
            if self.state.kicks.can_take(!self.is_issuing()) {
                break;
            }
        }
        Ok(spent)
    }
}

#[doc(hidden)]
impl Vu {
    /// Has the JIT compile all that it meets, and wait for that, in place of compiling what is hot
    /// on another thread. Call it after [`set_engine`](Self::set_engine).
    pub fn compile_at_once(&mut self) {
        #[cfg(feature = "jit")]
        if let Some(jit) = &mut self.jit {
            jit.compiles_at_once = true;
        }
    }

    /// How many clocks compiled code has run, with any that were taken back.
    #[doc(hidden)]
    pub fn compiled_cycles(&self) -> Cycles {
        #[cfg(feature = "jit")]
        if let Some(jit) = &self.jit {
            return jit.compiled_cycles;
        }
        Cycles(0)
    }
}
