//! The quadratic product on words: for tiny operands, and for moduli too wide for the vector unit.

use modsimd_simd::IntLane;

use crate::words::mul::request::PolyRequest;
use crate::words::sums::wide::Reducer;

/// The longest operands whose product has no loop.
const UNROLLED: usize = 6;

#[inline(never)]
pub(super) fn mul<W: IntLane>(request: PolyRequest<W>, reducer: &Reducer) {
    let modulus = reducer.modulus;
    let sum_bits = 2 * reducer.bits + (usize::BITS - (request.short.len() - 1).leading_zeros());
    let wide = |x: u64, y: u64| u128::from(x) * u128::from(y);
    let reduce = |sum: u128| modulus.reduce_wide(sum as u64, (sum >> 64) as u64);
    if sum_bits <= 64 {
        each_sum(request, |sum: u64, x, y| sum + x * y, |s| modulus.reduce(s));
    } else if sum_bits <= 128 || W::BITS <= 32 {
        each_sum(request, |sum: u128, x, y| sum + wide(x, y), reduce);
    } else {
        let add = |(sum, carries): (u128, u64), x, y| {
            let (sum, carry) = sum.overflowing_add(wide(x, y));
            (sum, carries + u64::from(carry))
        };
        each_sum(request, add, |(sum, carries)| {
            modulus.reduce_wide(sum as u64, modulus.reduce_wide((sum >> 64) as u64, carries))
        });
    }
}

#[inline(always)]
fn each_sum<W: IntLane, T: Copy + Default>(
    request: PolyRequest<W>,
    add: impl Fn(T, u64, u64) -> T,
    reduce: impl Fn(T) -> u64,
) {
    let PolyRequest { long, short, .. } = request;
    match (long.len(), short.len()) {
        (..=4, 2..) => return unrolled::<W, T, 4>(request, add, reduce),
        (..=UNROLLED, 4..) => return unrolled::<W, T, UNROLLED>(request, add, reduce),
        _ => {}
    }
    for (k, out) in (request.start..).zip(request.out) {
        let last = k.min(short.len() - 1);
        let terms = short[..last + 1].iter().rev().zip(&long[k - last..]);
        let sum = terms.fold(T::default(), |sum, (x, y)| add(sum, x.to_u64(), y.to_u64()));
        *out = W::from_u64(reduce(sum));
    }
}

/// Pads both operands to `N` coefficients: loops this short cost more than their terms.
#[inline(always)]
fn unrolled<W: IntLane, T: Copy + Default, const N: usize>(
    request: PolyRequest<W>,
    add: impl Fn(T, u64, u64) -> T,
    reduce: impl Fn(T) -> u64,
) {
    let at = |a: &[W], i: usize| a.get(i).map_or(0, |x| x.to_u64());
    let (mut a, mut b) = ([0; N], [0; N]);
    for i in 0..N {
        (a[i], b[i]) = (at(request.long, i), at(request.short, i));
    }
    let mut sums = [T::default(); 2 * UNROLLED];
    for i in 0..N {
        for j in 0..N {
            sums[i + j] = add(sums[i + j], a[i], b[j]);
        }
    }
    for (out, &sum) in request.out.iter_mut().zip(&sums[request.start..]) {
        *out = W::from_u64(reduce(sum));
    }
}
