//! Arbitrary bytes as a LandXML, IFC or OpenDRIVE file, as far as STEP. `docs/limits.md` says how to run this.

#![no_main]

// The tests use more of these than the fuzzer does.
#[allow(dead_code)]
#[path = "../../tests/common/allocations.rs"]
mod allocations;
#[allow(dead_code, unused_imports)]
#[path = "../../tests/hardening/calls/mod.rs"]
mod calls;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for flags in [0, spiral::SPIRAL_READ_MAP] {
        if let Err(calls::Finding { script, fault }) = calls::run_reading(bytes, flags, &|_| ()) {
            panic!("// {fault}\n{script}");
        }
    }
});
