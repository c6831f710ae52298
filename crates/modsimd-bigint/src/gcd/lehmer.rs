//! A double-digit step of Lehmer's algorithm: the leading 128 bits of a pair give about 35 Euclidean
//! quotients, whose matrix one pass then applies to the whole pair.

use super::pair::LimbPair;
use crate::error::Error;
use crate::limbs::join;

/// A matrix of words, row by row.
type WordMatrix = [[u64; 2]; 2];

const IDENTITY: WordMatrix = [[1, 0], [0, 1]];

/// Reduces `pair` by nearly a limb, and multiplies `rows` by the matrix of that. Both numbers stay
/// above `2^-64` times the larger one as it was. Returns false if the leading bits give no quotient.
pub(super) fn step(pair: &mut LimbPair, rows: &mut [LimbPair]) -> Result<bool, Error> {
    let matrix = reduce_two_words(leading_bits(pair));
    if matrix == IDENTITY {
        return Ok(false);
    }
    reduce(pair, matrix);
    for row in rows {
        multiply(row, matrix)?;
    }
    Ok(true)
}

/// Both numbers, shifted alike so that the larger has 128 bits.
fn leading_bits(pair: &LimbPair) -> [u128; 2] {
    let len = pair.len();
    let shift = (pair.0[0][len - 1] | pair.0[1][len - 1]).leading_zeros();
    let leading = |limbs: &[u64]| {
        let limb = |down: usize| len.checked_sub(down).map_or(0, |i| limbs[i]);
        join(limb(1), limb(2)) << shift | u128::from(limb(3)) << shift >> 64
    };
    [leading(&pair.0[0]), leading(&pair.0[1])]
}

/// Two rounds on the leading 64 bits. After the first, both numbers are above `2^96`, and after the
/// second above `2^65`. So the entries of the matrix are below `2^63`.
fn reduce_two_words([a, b]: [u128; 2]) -> WordMatrix {
    let first @ [[p, q], [r, s]] = reduce_words((a >> 64) as u64, (b >> 64) as u64);
    if first == IDENTITY {
        return first;
    }
    let times = |x: u128, entry: u64| x.wrapping_mul(entry.into());
    let reduced_a = times(a, s).wrapping_sub(times(b, q));
    let reduced_b = times(b, p).wrapping_sub(times(a, r));
    let shift = 64 - (reduced_a | reduced_b).leading_zeros();
    let second = reduce_words((reduced_a >> shift) as u64, (reduced_b >> shift) as u64);
    let row = |u: u64, v: u64| {
        [
            u * second[0][0] + v * second[1][0],
            u * second[0][1] + v * second[1][1],
        ]
    };
    [row(p, q), row(r, s)]
}

/// Euclid's steps for as long as both numbers stay at least `2^33`. The entries stay below `2^31`.
#[inline(always)]
fn reduce_words(mut a: u64, mut b: u64) -> WordMatrix {
    const FLOOR: u64 = 1 << 33;
    if a.min(b) < FLOOR {
        return IDENTITY;
    }
    // The larger number goes first, without a branch that would be wrong half the time.
    let is_swapped = a < b;
    (a, b) = (a.max(b), a.min(b));
    let [[mut p, mut q], [mut r, mut s]] = IDENTITY;
    loop {
        let quotient = a / b;
        a %= b;
        if a < FLOOR {
            break;
        }
        q += quotient * p;
        s += quotient * r;

        let quotient = b / a;
        b %= a;
        if b < FLOOR {
            break;
        }
        p += quotient * q;
        r += quotient * s;
    }
    let pick = |swapped, kept| std::hint::select_unpredictable(is_swapped, swapped, kept);
    [[pick(s, p), pick(r, q)], [pick(q, r), pick(p, s)]]
}

/// Multiplies `pair` from the left by the inverse of the matrix.
fn reduce(pair: &mut LimbPair, [[p, q], [r, s]]: WordMatrix) {
    let times = |limb: u64, entry: u64| (u128::from(limb) * u128::from(entry)) as i128;
    let [a, b] = &mut pair.0;
    let mut a_sum = 0;
    let mut b_sum = 0;
    for (a, b) in a.iter_mut().zip(b) {
        a_sum = times(*a, s) - times(*b, q) + (a_sum >> 64);
        b_sum = times(*b, p) - times(*a, r) + (b_sum >> 64);
        *a = a_sum as u64;
        *b = b_sum as u64;
    }
    pair.trim();
}

/// Multiplies `row` from the right by the matrix.
fn multiply(row: &mut LimbPair, [[p, q], [r, s]]: WordMatrix) -> Result<(), Error> {
    let times = |limb: u64, entry: u64| u128::from(limb) * u128::from(entry);
    row.pad(row.len() + 1)?;
    let [u, v] = &mut row.0;
    let mut u_sum = 0;
    let mut v_sum = 0;
    for (u, v) in u.iter_mut().zip(v) {
        u_sum = times(*u, p) + times(*v, r) + (u_sum >> 64);
        v_sum = times(*u, q) + times(*v, s) + (v_sum >> 64);
        *u = u_sum as u64;
        *v = v_sum as u64;
    }
    row.trim();
    Ok(())
}
