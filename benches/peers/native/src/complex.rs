//! RustFFT.

use aligned_vec::{AVec, avec};
use rustfft::FftPlanner;
use rustfft::num_complex::Complex64;

use crate::job::Job;

pub fn forward(parts: &[u64]) -> Job {
    let complex = |pair: &[u64]| Complex64::new(f64::from_bits(pair[0]), f64::from_bits(pair[1]));
    let values: AVec<Complex64> = AVec::from_iter(64, parts.chunks_exact(2).map(complex));
    let plan = FftPlanner::new().plan_fft_forward(values.len());
    let mut scratch = avec![Complex64::ZERO; plan.get_inplace_scratch_len()];
    Job::new(
        values,
        move |values| plan.process_with_scratch(values, &mut scratch),
        |values| (values.iter().flat_map(|z| [z.re.to_bits(), z.im.to_bits()])).collect(),
    )
}
