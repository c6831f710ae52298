//! Chains on AVX-512: products of 52-bit digits with IFMA, and carries resolved in mask registers.

use bytemuck::{cast, cast_ref, cast_slice, cast_slice_mut};
use core::arch::x86_64::*;
use core::mem::MaybeUninit;

/// A block is eight digits of 52 bits: one vector, or this many bytes of a number.
const BLOCK_BYTES: usize = 52;

/// The most blocks in the shorter operand. A column then sums at most `2 · 8 · 64` half products
/// below `2^52`, and stays below `2^62`.
const MAX_BLOCKS: usize = 64;
const MAX_LIMBS: usize = MAX_BLOCKS * BLOCK_BYTES / 8;

/// Below this many limbs a scalar sum is faster.
pub(super) const SHORTEST_CHAIN: usize = 24;

/// Whether [`mul`] serves these lengths and beats the scalar product.
pub(super) fn suits_product(long: usize, short: usize) -> bool {
    (4..=MAX_LIMBS).contains(&short) && long.saturating_mul(short) >= 140
}

/// Whether [`square`] serves this length and beats the scalar square.
pub(super) fn suits_square(len: usize) -> bool {
    (12..=MAX_LIMBS).contains(&len)
}

/// Sets `out` to `long · short`, one column of blocks at a time.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512ifma,bmi2")]
pub(super) fn mul(out: &mut [u64], long: &[u64], short: &[u64]) {
    let mut storage = [const { MaybeUninit::uninit() }; MAX_BLOCKS];
    let short = unpack_all(&mut storage, short);
    let long: &[u8] = cast_slice(long);
    let long_blocks = long.len().div_ceil(BLOCK_BYTES);
    // The latest blocks of the long operand, block `i` in slot `i % MAX_BLOCKS`.
    let mut ring = [const { MaybeUninit::<__m512i>::uninit() }; MAX_BLOCKS];
    let mut columns = Columns::new();
    for (column, bytes) in cast_slice_mut(out).chunks_mut(BLOCK_BYTES).enumerate() {
        if column < long_blocks {
            ring[column % MAX_BLOCKS].write(unpack(&long[column * BLOCK_BYTES..]));
        }
        let mut sums = ColumnSums::new();
        for i in (column + 1).saturating_sub(short.len())..long_blocks.min(column + 1) {
            // SAFETY: block `i` was written at column `i`, as `i <= column` and `i < long_blocks`.
            let block = unsafe { ring[i % MAX_BLOCKS].assume_init() };
            sums.add_product(block, &short[column - i]);
        }
        pack(bytes, columns.digits(sums));
    }
}

/// Sets `out` to `a²`, taking each product of two different blocks once.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512ifma,bmi2")]
pub(super) fn square(out: &mut [u64], a: &[u64]) {
    let mut storage = [const { MaybeUninit::uninit() }; MAX_BLOCKS];
    let a = unpack_all(&mut storage, a);
    let mut columns = Columns::new();
    for (column, bytes) in cast_slice_mut(out).chunks_mut(BLOCK_BYTES).enumerate() {
        let mut sums = ColumnSums::new();
        for i in (column + 1).saturating_sub(a.len())..column.div_ceil(2) {
            sums.add_product(a[i], &a[column - i]);
        }
        sums.double();
        if column % 2 == 0 {
            sums.add_product(a[column / 2], &a[column / 2]);
        }
        pack(bytes, columns.digits(sums));
    }
}

/// The half products of one column. `low[s]` belongs `s` lanes higher than it stands and `high[s]`
/// `s + 1` lanes, so the inner loop shifts nothing.
struct ColumnSums {
    low: [__m512i; 8],
    high: [__m512i; 8],
}

impl ColumnSums {
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn new() -> Self {
        let zeros = [_mm512_setzero_si512(); 8];
        Self {
            low: zeros,
            high: zeros,
        }
    }

    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    fn add_product(&mut self, a: __m512i, b: &__m512i) {
        let digits: &[i64; 8] = cast_ref(b);
        for (s, &digit) in digits.iter().enumerate() {
            let digit = _mm512_set1_epi64(digit);
            self.low[s] = _mm512_madd52lo_epu64(self.low[s], a, digit);
            self.high[s] = _mm512_madd52hi_epu64(self.high[s], a, digit);
        }
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    fn double(&mut self) {
        for s in 0..8 {
            self.low[s] = _mm512_add_epi64(self.low[s], self.low[s]);
            self.high[s] = _mm512_add_epi64(self.high[s], self.high[s]);
        }
    }
}

/// What each column hands to the next.
struct Columns {
    /// The previous column's sums that belong `s + 1` lanes higher.
    unshifted: [__m512i; 8],
    /// The bits above 52 of its totals.
    excess: __m512i,
    carry: u32,
}

impl Columns {
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn new() -> Self {
        let zero = _mm512_setzero_si512();
        Self {
            unshifted: [zero; 8],
            excess: zero,
            carry: 0,
        }
    }

