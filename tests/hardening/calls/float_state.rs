//! The floating-point states that a host may be in.

#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;

    /// MXCSR: the default, each other rounding mode, flushing to zero, every trap, and all at once.
    pub const STATES: &[u64] = &[0x1f80, 0x3f80, 0x5f80, 0x7f80, 0x9fc0, 0x0000, 0xc040];

    /// Sets the control bits, and gives those that were set before.
    pub fn swap(state: u64) -> u64 {
        let mut words = [0, state as u32];
        // SAFETY: the instructions touch only these two words and the register.
        unsafe { asm!("stmxcsr [{0}]", "ldmxcsr [{0} + 4]", in(reg) words.as_mut_ptr(), options(nostack)) };
        u64::from(words[0] & !0x3f)
    }
}

#[cfg(target_arch = "aarch64")]
mod register {
    /// FPCR: the default, each other rounding mode, and flushing to zero.
    pub const STATES: &[u64] = &[0, 1 << 22, 2 << 22, 3 << 22, 1 << 24];

    pub fn swap(state: u64) -> u64 {
        let before;
        // SAFETY: any program may use this register.
        unsafe { std::arch::asm!("mrs {}, fpcr", "msr fpcr, {}", out(reg) before, in(reg) state, options(nostack)) };
        before
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    pub const STATES: &[u64] = &[0];

    pub fn swap(state: u64) -> u64 {
        state
    }
}

pub use register::STATES;

/// Makes a call in `state`, and tells whether it left that as it was. `call` does no arithmetic of its own.
pub fn within<T>(state: u64, call: impl FnOnce() -> T) -> (T, bool) {
    register::swap(state);
    let result = call();
    (result, register::swap(STATES[0]) == state)
}
