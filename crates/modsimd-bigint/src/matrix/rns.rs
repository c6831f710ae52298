//! A residue number system (RNS) of 52-bit primes, and its explicit CRT.
//!
//! With `M` the product of the primes and `M_i = M / p_i`, an entry `x` is `Σ y_i·M_i - q·M`, where
//! `y_i = x / M_i mod p_i`. As `|x| < M / 4`, `q` is the integer nearest to `Σ y_i / p_i`.

use crate::limbs::{dot, negate};
use modsimd_core::{Modulus, is_prime};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// The widest residues that IFMA multiplies whole. 128 bits hold a sum of `2^12` residues times limbs.
pub(super) const PRIME_BITS: u32 = 52;

/// The most limbs in an entry of the result. Conversions are quadratic, so transforms are faster long before this.
pub(super) const MAX_LEN: usize = 256;
pub(super) const MAX_PRIMES: usize = (64 * MAX_LEN + 2).div_ceil(PRIME_BITS as usize);

pub(super) struct RnsBasis<'a> {
    pub primes: &'a [Modulus<u64>],
    /// `1 / M_i mod p_i`.
    pub inverses: &'a [u64],
    /// For each limb from the lowest, that limb of each `M_i` and of `-M`.
    columns: &'a [u64],
}

impl<'a> RnsBasis<'a> {
    /// The memory that a basis of `count` primes needs.
    pub fn memory_len(count: usize) -> usize {
        (count + 3) * (count + 1)
    }

    pub fn new(primes: &'a [Modulus<u64>], memory: &'a mut [u64]) -> Self {
        let count = primes.len();
        let (product, rest) = memory.split_at_mut(count + 1);
        let (inverses, columns) = rest.split_at_mut(count + 1);
        product.fill(0);
        product[0] = 1;
        for prime in primes {
            let mut carry = 0;
            product
                .iter_mut()
                .for_each(|limb| (*limb, carry) = limb.carrying_mul(prime.get(), carry));
        }
        for (i, prime) in primes.iter().enumerate() {
            let (divisor, mut rest, mut cofactor) = (u128::from(prime.get()), 0, 0);
            for (column, &limb) in columns.chunks_exact_mut(count + 1).zip(&*product).rev() {
                let dividend = rest << 64 | u128::from(limb);
                column[i] = (dividend / divisor) as u64;
                rest = dividend - u128::from(column[i]) * divisor;
                cofactor = prime.reduce_wide(column[i], cofactor);
            }
            inverses[i] = prime.inv(cofactor).expect("the primes differ");
        }
        negate(product);
        for (column, &limb) in columns.chunks_exact_mut(count + 1).zip(&*product) {
            column[count] = limb;
        }
        Self {
            primes,
            inverses,
            columns,
        }
    }

    /// Sets `out` to the entry whose `y_i` start `digits`. The last digit is room for `q`.
    pub fn recombine(&self, out: &mut [u64], digits: &mut [u64]) {
        // Dividing by 2^PRIME_BITS and not by each prime moves the sum by far less than 1/4.
        let count = self.primes.len();
        digits[count] =
            (digits[..count].iter().sum::<u64>() + (1 << (PRIME_BITS - 1))) >> PRIME_BITS;
        let mut carry = 0;
        for (limb, column) in out.iter_mut().zip(self.columns.chunks_exact(count + 1)) {
            carry += dot(digits, column);
            *limb = carry as u64;
            carry >>= 64;
        }
    }
}

/// The largest primes below `2^PRIME_BITS`. Each is searched for once, or once by each thread that races.
pub(super) fn first_primes(count: usize) -> impl ExactSizeIterator<Item = Modulus<u64>> {
    /// How far each is below the power of two, or 0 if it is not yet known.
    static FOUND: [AtomicU32; MAX_PRIMES] = [const { AtomicU32::new(0) }; MAX_PRIMES];
    let mut prime = 1 << PRIME_BITS;
    FOUND[..count].iter().map(move |found| {
        if found.load(Relaxed) == 0 {
            let next = (2..prime).rev().find(|&n| is_prime(n));
            let distance = (1 << PRIME_BITS) - next.expect("there are smaller primes");
            found.store(distance as u32, Relaxed);
        }
        prime = (1 << PRIME_BITS) - u64::from(found.load(Relaxed));
        Modulus::from_max_residue(prime - 1)
    })
}

#[test]
fn all_primes_are_near_the_power_of_two() {
    let last = first_primes(MAX_PRIMES).fold(0, |_, prime| prime.get());
    assert!(is_prime(last) && (1 << PRIME_BITS) - last < 1 << 20);
}
