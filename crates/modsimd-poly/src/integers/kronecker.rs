//! Kronecker substitution with signed coefficients: the values of polynomials at `2^slot_bits`.
//!
//! A negative coefficient stands in its slot in two's complement, and borrows one from the next.

use std::ops::Range;
use std::ptr;

use modsimd_bigint::Entry;
use modsimd_bigint::internal::{Job, PackedIntegers, increase};
use modsimd_simd::internal::allocate::zeroed;

use crate::error::Error;
use crate::integers::operand::SplitOperand;
use crate::integers::words;

/// The product of the packed parts of two operands, with a slot for each coefficient.
#[derive(Default)]
pub(super) struct PackedProduct {
    limbs: Vec<u64>,
    /// Whether the slots hold the negated product, since its value is negative.
    pub is_negated: bool,
    /// Whether a negative slot has borrowed from the next, as it has in a product of integers.
    has_borrows: bool,
    slot_bits: u64,
    degrees: Range<usize>,
}

impl PackedProduct {
    pub fn mul(job: &Job, a: &SplitOperand, b: &SplitOperand) -> Result<Self, Error> {
        if a.degrees.is_empty() || b.degrees.is_empty() {
            return Ok(Self::default());
        }
        let (integers, slot_bits) = (job.integers(), a.slot_bits(b));
        let degrees = a.degrees.start + b.degrees.start..a.degrees.end + b.degrees.end - 1;
        let is_square = ptr::eq(a.coefficients, b.coefficients) && a.bits == b.bits;
        if words::suits(a, b) {
            let width = slot_bits.div_ceil(64);
            return Ok(Self {
                limbs: words::mul(integers.isa(), a, (!is_square).then_some(b), width as usize)?,
                is_negated: false,
                has_borrows: false,
                slot_bits: 64 * width,
                degrees,
            });
        }

        // The product and the packed operands are held together, so all are asked for before the packing.
        let lens = [a, b].map(|operand| packed_len(operand, slot_bits));
        let operands = if is_square {
            lens[0]
        } else {
            lens[0].saturating_add(lens[1])
        };
        let held = operands.saturating_add(lens[0]).saturating_add(lens[1]);
        job.check_memory(held, [0; 2]).map_err(Error::of_integers)?;

        let x = pack(a, slot_bits)?;
        let limbs = if is_square {
            integers.square(&x)
        } else {
            integers.mul(&x, &pack(b, slot_bits)?)
        };
        Ok(Self {
            limbs: limbs.map_err(Error::of_integers)?,
            is_negated: is_negative(a) != is_negative(b),
            has_borrows: true,
            slot_bits,
            degrees,
        })
    }

    /// The degrees of the slots.
    pub fn degrees(&self) -> Range<usize> {
        self.degrees.clone()
    }

    /// The limbs that hold a slot.
    pub fn slot_limbs(&self) -> usize {
        self.slot_bits.div_ceil(64) as usize
    }

    /// The same, or 0 if this degree has no slot.
    pub fn slot_limbs_at(&self, degree: usize) -> usize {
        self.slot_limbs() * usize::from(self.degrees.contains(&degree))
    }

    /// Sets the sum of each degree that has a slot. It must be zero, and at least as wide as that.
    pub fn unpack(&self, sums: &mut PackedIntegers) {
        let width = self.slot_limbs();
        let spare_bits = self.slot_bits.wrapping_neg() % 64;
        let mut borrow = false;
        for (slot, degree) in (0..).zip(self.degrees()) {
            let (start, shift) = position(slot * self.slot_bits);
            let sum = sums.slot_mut(degree);
            let limbs = self.limbs.get(start..).unwrap_or_default();
            let above = limbs.get(1..).unwrap_or_default();
            for (out, (low, high)) in sum[..width].iter_mut().zip(limbs.iter().zip(above)) {
                *out = low >> shift | high << 1 << (63 - shift);
            }
            if let Some((out, last)) = sum[..width].get_mut(above.len()).zip(limbs.last()) {
                *out = last >> shift;
            }
            let top = ((sum[width - 1] << spare_bits) as i64) >> spare_bits;
            sum[width - 1] = top as u64;
            sum[width..]
                .iter_mut()
                .for_each(|x| *x = (top >> 63) as u64);

            // Returns what the slot below has borrowed.
            increase(sum, borrow.into());
            borrow = self.has_borrows && top < 0;
        }
    }
}

/// The sign of the value, which is that of the leading coefficient.
fn is_negative(a: &SplitOperand) -> bool {
    a.packed().next_back().is_some_and(Entry::is_negative)
}

/// The limbs of the value of the packed part of `a`, or `usize::MAX` if that overflows.
fn packed_len(a: &SplitOperand, slot_bits: u64) -> usize {
    let bits = (a.degrees.len() as u64 - 1).saturating_mul(slot_bits);
    usize::try_from(bits.saturating_add(a.bits).div_ceil(64)).unwrap_or(usize::MAX)
}

/// The absolute value of the packed part of `a`.
fn pack(a: &SplitOperand, slot_bits: u64) -> Result<Vec<u64>, Error> {
    let len = packed_len(a, slot_bits);
    let width = slot_bits.div_ceil(64) as usize;
    let mut limbs = zeroed::<u64>(len.saturating_add(width + 1))?;

    let is_negated = is_negative(a);
    let top_mask = u64::MAX >> (slot_bits.wrapping_neg() % 64);
    let mut borrow = false;
    for (slot, coefficient) in (0..).zip(a.packed()) {
        let (start, shift) = position(slot * slot_bits);
        let out = &mut limbs[start..][..=width];
        // `-m - borrow` is the complement of `m - (1 - borrow)`.
        let is_negative = coefficient.is_negative() != is_negated;
        let complement = u64::from(is_negative).wrapping_neg();
        borrow ^= is_negative;
        let mut pending = out[0];
        for (i, out) in out[..width].iter_mut().enumerate() {
            let mut limb = coefficient.magnitude().get(i).copied().unwrap_or(0);
            (limb, borrow) = limb.overflowing_sub(borrow.into());
            let mask = if i + 1 == width { top_mask } else { u64::MAX };
            let shifted = u128::from((limb ^ complement) & mask) << shift;
            *out = pending | shifted as u64;
            pending = (shifted >> 64) as u64;
        }
        out[width] = pending;
        borrow ^= is_negative;
    }
    limbs.truncate(len);
    Ok(limbs)
}

/// The limb that holds a bit, and its place there.
fn position(bit: u64) -> (usize, u64) {
    ((bit / 64) as usize, bit % 64)
}
