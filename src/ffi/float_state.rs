//! The processor's floating-point control state: rounding mode, flushing to zero, and traps.
//!
//! Every bound in the library assumes IEEE 754's defaults, and so does the compiler. A host may have changed them, so
//! each call runs under the defaults and then puts the host's state back.

/// Runs `body` under the default state. If the host's is another, it is restored afterwards.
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

/// Whether code that calls no function of the C runtime may run as it is.
#[inline(always)]
pub(super) fn is_default() -> bool {
    register::vectors_are_default()
}

/// MXCSR, and the control word of the x87 unit, on which some C runtimes round and take remainders.
#[cfg(any(target_arch = "x86_64", all(target_arch = "x86", target_feature = "sse2")))]
mod register {
    use std::arch::asm;
    use std::mem::MaybeUninit;

    pub(super) type State = (u32, u16);
    /// Every trap masked, rounding to nearest, and no flushing.
    pub(super) const DEFAULT: State = (0x1f80, 0x37f);
    const STICKY_FLAGS: u32 = 0x3f;
    /// The x87's precision differs between systems, and changes no rounded number or remainder.
    const X87_ROUNDING_AND_TRAPS: u16 = 0xc3f;

    #[inline(always)]
    pub fn is_default((vectors, x87): State) -> bool {
        vectors & !STICKY_FLAGS == DEFAULT.0 && (x87 ^ DEFAULT.1) & X87_ROUNDING_AND_TRAPS == 0
    }

    #[inline(always)]
    pub fn vectors_are_default() -> bool {
        is_default((read_vectors(), DEFAULT.1))
    }

    #[inline(always)]
    fn read_vectors() -> u32 {
        let mut state = MaybeUninit::<u32>::uninit();
        // SAFETY: the instruction writes these four bytes and nothing else.
        unsafe {
            asm!("stmxcsr [{}]", in(reg) state.as_mut_ptr(), options(nostack, preserves_flags));
            state.assume_init()
        }
    }

    #[inline(always)]
    pub fn read() -> State {
        let mut x87 = MaybeUninit::<u16>::uninit();
        // SAFETY: the instruction writes these two bytes and nothing else.
        unsafe {
            asm!("fnstcw [{}]", in(reg) x87.as_mut_ptr(), options(nostack, preserves_flags));
            (read_vectors(), x87.assume_init())
        }
    }

    /// The x87's sticky flags are cleared, since one that is set would spring its trap once that is unmasked.
    #[inline(always)]
    pub fn write((vectors, x87): State) {
        // SAFETY: the state is the default or was read from the registers, and no arithmetic runs under the host's.
        unsafe { asm!("ldmxcsr [{}]", "fnclex", "fldcw [{}]", in(reg) &vectors, in(reg) &x87, options(nostack)) }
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

    #[inline(always)]
    pub fn vectors_are_default() -> bool {
        is_default(read())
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

    pub fn vectors_are_default() -> bool {
        DEFAULT
    }

    pub fn read() -> State {
        DEFAULT
    }

    pub fn write(_: State) {}
}
