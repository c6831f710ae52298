//! Carry propagation: the inverse of Kronecker segmentation, which evaluates a polynomial at `2^bits`.
//!
//! Coefficients arrive as three limbs in two's complement, and are below `2^190` in absolute value.

use crate::limbs::{decrease, increase};
use modsimd_fft::internal::{Coefficients, Tasks, try_each_run};
use modsimd_simd::internal::CarryChains;
use std::convert::Infallible;

/// Coefficients recombined at a time. Their limbs take 8 KiB, and are consumed while still in L1.
/// As a multiple of 64, a run fills whole limbs at every chunk size.
const RUN: usize = 256;

/// The coefficients of a product, and how to read them.
#[derive(Clone, Copy)]
pub(crate) struct Carries<'a> {
    pub chains: CarryChains,
    pub coefficients: Coefficients<'a>,
    pub bits: u32,
    pub is_signed: bool,
}

/// The carry above the limbs written so far: `high · 2^64 + low`.
#[derive(Clone, Copy, Default)]
struct PendingCarry {
    low: u64,
    high: i128,
}

impl PendingCarry {
    fn limbs(self) -> [u64; 3] {
        [self.low, self.high as u64, (self.high >> 64) as u64]
    }

    /// Adds this, which is below `2^64` in absolute value, to limbs that have `carry` above them.
    fn add_to(self, out: &mut [u64], carry: i64) -> Self {
        let left = if self.high < 0 {
            i128::from(carry) - i128::from(decrease(out, self.low.wrapping_neg()))
        } else {
            i128::from(carry) + i128::from(increase(out, self.low))
        };
        Self {
            low: left as u64,
            high: left >> 64,
        }
    }

    fn plus(self, amount: u64) -> Self {
        let (low, carry) = self.low.overflowing_add(amount);
        Self {
            low,
            high: self.high + i128::from(carry),
        }
    }
}

