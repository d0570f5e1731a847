//! One compiled function, and the memory that holds it.

#![allow(unsafe_code)]

use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};

use crate::host::{Tuning, Unavailable, target};

/// A function in executable memory, which is freed with it.
pub struct Code {
    module: Option<JITModule>,
    address: usize,
}

// SAFETY: a shared `Code` gives out only the address. Its module is not touched until the drop.
unsafe impl Sync for Code {}

impl Code {
    /// Compiles what `build` writes. The function starts with no parameters, and with the C calling
    /// convention. Pointers are 64 bits, and blocks are sealed afterwards.
    pub fn compile(
        tuning: Tuning,
        build: impl FnOnce(&mut FunctionBuilder<'_>),
    ) -> Result<Self, Unavailable> {
        let builder = JITBuilder::with_isa(target(tuning)?, default_libcall_names());
        let mut code = Self { module: None, address: 0 };
        let module = code.module.insert(JITModule::new(builder));
        let (mut context, mut scratch) = (module.make_context(), FunctionBuilderContext::new());
        let mut function = FunctionBuilder::new(&mut context.func, &mut scratch);
        build(&mut function);
        function.seal_all_blocks();
        function.finalize(module.target_config());

        let id = module.declare_anonymous_function(&context.func.signature).map_err(Unavailable::because)?;
        // Only the debug form says what the verifier found.
        module.define_function(id, &mut context).map_err(|error| Unavailable(format!("{error:?}")))?;
        module.finalize_definitions().map_err(Unavailable::because)?;
        code.address = module.get_finalized_function(id).expose_provenance();
        Ok(code)
    }

    /// The function's first instruction. It may be called only while this value lives.
    pub fn address(&self) -> *const u8 {
        std::ptr::with_exposed_provenance(self.address)
    }
}

impl Drop for Code {
    fn drop(&mut self) {
        if let Some(module) = self.module.take() {
            // SAFETY: whoever calls the address promises to hold this value meanwhile.
            unsafe { module.free_memory() };
        }
    }
}
