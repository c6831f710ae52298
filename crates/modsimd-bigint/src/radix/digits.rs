//! Conversion between characters and chunks, eight characters at a time within a word (SWAR).

use crate::division::OneLimb;
use crate::error::Error;

/// The character of each digit.
pub(super) const CHARACTERS: &[u8; 36] = b"0123456789abcdefghijklmnopqrstuvwxyz";

/// A word with 1 in each byte.
const BYTES: u64 = u64::MAX / 0xff;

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
    #[inline]
    pub fn write_chunk(&self, out: &mut [u8], chunk: u64) {
        if self.radix == 10 {
            return write_decimal_chunk(out, chunk);
        }
        // The fraction `chunk / base` is rounded up to 64 bits, which adds less than `1 / base` and
        // so changes no digit. Each product by the radix then lifts one digit above the point.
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
        let (first, eights) = text.as_rchunks::<8>();
        let digits = first.iter().map(|&byte| digit_in_each_byte(byte.into()));
        let value = digits.fold(0, |value, digit| value * self.radix + digit);
        eights.iter().fold(value, |value, &eight| {
            value * self.radix.pow(8) + self.read_eight(eight)
        })
    }

    /// Joins neighbours in the lanes of a word: digits to pairs, those to fours, and those to one.
    #[inline]
    fn read_eight(&self, text: [u8; 8]) -> u64 {
        let join = |lanes: u64, width: u32, mask: u64| {
            (lanes & mask) * self.radix.pow(width / 8) + (lanes >> width & mask)
        };
        let digits = digit_in_each_byte(u64::from_le_bytes(text));
        let pairs = join(digits, 8, 0x00ff_00ff_00ff_00ff);
        let fours = join(pairs, 16, 0x0000_ffff_0000_ffff);
        join(fours, 32, 0xffff_ffff)
    }

    /// Refuses a string that is empty, or names its first character that is not a digit.
    pub fn check(&self, text: &str) -> Result<(), Error> {
        let numerals = self.radix.min(10) as u8;
        let letters = self.radix.saturating_sub(10) as u8;
        let is_digit = |byte: u8| {
            (byte.wrapping_sub(b'0') < numerals) | ((byte | 0x20).wrapping_sub(b'a') < letters)
        };
        // A loop with no early exit is vectorised.
        if !text.is_empty() && text.bytes().fold(true, |all, byte| all & is_digit(byte)) {
            return Ok(());
        }
        let position = text.bytes().take_while(|&byte| is_digit(byte)).count();
        Err(Error::ExpectedDigit {
            position,
            found: text[position..].chars().next(),
            radix: self.radix as u32,
        })
    }
}

/// A numeral's digit is its low four bits. A letter has bit 6 set, and its digit is 9 more than its
/// low five bits, in either case.
#[inline]
fn digit_in_each_byte(characters: u64) -> u64 {
    let letters = characters >> 6 & BYTES;
    (characters & ((0x0f * BYTES) | (letters << 4))) + 9 * letters
}

/// Writes 19 digits, as 3, 8 and 8. Divisions by constants are only products.
#[inline]
fn write_decimal_chunk(out: &mut [u8], chunk: u64) {
    const EIGHT: u64 = 100_000_000;
    out[..3].copy_from_slice(&eight_decimals(chunk / EIGHT / EIGHT)[5..]);
    out[3..11].copy_from_slice(&eight_decimals(chunk / EIGHT % EIGHT));
    out[11..19].copy_from_slice(&eight_decimals(chunk % EIGHT));
}

/// Splits the lanes of a word three times: into 4 digits, 2 and 1.
/// The products divide by 100 below 10,000, and by 10 below 100.
#[inline]
fn eight_decimals(value: u64) -> [u8; 8] {
    let fours = (value / 10_000) | ((value % 10_000) << 32);
    let high = ((fours * 5243) >> 19) & 0x7f_0000_007f;
    let pairs = high | ((fours - 100 * high) << 16);
    let high = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    let digits = high | ((pairs - 10 * high) << 8);
    (digits + u64::from(b'0') * BYTES).to_le_bytes()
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
