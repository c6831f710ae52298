//! FFTW's forward complex transform, planned with `FFTW_MEASURE`.

use std::ffi::{c_int, c_uint, c_void};
use std::ptr::NonNull;
use std::sync::Mutex;

use modsimd_benches::input::{Aligned, aligned};

const FORWARD: c_int = -1;
const MEASURE: c_uint = 0;

/// Only the execution of a plan is thread-safe.
static PLANNER: Mutex<()> = Mutex::new(());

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
