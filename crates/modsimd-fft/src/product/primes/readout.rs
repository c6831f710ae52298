//! The CRT digits of a product, read as residues or as exact values.

use super::digits::Digits;
use super::limbs::limbs;
use super::reduce::reduce;
use super::scheme::PrimeScheme;
use crate::product::coefficients::{Output, Readout};

impl Readout for PrimeScheme {
    fn reduce(&self, planes: &[u8], out: Output<'_>, start: usize, modulus: u64) {
        match self.bits {
            32 => reduce(&Digits::<u32>::new(self, planes), out, start, modulus),
            _ => reduce(&Digits::<u64>::new(self, planes), out, start, modulus),
        }
    }

    fn limbs(&self, planes: &[u8], out: [&mut [u64]; 3], start: usize) {
        match self.bits {
            32 => limbs(&Digits::<u32>::new(self, planes), out, start),
            _ => limbs(&Digits::<u64>::new(self, planes), out, start),
        }
    }
}
