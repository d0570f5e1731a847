//! Calls into compiled code, and the calls that it makes back for exact floats.

#![allow(unsafe_code)]

use super::frame::Frame;
use crate::Floats;
use crate::float::{self, Exact, divider, efu, unrounded};
use crate::interpreter::decode::Pair;
use crate::interpreter::flags::Calculation;
use crate::interpreter::state::State;
use crate::isa::{LowerOp, UpperOp};

pub(super) type CallOut = extern "C" fn(&mut Frame, &Pair) -> u32;

/// Runs a function from [`emit`](super::emit), and gives the number of its exit. `counts` has a
/// word for each of its blocks.
///
/// Fast floats are the host's own, rounded toward zero with denormals flushed. Rust code must not
/// run in that mode, so it is set and put back within one piece of assembly, and code for fast
/// floats makes no calls. Code for exact floats does nothing that rounds.
#[inline]
pub(super) fn call(
    code: &lifeform_native::Code,
    floats: Floats,
    state: &mut State,
    frame: &mut Frame,
    counts: &mut [u64],
) -> usize {
    let (address, truncates) = (code.address(), floats == Floats::Fast);
    // SAFETY: `code` is held, and so is the graph whose pairs it points to. It keeps within the
    // three things that it is given, since it masks each address that a register supplies.
    unsafe { enter(address, truncates, state, frame, counts.as_mut_ptr()) as usize }
}

/// The function follows System V's convention, even on Windows.
#[cfg(target_arch = "x86_64")]
#[inline]
unsafe fn enter(
    code: *const u8,
    truncates: bool,
    state: *mut State,
    frame: *mut Frame,
    counts: *mut u64,
) -> u32 {
    const EXCEPTIONS_MASKED: u32 = 0x1f80;
    const TOWARD_ZERO: u32 = 0x6000;
    const DENORMALS_FLUSHED: u32 = 0x8040;
    let mode = EXCEPTIONS_MASKED | if truncates { TOWARD_ZERO | DENORMALS_FLUSHED } else { 0 };
    let exit;
    // SAFETY: the caller vouches for the function. The stack and MXCSR end as they began.
    unsafe {
        std::arch::asm!(
            "sub rsp, 16",
            "stmxcsr [rsp]",
            "mov [rsp + 4], ecx",
            "ldmxcsr [rsp + 4]",
            "call rax",
            "ldmxcsr [rsp]",
            "add rsp, 16",
            inlateout("rax") code => exit,
            in("rdi") state,
            in("rsi") frame,
            in("rdx") counts,
            in("ecx") mode,
            clobber_abi("sysv64"),
        );
    }
    let exit: *const u8 = exit;
    exit.addr() as u32
}

#[cfg(target_arch = "aarch64")]
#[inline]
unsafe fn enter(
    code: *const u8,
    truncates: bool,
    state: *mut State,
    frame: *mut Frame,
    counts: *mut u64,
) -> u32 {
    const TOWARD_ZERO: u64 = 3 << 22;
    const DENORMALS_FLUSHED: u64 = 1 << 24;
    let mode = if truncates { TOWARD_ZERO | DENORMALS_FLUSHED } else { 0 };
    let exit: *mut State;
    // SAFETY: the caller vouches for the function, which keeps x20. FPCR ends as it began.
    unsafe {
        std::arch::asm!(
            "mrs x20, fpcr",
            "msr fpcr, x3",
            "blr x4",
            "msr fpcr, x20",
            inlateout("x0") state => exit,
            in("x1") frame,
            in("x2") counts,
            in("x3") mode,
            in("x4") code,
            out("x20") _,
            clobber_abi("C"),
        );
    }
    exit.addr() as u32
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
unsafe fn enter(_: *const u8, _: bool, _: *mut State, _: *mut Frame, _: *mut u64) -> u32 {
    unreachable!("nothing is compiled for this processor")
}

/// Leaves an upper instruction's result in the frame. Gives its MAC flags, and above those its product's.
pub(super) extern "C" fn exact_upper(frame: &mut Frame, pair: &Pair) -> u32 {
    let [acc, s, t] = frame.operands;
    if let UpperOp::ToFloat(bits) = pair.upper.operation {
        frame.operands[0] = float::map(s, |a| unrounded::to_float(a, bits));
    }
    let Some(operation) = pair.upper.operation.arithmetic() else { return 0 };
    frame.operands[0] = float::arithmetic::<Exact>(operation, acc, s, t);
    let (result, product) = Calculation { acc, s, t, operation, dest: pair.upper.dest }.mac::<Exact>();
    result | product << u16::BITS
}

/// Gives a lower instruction's Q or P.
pub(super) extern "C" fn exact_lower(frame: &mut Frame, Pair { lower, .. }: &Pair) -> u32 {
    let [_, fs, ft] = frame.operands;
    let (a, b) = (fs[usize::from(lower.s_field) % 4], ft[usize::from(lower.t_field) % 4]);
    match lower.operation {
        LowerOp::Efu(function) => efu::evaluate::<Exact>(function, fs, a),
        LowerOp::Root => divider::root::<Exact>(b).value,
        LowerOp::DivideByRoot => divider::divide_by_root::<Exact>(a, b).value,
        _ => divider::divide::<Exact>(a, b).value,
    }
}
