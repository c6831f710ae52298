//! The CRT primes, exact bounds on a product's coefficients, and the fewest primes that cover them.

use crate::product::request::Request;

/// The first three are those of the paper. Each has roots of unity of order `2^22`.
pub(super) const PRIMES_30: [u64; 5] = [998244353, 985661441, 943718401, 935329793, 918552577];
/// The largest primes below `2^50` with roots of unity of order `2^36`.
pub(super) const PRIMES_50: [u64; 4] = [
    1125625028935681,
    1125487589982209,
    1125281431552001,
    1124044480970753,
];
pub(super) const MOST_PRIMES: usize = PRIMES_30.len();

/// Entry `[i][j]`, for `i < j`, is the inverse of prime `i` modulo prime `j`.
pub(super) static INVERSES_30: Inverses = inverses(&PRIMES_30);
pub(super) static INVERSES_50: Inverses = inverses(&PRIMES_50);

type Inverses = [[u64; MOST_PRIMES]; MOST_PRIMES];

/// By Fermat's little theorem, at compile time, where `Modulus` cannot run.
const fn inverses(primes: &[u64]) -> Inverses {
    let mut table = [[0; MOST_PRIMES]; MOST_PRIMES];
    let mut pair = 0;
    while pair < primes.len() * primes.len() {
        let (i, j) = (pair / primes.len(), pair % primes.len());
        let (base, prime) = (primes[i] as u128, primes[j] as u128);
        let (mut power, mut bit) = (1, u64::BITS);
        while bit > 0 {
            bit -= 1;
            power = power * power % prime * (if (prime - 2) >> bit & 1 == 1 { base } else { 1 })
                % prime;
        }
        table[i][j] = power as u64;
        pair += 1;
    }
    table
}

/// A natural number below `2^256`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct U256 {
    high: u128,
    low: u128,
}

impl U256 {
    pub const ONE: Self = Self { high: 0, low: 1 };

    /// The product, which must fit.
    pub fn times(self, factor: u64) -> Self {
        let (low, carry) = self.low.carrying_mul(factor.into(), 0);
        Self {
            high: self.high * u128::from(factor) + carry,
            low,
        }
    }

    /// The negative modulo `2^256`.
    pub fn wrapping_neg(self) -> Self {
        Self {
            high: (!self.high).wrapping_add((self.low == 0).into()),
            low: self.low.wrapping_neg(),
        }
    }

    /// The 64 bits from bit `start`, which is below 256.
    pub fn bits_from(self, start: u32) -> u64 {
        match start {
            0..128 => (self.low >> start | self.high.unbounded_shl(128 - start)) as u64,
            _ => (self.high >> (start - 128)) as u64,
        }
    }

    pub fn bit_len(self) -> u32 {
        if self.high == 0 {
            128 - self.low.leading_zeros()
        } else {
            256 - self.high.leading_zeros()
        }
    }
}

/// The largest absolute value of a coefficient of the product.
pub(super) fn coefficient_bound(request: &Request) -> U256 {
    let factors = [
        request.largest,
        request.largest,
        request.terms as u64,
        request.products() as u64,
    ];
    factors.into_iter().fold(U256::ONE, U256::times)
}

/// How many of `primes` the CRT needs to recover every value within `bound`.
///
/// A signed value is read as negative when its last mixed-radix digit is above half its prime.
/// Values must also fit three limbs.
pub(super) fn fewest(primes: &[u64], bound: U256, signed: bool) -> Option<usize> {
    let mut below = U256::ONE;
    for (index, &prime) in primes.iter().enumerate() {
        let product = below.times(prime);
        if if signed {
            bound <= below.times(prime / 2)
        } else {
            bound < product
        } {
            return (bound.bit_len() < 192).then_some(index + 1);
        }
        below = product;
    }
    None
}
