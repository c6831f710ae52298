//! Between characters and chunks. A chunk is the value of as many digits as fit a limb.

use crate::division::OneLimb;
use crate::error::Error;

/// The character of each digit.
pub(super) const CHARACTERS: &[u8; 36] = b"0123456789abcdefghijklmnopqrstuvwxyz";

/// The digit of each byte, in either case, or 255.
const DIGITS: [u8; 256] = {
    let mut digits = [u8::MAX; 256];
    let mut digit = 0;
    while digit < CHARACTERS.len() {
        digits[CHARACTERS[digit] as usize] = digit as u8;
        digits[CHARACTERS[digit].to_ascii_uppercase() as usize] = digit as u8;
        digit += 1;
    }
    digits
};

/// A radix from 2 to 36, with the constants of its chunks.
#[derive(Clone, Copy)]
pub(super) struct Radix {
    pub radix: u64,
    /// The digits in a chunk.
    pub chunk_digits: usize,
    /// The radix to that power: the base in which chunks are the digits.
    pub base: u64,
    /// The base times `2^shift`, whose top bit is set.
    pub divisor: OneLimb,
    pub shift: u32,
    /// The binary logarithm of the base in units of `2^-16`, rounded down.
    log_base: u64,
}

static RADIXES: [Radix; 35] = {
    let mut radixes = [Radix::compute(2); 35];
    let mut i = 0;
    while i < radixes.len() {
        radixes[i] = Radix::compute(i as u64 + 2);
        i += 1;
    }
    radixes
};

impl Radix {
    pub fn new(radix: u32) -> Result<&'static Self, Error> {
        let index = radix.wrapping_sub(2) as usize;
        RADIXES.get(index).ok_or(Error::BadRadix { radix })
    }

    const fn compute(radix: u64) -> Self {
        let chunk_digits = u64::MAX.ilog(radix);
        let base = radix.pow(chunk_digits);
        Self {
            radix,
            chunk_digits: chunk_digits as usize,
            base,
            divisor: OneLimb::new(base << base.leading_zeros()),
            shift: base.leading_zeros(),
            log_base: scaled_log2(base),
        }
    }

    /// Enough chunks for a number of so many bits.
    pub fn chunks_for(&self, bits: u64) -> usize {
        (bits << 16).div_ceil(self.log_base) as usize
    }

    /// A lower bound, and a close one, on the limbs of a number of so many digits.
    pub fn limbs_for(&self, digits: usize) -> usize {
        let chunks = (digits - 1) / self.chunk_digits;
        ((chunks as u128 * u128::from(self.log_base)) >> (16 + 6)) as usize + 1
    }

    /// Writes all the digits of `chunk`, the highest first.
    ///
    /// The fraction `chunk / base` is rounded up to 64 bits, which adds less than `1 / base` and so
    /// changes no digit. Each product by the radix then lifts one digit above the point.
    #[inline]
    pub fn write_chunk(&self, out: &mut [u8], chunk: u64) {
        let mut fraction = self.divisor.div_rem(chunk << self.shift, 0).0 + 1;
        for character in out {
            let digit;
            (fraction, digit) = fraction.carrying_mul(self.radix, 0);
            *character = CHARACTERS[digit as usize];
        }
    }

    /// The value of at most a chunk of checked digits.
    #[inline]
    pub fn read_chunk(&self, text: &[u8]) -> u64 {
        let digit = |byte: &u8| u64::from(DIGITS[usize::from(*byte)]);
        let (first, pairs) = text.as_rchunks::<2>();
        // Pairs of digits halve the chain of products that depend on each other.
        pairs
            .iter()
            .fold(first.first().map_or(0, digit), |value, [high, low]| {
                value * self.radix.pow(2) + (digit(high) * self.radix + digit(low))
            })
    }

    /// Refuses a text that is empty, or names its first character that is not a digit.
    pub fn check(&self, text: &str) -> Result<(), Error> {
        let numerals = self.radix.min(10) as u8;
        let letters = self.radix.saturating_sub(10) as u8;
        let is_digit = |byte: u8| {
            (byte.wrapping_sub(b'0') < numerals) | ((byte | 0x20).wrapping_sub(b'a') < letters)
        };
        if text.is_empty() {
            return Err(Error::EmptyText);
        }
        // A loop with no early exit is vectorised.
        if text.bytes().fold(true, |all, byte| all & is_digit(byte)) {
            return Ok(());
        }
        let radix = self.radix as u32;
        let bad = text
            .char_indices()
            .find(|(_, found)| !found.is_digit(radix));
        Err(match bad.expect("a byte is not a digit") {
            (position, '+' | '-') => Error::UnexpectedSign { position },
            (position, found) => Error::BadDigit {
                found,
                position,
                radix,
            },
        })
    }
}

/// A lower bound on `2^16 · log2(x)`. Each square of the mantissa gives one more bit.
const fn scaled_log2(x: u64) -> u64 {
    let mut log = x.ilog2() as u64;
    let mut mantissa = (x << x.leading_zeros()) as u128;
    let mut bits = 0;
    while bits < 16 {
        let square = mantissa * mantissa;
        let bit = (square >> 127) as u64;
        log = 2 * log + bit;
        mantissa = square >> (63 + bit);
        bits += 1;
    }
    log
}
