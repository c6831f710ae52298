//! FFTW's forward complex transform, planned with `FFTW_MEASURE`.

use std::ffi::{CStr, c_char, c_int, c_uint, c_void};
use std::ptr::NonNull;
use std::sync::Mutex;

use modsimd_benches::input::{Aligned, aligned};

const FORWARD: c_int = -1;
const MEASURE: c_uint = 0;

/// Only the execution of a plan is thread-safe.
static PLANNER: Mutex<()> = Mutex::new(());

/// Names the system's build and the vector code that it lacks, for a note beside the figures.
pub fn note() -> String {
    // SAFETY: FFTW defines this constant as a string that ends in a zero.
    let version = unsafe { CStr::from_ptr(&raw const fftw_version) }.to_string_lossy();
    let sets = [("-avx2", "AVX2 with FMA"), ("-avx512", "AVX-512")];
    let lacked: Vec<&str> = (sets.into_iter())
        .filter(|(tag, _)| cfg!(target_arch = "x86_64") && !version.contains(tag))
        .map(|(_, name)| name)
        .collect();
    if lacked.is_empty() {
        return format!("FFTW is the system's {version}.");
    }
    let lacked = lacked.join(" or ");
    format!("FFTW is the system's {version}, which has no code for {lacked}.")
}

/// A plan with its buffers, which hold real and imaginary parts in turn.
pub struct Transform {
    plan: NonNull<c_void>,
    input: Aligned<f64>,
    output: Option<Aligned<f64>>,
}

impl Transform {
    /// Plans the transform of `parts`, in place or into a second buffer.
    pub fn new(parts: &[f64], in_place: bool) -> Self {
        let len = c_int::try_from(parts.len() / 2).expect("a length that FFTW takes");
        let mut input = aligned(parts);
        let mut output = (!in_place).then(|| aligned(parts));
        let from = input.as_mut_ptr();
        let to = output.as_mut().map_or(from, |output| output.as_mut_ptr());
        let _planner = PLANNER.lock();
        // SAFETY: both buffers hold `len` complex values, and stay in place while the plan lives.
        let plan = unsafe { fftw_plan_dft_1d(len, from, to, FORWARD, MEASURE) };
        // Measuring overwrites the input.
        input.copy_from_slice(parts);
        Self {
            plan: plan.expect("FFTW finds a plan"),
            input,
            output,
        }
    }

    /// Transforms the input.
    pub fn run(&mut self) {
        // SAFETY: the plan and its buffers are alive, and borrowed exclusively.
        unsafe { fftw_execute(self.plan) }
    }

    /// The output, in natural order.
    pub fn result(&self) -> Vec<f64> {
        self.output.as_ref().unwrap_or(&self.input).to_vec()
    }
}

impl Drop for Transform {
    fn drop(&mut self) {
        let _planner = PLANNER.lock();
        // SAFETY: the plan is alive, and not used again.
        unsafe { fftw_destroy_plan(self.plan) }
    }
}

unsafe extern "C" {
    static fftw_version: c_char;

    fn fftw_plan_dft_1d(
        len: c_int,
        input: *mut f64,
        output: *mut f64,
        sign: c_int,
        flags: c_uint,
    ) -> Option<NonNull<c_void>>;
    fn fftw_execute(plan: NonNull<c_void>);
    fn fftw_destroy_plan(plan: NonNull<c_void>);
}