    /// The next eight digits of the product.
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn digits(&mut self, ColumnSums { low, high }: ColumnSums) -> __m512i {
        let mut total = _mm512_add_epi64(low[0], self.unshifted[7]);
        self.unshifted[7] = high[7];
        macro_rules! add_shifted {
            ($($s:literal)*) => {$(
                let sum = _mm512_add_epi64(low[$s], high[$s - 1]);
                let shifted = _mm512_alignr_epi64::<{ 8 - $s }>(sum, self.unshifted[$s - 1]);
                total = _mm512_add_epi64(total, shifted);
                self.unshifted[$s - 1] = sum;
            )*};
        }
        add_shifted!(1 2 3 4 5 6 7);

        // After the excess has moved up one lane, each lane carries at most one.
        let largest = _mm512_set1_epi64((1 << 52) - 1);
        let excess = _mm512_srli_epi64::<52>(total);
        let from_below = _mm512_alignr_epi64::<7>(excess, self.excess);
        self.excess = excess;
        let digits = _mm512_add_epi64(_mm512_and_si512(total, largest), from_below);
        let generate = _mm512_cmpgt_epu64_mask(digits, largest);
        let propagate = _mm512_cmpeq_epu64_mask(digits, largest);
        let carried = look_ahead(generate, propagate, &mut self.carry);
        let digits = _mm512_mask_add_epi64(digits, carried, digits, _mm512_set1_epi64(1));
        _mm512_and_si512(digits, largest)
    }
}

/// The lanes that receive a carry, given those that make one and those that pass one on.
#[inline(always)]
fn look_ahead(generate: u8, propagate: u8, carry: &mut u32) -> u8 {
    let sum = 2 * u32::from(generate) + u32::from(propagate) + *carry;
    *carry = sum >> 8;
    sum as u8 ^ propagate
}

#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,bmi2")]
fn unpack_all<'a>(storage: &'a mut [MaybeUninit<__m512i>], limbs: &[u64]) -> &'a [__m512i] {
    let bytes: &[u8] = cast_slice(limbs);
    let blocks = &mut storage[..bytes.len().div_ceil(BLOCK_BYTES)];
    for (i, block) in blocks.iter_mut().enumerate() {
        block.write(unpack(&bytes[i * BLOCK_BYTES..]));
    }
    // SAFETY: the loop wrote every block.
    unsafe { blocks.assume_init_ref() }
}

/// The 64 bytes that a formula gives, as a constant.
macro_rules! byte_table {
    (|$i:ident| $formula:expr) => {
        const {
            let (mut table, mut $i) = ([0u8; 64], 0);
            while $i < 64 {
                table[$i] = $formula as u8;
                $i += 1;
            }
            table
        }
    };
}

/// The first block of `bytes`, padded with zeros. Bits above 52 are left dirty: IFMA ignores them.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,bmi2")]
fn unpack(bytes: &[u8]) -> __m512i {
    // SAFETY: a masked load touches only the selected bytes, which lie in the slice.
    let packed = unsafe { _mm512_maskz_loadu_epi8(block_mask(bytes.len()), bytes.as_ptr().cast()) };
    // Digit `k` starts at byte `6.5 k`.
    let source = byte_table!(|i| i / 8 * 13 / 2 + i % 8);
    let spread = _mm512_permutexvar_epi8(cast(source), packed);
    _mm512_mask_srli_epi64::<4>(spread, ODD_LANES, spread)
}

/// Writes as much of a block as `bytes` holds.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,bmi2")]
fn pack(bytes: &mut [u8], digits: __m512i) {
    // Each pair of digits becomes the low 13 bytes of its 128 bits.
    let spill = _mm512_bsrli_epi128::<8>(_mm512_slli_epi64::<52>(digits));
    let pairs = _mm512_mask_srli_epi64::<12>(_mm512_or_si512(digits, spill), ODD_LANES, digits);
    let source = byte_table!(|i| i / 13 * 16 + i % 13);
    let packed = _mm512_permutexvar_epi8(cast(source), pairs);
    // SAFETY: a masked store touches only the selected bytes, which lie in the slice.
    unsafe { _mm512_mask_storeu_epi8(bytes.as_mut_ptr().cast(), block_mask(bytes.len()), packed) }
}

const ODD_LANES: u8 = 0b1010_1010;

#[inline(always)]
fn block_mask(len: usize) -> u64 {
    (1 << len.min(BLOCK_BYTES)) - 1
}

/// Sets `out` to `a ± b` and returns the carry or borrow.
///
/// # Safety
/// Each pointer is valid for `len` limbs, and an input either is `out` or does not overlap it.
#[target_feature(enable = "avx512f")]
pub(super) unsafe fn chain<const SUB: bool>(
    out: *mut u64,
    a: *const u64,
    b: *const u64,
    len: usize,
) -> bool {
    let (zero, ones) = (_mm512_setzero_si512(), _mm512_set1_epi64(-1));
    let mut carry = 0;
    // Lanes that are switched off pass the carry on, so that it comes out at the top.
    let mut step = |at: usize, lanes: u8| {
        // SAFETY: the callers below select only lanes before `len`.
        let (x, y) = unsafe {
            (
                _mm512_mask_loadu_epi64(if SUB { zero } else { ones }, lanes, a.add(at).cast()),
                _mm512_maskz_loadu_epi64(lanes, b.add(at).cast()),
            )
        };
        let result = if SUB {
            let difference = _mm512_sub_epi64(x, y);
            let (generate, propagate) =
                (_mm512_cmplt_epu64_mask(x, y), _mm512_cmpeq_epu64_mask(x, y));
            let borrowed = look_ahead(generate, propagate, &mut carry);
            _mm512_mask_add_epi64(difference, borrowed, difference, ones)
        } else {
            let sum = _mm512_add_epi64(x, y);
            let (generate, propagate) = (
                _mm512_cmplt_epu64_mask(sum, y),
                _mm512_cmpeq_epu64_mask(sum, ones),
            );
            let carried = look_ahead(generate, propagate, &mut carry);
            _mm512_mask_sub_epi64(sum, carried, sum, ones)
        };
        // SAFETY: as for the loads.
        unsafe { _mm512_mask_storeu_epi64(out.add(at).cast(), lanes, result) }
    };
    for vector in 0..len / 8 {
        step(8 * vector, u8::MAX);
    }
    if !len.is_multiple_of(8) {
        step(len / 8 * 8, (1 << (len % 8)) - 1);
    }
    carry != 0
}
