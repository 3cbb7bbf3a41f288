//! The processor's floating-point control state: rounding mode, flushing to zero, and traps.
//!
//! Every bound in the library assumes IEEE 754's defaults, and so does the compiler. A host may have changed them, so
//! each call runs under the defaults and then puts the host's state back.

/// Runs `body` under the default state. If the host's is another, its sticky exception flags are restored with it.
#[inline(always)]
pub(super) fn with_default<T>(body: impl FnOnce() -> T) -> T {
    /// The compiler does not know that arithmetic depends on the state, and would move inlined code across a change.
    #[inline(never)]
    fn fenced<T>(body: impl FnOnce() -> T) -> T {
        body()
    }
    struct Restore(register::State);
    impl Drop for Restore {
        #[inline(always)]
        fn drop(&mut self) {
            register::write(self.0);
        }
    }
    let host = register::read();
    let _restore = (!register::is_default(host)).then(|| {
        register::write(register::DEFAULT);
        Restore(host)
    });
    fenced(body)
}

#[inline(always)]
pub(super) fn is_default() -> bool {
    register::is_default(register::read())
}

/// MXCSR. The library has no x87 code, so that unit's control word does not matter.
#[cfg(any(target_arch = "x86_64", all(target_arch = "x86", target_feature = "sse2")))]
mod register {
    use std::arch::asm;
    use std::mem::MaybeUninit;

    pub(super) type State = u32;
    /// Every trap masked, rounding to nearest, and no flushing.
    pub(super) const DEFAULT: State = 0x1f80;
    const STICKY_FLAGS: State = 0x3f;

    #[inline(always)]
    pub fn is_default(state: State) -> bool {
        state & !STICKY_FLAGS == DEFAULT
    }

    #[inline(always)]
    pub fn read() -> State {
        let mut state = MaybeUninit::<State>::uninit();
        // SAFETY: the instruction writes these four bytes and nothing else.
        unsafe {
            asm!("stmxcsr [{}]", in(reg) state.as_mut_ptr(), options(nostack, preserves_flags));
            state.assume_init()
        }
    }

    #[inline(always)]
    pub fn write(state: State) {
        // SAFETY: the state is the default or was read from the register, and no arithmetic runs under the host's.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &state, options(nostack)) }
    }
}

/// FPCR, and FPSR for the sticky flags.
#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    pub(super) type State = [u64; 2];
    pub(super) const DEFAULT: State = [0; 2];

    #[inline(always)]
    pub fn is_default([control, _]: State) -> bool {
        control == DEFAULT[0]
    }

    /// The flags are slow to read, and are needed only to restore a state that is not the default.
    #[inline(always)]
    pub fn read() -> State {
        let mut state = DEFAULT;
        // SAFETY: any program may read these registers.
        unsafe {
            asm!("mrs {}, fpcr", out(reg) state[0], options(nostack, preserves_flags));
            if !is_default(state) {
                asm!("mrs {}, fpsr", out(reg) state[1], options(nostack, preserves_flags));
            }
        }
        state
    }

    #[inline(always)]
    pub fn write([control, flags]: State) {
        // SAFETY: the state is the default or was read from the registers, and no arithmetic runs under the host's.
        unsafe { asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) control, in(reg) flags, options(nostack)) }
    }
}

/// On any other processor the host must call with the default state.
#[cfg(not(any(target_arch = "x86_64", all(target_arch = "x86", target_feature = "sse2"), target_arch = "aarch64")))]
mod register {
    pub(super) type State = bool;
    pub(super) const DEFAULT: State = true;

    pub fn is_default(state: State) -> bool {
        state
    }

    pub fn read() -> State {
        DEFAULT
    }

    pub fn write(_: State) {}
}
