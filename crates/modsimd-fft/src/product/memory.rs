//! The bounds on working memory, and what a plan needs of it.

use super::plan::Plan;
use modsimd_simd::internal::allocate::LINE;
use std::ops::Range;

/// Operands and a result of fewer coefficients than this, together, have no bound of their own.
const FREE_COEFFICIENTS: usize = 1 << 17;

/// The cache lines of each entry that a matrix product packs at a time.
pub(super) const PACKED_LINES: Range<usize> = 8..32;

/// What a product of `len` coefficients may use: four times its operands and result.
#[inline]
pub fn product_budget(len: usize, coefficient_bytes: usize) -> usize {
    match len.saturating_mul(2) {
        ..FREE_COEFFICIENTS => usize::MAX,
        given => given.saturating_mul(4 * coefficient_bytes),
    }
}

/// What a matrix product may use: three times its operands and result, of so many `coefficients`.
/// One of single entries is a single product.
pub fn matrix_budget(shape: [usize; 3], coefficients: usize, coefficient_bytes: usize) -> usize {
    let times = if shape == [1; 3] { 4 } else { 3 };
    coefficients
        .max(FREE_COEFFICIENTS)
        .saturating_mul(times * coefficient_bytes)
}

/// What one term may use of a matrix product's `budget`. Terms of other lengths leave their own
/// tables and buffers behind.
pub fn term_budget(budget: usize) -> usize {
    budget - budget / 6
}

impl Plan {
    /// Whether buffers and tables stay within [`Request::within`](super::Request::within).
    #[inline]
    pub fn fits(&self) -> bool {
        self.request.budget == usize::MAX || self.bytes() <= self.request.budget as f64
    }

    /// What the budget leaves over.
    pub(super) fn spare_bytes(&self) -> usize {
        self.request.budget.saturating_sub(self.bytes() as usize)
    }

    /// The rows and columns of a matrix product that are computed together: all of them, unless they
    /// do not fit. Each block transforms its own operands.
    pub(super) fn fitting_block(self, [rows, _, cols]: [usize; 3]) -> [usize; 2] {
        let mut block = [rows.max(1), cols.max(1)];
        while block != [1, 1] && !(Self { block, ..self }).fits() {
            let longer = usize::from(block[0] < block[1]);
            block[longer] = block[longer].div_ceil(2);
        }
        block
    }

    fn bytes(&self) -> f64 {
        let (count, word) = (self.primes().len() as f64, f64::from(self.bits / 8));
        let [plane, reach] = [self.plane_len, self.reach()].map(|words| words as f64 * word);
        // Two ways, two words for every other leaf, and an eighth for rounding.
        let tables = count * 2.25 * self.blocks() as f64 * word;
        let buffers = match self.request.shape {
            None if self.request.is_prepared => (2.0 * count - 1.0) * plane + reach,
            None => count * plane + reach,
            Some([_, inner, _]) => {
                let [height, width] = self.block.map(|n| n as f64);
                let inputs = (height + width) * inner as f64;
                let packed = inputs * plane.min((PACKED_LINES.start * LINE) as f64);
                let overhang = if reach > plane { reach } else { 0.0 };
                // Two tasks are always allowed a workspace.
                (inputs + height * width * count) * plane + 2.0 * packed.max(overhang)
            }
        };
        buffers + tables
    }
}