impl Carries<'_> {
    /// Sets `out` to the value modulo `2^(64 · out.len())`.
    pub fn write(&self, out: &mut [u64]) {
        self.write_from(out, 0, PendingCarry::default());
    }

    /// Sets `out` to the value modulo `2^(64 · out.len()) - 1`. Its length is a power of two, and that
    /// of the unsigned coefficients, which are whole limbs apart.
    pub fn write_wrapped(&self, out: &mut [u64]) {
        let left = self.write_from(out, 0, PendingCarry::default());
        for (place, limb) in left.limbs().into_iter().enumerate() {
            // The end-around carry is added at the bottom, and cannot overflow a second time.
            let place = place % out.len();
            let carry = increase(&mut out[place..], limb);
            increase(out, carry);
        }
    }

    /// Sets `out` to the low limbs of a product from the floating-point FFT, which has no digits above
    /// them, and returns the signed rest.
    pub fn write_with_top(&self, out: &mut [u64]) -> i64 {
        self.write_serially(out, 0, PendingCarry::default()).low as i64
    }

    /// Adds the value, which has `len` limbs, to `out`. Only the first `written` limbs of that hold a
    /// number so far, and the others count as zero. A carry may pass `len` only into written limbs.
    pub fn add(&self, out: &mut [u64], len: usize, written: usize) {
        let (out, above) = out.split_at_mut(len);
        let (overlap, rest) = out.split_at_mut(written.next_multiple_of(self.run_limbs()).min(len));
        let mut pending = PendingCarry::default();
        let mut first = 0;
        for (run, start) in overlap
            .chunks_mut(self.run_limbs())
            .zip((0..).step_by(self.run_limbs()))
        {
            let old = &mut [0; RUN][..run.len().min(written - start)];
            old.copy_from_slice(&run[..old.len()]);
            pending = self.write_serially(run, first, pending);
            let (low, high) = run.split_at_mut(old.len());
            pending = pending.plus(increase(high, self.chains.add_assign(low, old).into()));
            first += RUN;
        }
        if written > len {
            increase(above, pending.low);
        } else {
            self.write_from(rest, first, pending);
        }
    }

    /// Evaluates the coefficients from number `first` on, until `out` is full.
    fn write_from(&self, out: &mut [u64], first: usize, pending: PendingCarry) -> PendingCarry {
        match Tasks::for_bytes(size_of_val(out)).count() {
            1 => self.write_serially(out, first, pending),
            tasks => self.write_in_parallel(out, first, pending, tasks),
        }
    }

    /// The later tasks start with nothing pending, and what each leaves is added afterwards. The
    /// result is right for unsigned coefficients and whole runs.
    fn write_in_parallel(
        &self,
        out: &mut [u64],
        first: usize,
        pending: PendingCarry,
        tasks: usize,
    ) -> PendingCarry {
        const MAX_TASKS: usize = 256;
        let runs = out.len().div_ceil(tasks.min(MAX_TASKS) * self.run_limbs());
        let task_limbs = runs * self.run_limbs();
        let left = &mut [PendingCarry::default(); MAX_TASKS][..out.len().div_ceil(task_limbs)];
        left[0] = pending;
        let Ok(()) = try_each_run(out, task_limbs, left, |i, out, left| {
            *left = self.write_serially(out, first + i * runs * RUN, *left);
            Ok::<_, Infallible>(())
        });
        let mut last = left[left.len() - 1];
        for (start, left) in (task_limbs..out.len()).step_by(task_limbs).zip(left) {
            for (at, limb) in (start..out.len()).zip(left.limbs()) {
                last = last.plus(increase(&mut out[at..], limb));
            }
            if let (true, Some(above)) = (left.high < 0, out.get_mut(start + 3..)) {
                decrease(above, 1);
            }
        }
        last
    }

    fn run_limbs(&self) -> usize {
        RUN / 64 * self.bits as usize
    }

    fn write_serially(
        &self,
        out: &mut [u64],
        first: usize,
        mut pending: PendingCarry,
    ) -> PendingCarry {
        if let Some(carry) = self.coefficients.integer_into(out, first, self.chains) {
            return pending.add_to(out, carry);
        }
        let mut planes = [[0; RUN + 2]; 3];
        for (run, out) in out.chunks_mut(self.run_limbs()).enumerate() {
            let start = first + run * RUN;
            pending = match self.bits {
                64 => self.whole_limbs(out, start, pending, &mut planes),
                _ => self.narrow_chunks(out, start, pending, &mut planes),
            };
        }
        pending
    }

    /// With 64-bit chunks the value is the sum of the three planes, each one limb above the last.
    fn whole_limbs(
        &self,
        out: &mut [u64],
        start: usize,
        pending: PendingCarry,
        planes: &mut [[u64; RUN + 2]; 3],
    ) -> PendingCarry {
        let (n, [middle, top, signs]) = (out.len(), planes);
        self.coefficients
            .limbs_into([out, &mut middle[1..=n], &mut top[2..n + 2]], start);
        (middle[0], top[0], top[1]) = (pending.low, 0, pending.high as u64);
        let mut left = i128::from(middle[n])
            + i128::from(top[n] as i64)
            + (i128::from(top[n + 1] as i64) << 64);
        left += i128::from(self.chains.add_assign(out, &middle[..n]));
        left += i128::from(self.chains.add_assign(out, &top[..n]));
        if self.is_signed {
            // A negative top limb was added as if it were 2^64 larger.
            for (sign, limb) in signs[1..=n].iter_mut().zip(&top[..n]) {
                *sign = limb >> 63;
            }
            left -= i128::from(self.chains.sub_assign(out, &signs[..n])) + i128::from(signs[n]);
        }
        PendingCarry {
            low: left as u64,
            high: left >> 64,
        }
    }

    /// Adds each coefficient to what is pending, and shifts one chunk out.
    fn narrow_chunks(
        &self,
        out: &mut [u64],
        start: usize,
        pending: PendingCarry,
        planes: &mut [[u64; RUN + 2]; 3],
    ) -> PendingCarry {
        let (bits, [bottom, middle, top]) = (self.bits % 64, planes);
        let count = (64 * out.len()).div_ceil(bits as usize);
        self.coefficients.limbs_into(
            [
                &mut bottom[..count],
                &mut middle[..count],
                &mut top[..count],
            ],
            start,
        );
        let PendingCarry { mut low, mut high } = pending;
        let (mut limb, mut filled, mut out) = (0, 0, out.iter_mut());
        for i in 0..count {
            let (sum, carry) = low.overflowing_add(bottom[i]);
            high += (i128::from(top[i] as i64) << 64 | i128::from(middle[i])) + i128::from(carry);
            low = ((high << 64 | i128::from(sum)) >> bits) as u64;
            high >>= bits;
            let chunk = sum & ((1 << bits) - 1);
            limb |= chunk << filled;
            filled += bits;
            if filled >= 64 {
                filled -= 64;
                *out.next()
                    .expect("the last chunk is the one that fills `out`") = limb;
                limb = chunk >> (bits - filled);
            }
        }
        PendingCarry { low, high }
    }
}
