//! The product of the dense parts modulo many primes, and the Chinese remainder theorem.
//!
//! With `M` the product of the primes and `M_i = M / p_i`, an entry `x` is `Σ y_i·M_i - q·M`, where
//! `y_i = x / M_i mod p_i`. As `|x| < M / 4`, `q` is the integer nearest to `Σ y_i / p_i`.

use super::operand::{Factors, Operand};
use super::tasks::for_each_run;
use crate::error::Error;
use crate::limbs::negate;
use crate::scratch::zeros;
use modsimd_core::{Modulus, is_prime};
use modsimd_simd::{Isa, Slices};
use std::sync::{Mutex, PoisonError};

/// The widest residues that IFMA multiplies whole. 128 bits hold a sum of `2^12` residues times limbs.
const PRIME_BITS: u32 = 52;

/// The most limbs in an entry of the result. Conversions are quadratic, and lose long before this.
const MAX_LEN: usize = 256;

/// The number of primes that makes `M` at least `2^(bits + 2)`. They are so near `2^PRIME_BITS` that
/// all together lose less than one bit.
pub(super) fn prime_count(factors: &Factors) -> Result<usize, Error> {
    Error::check_at_most(factors.dense_len(), MAX_LEN)?;
    Ok((factors.dense_bits() + 3).div_ceil(PRIME_BITS.into()) as usize)
}

pub(super) fn mul(isa: Isa, slots: &mut [&mut [u64]], factors: &Factors) -> Result<(), Error> {
    let basis = Basis::new(prime_count(factors)?);
    let (count, cols, len) = (slots.len(), factors.shape[2], factors.dense_len());

    let mut planes = zeros(count.saturating_mul(basis.primes.len()))?;
    for_each_run(&mut planes, count, count * len, |i, plane| {
        // Scaling one operand by `1 / M_i` makes the product `y_i`.
        let (prime, scale) = (basis.primes[i], basis.inverses[i]);
        let (a, b) = (
            residues(&factors.a, &prime, scale)?,
            residues(&factors.b, &prime, 1)?,
        );
        let slices = Slices::new(prime).with_isa(isa);
        slices
            .mul_matrices_into(plane, factors.shape, &a, &b)
            .expect("the shapes were checked");
        Ok(())
    })?;

    for_each_run(slots, cols, count * len, |row, slots| {
        let mut digits = vec![0; basis.primes.len() + 1];
        for (col, slot) in slots.iter_mut().enumerate() {
            for (digit, plane) in digits.iter_mut().zip(planes.chunks_exact(count)) {
                *digit = plane[row * cols + col];
            }
            let (value, above) = slot.split_at_mut(len);
            basis.recombine(value, &mut digits);
            above.fill((value[len - 1] as i64 >> 63) as u64);
        }
        Ok(())
    })
}

/// The dense part of `operand` times `scale`, modulo `prime`.
fn residues(operand: &Operand, prime: &Modulus<u64>, scale: u64) -> Result<Vec<u64>, Error> {
    let mut weights = vec![scale; operand.len];
    for i in 1..weights.len() {
        weights[i] = prime.reduce_wide(0, weights[i - 1]);
    }
    // Signs are unpredictable, so they index a table and take no branch.
    let weights = [
        weights.clone(),
        weights.iter().map(|&weight| prime.neg(weight)).collect(),
    ];
    let mut residues = zeros(operand.entries.len())?;
    for (residue, entry) in residues.iter_mut().zip(operand.dense()) {
        let sum = dot(
            entry.magnitude(),
            &weights[usize::from(entry.is_negative())],
        );
        *residue = prime.reduce_wide(sum as u64, (sum >> 64) as u64);
    }
    Ok(residues)
}

#[inline]
fn dot(a: &[u64], b: &[u64]) -> u128 {
    a.iter()
        .zip(b)
        .map(|(&a, &b)| u128::from(a) * u128::from(b))
        .sum()
}

/// The constants of the Chinese remainder theorem.
struct Basis {
    primes: Vec<Modulus<u64>>,
    /// `1 / M_i mod p_i`.
    inverses: Vec<u64>,
    /// For each limb from the lowest, that limb of each `M_i` and of `-M`.
    columns: Vec<u64>,
}

impl Basis {
    fn new(count: usize) -> Self {
        let primes = first_primes(count);
        let mut product = vec![0u64; count + 1];
        product[0] = 1;
        for prime in &primes {
            let mut carry = 0;
            product
                .iter_mut()
                .for_each(|limb| (*limb, carry) = limb.carrying_mul(prime.get(), carry));
        }
        let mut columns = vec![0; product.len() * (count + 1)];
        let mut inverses = Vec::with_capacity(count);
        for (i, prime) in primes.iter().enumerate() {
            let (divisor, mut rest, mut cofactor) = (u128::from(prime.get()), 0, 0);
            for (column, &limb) in columns.chunks_exact_mut(count + 1).zip(&product).rev() {
                let dividend = rest << 64 | u128::from(limb);
                column[i] = (dividend / divisor) as u64;
                rest = dividend - u128::from(column[i]) * divisor;
                cofactor = prime.reduce_wide(column[i], cofactor);
            }
            inverses.push(prime.inv(cofactor).expect("the primes differ"));
        }
        negate(&mut product);
        for (column, limb) in columns.chunks_exact_mut(count + 1).zip(product) {
            column[count] = limb;
        }
        Self {
            primes,
            inverses,
            columns,
        }
    }

    /// Sets `out` to the entry whose `y_i` start `digits`. The last digit is room for `q`.
    fn recombine(&self, out: &mut [u64], digits: &mut [u64]) {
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

/// The largest primes below `2^PRIME_BITS`. They are found once, and kept: at most 316 of them.
fn first_primes(count: usize) -> Vec<Modulus<u64>> {
    static FOUND: Mutex<Vec<Modulus<u64>>> = Mutex::new(Vec::new());
    let mut found = FOUND.lock().unwrap_or_else(PoisonError::into_inner);
    let below = found.last().map_or(1 << PRIME_BITS, Modulus::get);
    let further = (2..below)
        .rev()
        .filter(|&n| is_prime(n))
        .flat_map(Modulus::new);
    let missing = count.saturating_sub(found.len());
    found.extend(further.take(missing));
    found[..count].to_vec()
}

#[test]
fn all_primes_are_near_the_power_of_two() {
    let primes = first_primes((64 * MAX_LEN + 2).div_ceil(PRIME_BITS as usize));
    assert_eq!(primes.len(), 316);
    assert!(
        primes
            .iter()
            .all(|prime| (1 << PRIME_BITS) - prime.get() < 1 << 20)
    );
}
