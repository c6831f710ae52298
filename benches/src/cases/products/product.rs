//! One kind of product, at any length.

use std::fmt;

use modsimd_bigint::{Integers, Scratch};
use modsimd_poly::{Coefficient, Isa, Ring};

use crate::cases::poly::product;
use crate::{Contender, input};

/// Two polynomials of `len` coefficients, or two integers of `len` 32-bit words.
#[derive(Clone, Copy, PartialEq)]
pub enum Product {
    /// Modulo this, in the narrowest of `u32` and `u64`.
    Polynomials(u64),
    /// In 64-bit limbs.
    Integers,
}

impl Product {
    /// The products that the README quotes.
    pub const ALL: [Self; 6] = [
        Self::Polynomials(469_762_049),
        Self::Polynomials(998_244_353),
        Self::Polynomials(1_000_000_007),
        Self::Polynomials(1_108_307_720_798_209),
        Self::Polynomials(u64::MAX - 58),
        Self::Integers,
    ];

    /// The name of a target on this product.
    pub fn name(self, prefix: &str) -> String {
        match self {
            Self::Polynomials(p) => format!("{prefix}-{p}"),
            Self::Integers => format!("{prefix}-integers"),
        }
    }

    /// What a length counts.
    pub fn axis(self) -> &'static str {
        match self {
            Self::Polynomials(_) => "coefficients",
            Self::Integers => "32-bit words",
        }
    }

    /// The operands of every row: coefficients or limbs.
    pub fn operands(self, len: usize) -> [Vec<u64>; 2] {
        match self {
            Self::Polynomials(p) => product::operands(len, p),
            Self::Integers => [1, 2].map(|seed| input::integer(32 * len, seed)),
        }
    }

    /// The call with no set-up, which allocates its result.
    pub fn call(self, len: usize) -> Call {
        fn polynomials<W: Coefficient>(len: usize, p: W) -> impl Fn() -> Vec<W> + Sync {
            let [a, b] = product::operands(len, p);
            move || modsimd_poly::mul(&a, &b, p).unwrap()
        }
        match self {
            Self::Polynomials(p) => match u32::try_from(p) {
                Ok(p) => Call::Narrow(Box::new(polynomials(len, p))),
                Err(_) => Call::Wide(Box::new(polynomials(len, p))),
            },
            Self::Integers => {
                let [a, b] = self.operands(len);
                Call::Wide(Box::new(move || modsimd_bigint::mul(&a, &b)))
            }
        }
    }

    /// Times [`call`](Self::call).
    pub fn one_call(self, len: usize) -> Contender {
        match self.call(len) {
            Call::Narrow(call) => Contender::returning(call),
            Call::Wide(call) => Contender::returning(call),
        }
    }

    /// Times the `_into` form, with its plan, scratch and output made beforehand.
    pub fn warm(self, len: usize, isa: Isa) -> Contender {
        match self {
            Self::Polynomials(p) => match u32::try_from(p) {
                Ok(p) => product::contender(Ring::new(p).unwrap().with_isa(isa), len),
                Err(_) => product::contender(Ring::new(p).unwrap().with_isa(isa), len),
            },
            Self::Integers => {
                let ([a, b], mut scratch) = (self.operands(len), Scratch::new());
                let (integers, out) = (Integers::new().with_isa(isa), vec![0; 2 * a.len()]);
                let run =
                    move |out: &mut Vec<u64>| integers.mul_into(out, &a, &b, &mut scratch).unwrap();
                Contender::new(out, run, Vec::clone)
            }
        }
    }
}

/// A product that is ready to be called, by the word of its result.
pub enum Call {
    /// 32 bits.
    Narrow(Box<dyn Fn() -> Vec<u32> + Sync>),
    /// 64 bits.
    Wide(Box<dyn Fn() -> Vec<u64> + Sync>),
}

impl fmt::Display for Product {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Polynomials(1_000_000_007) => write!(f, "mod 10^9+7"),
            Self::Polynomials(p) if p >> 63 == 1 => write!(f, "mod 2^64-{}", p.wrapping_neg()),
            Self::Polynomials(p) => write!(f, "mod {p}"),
            Self::Integers => write!(f, "integers"),
        }
    }
}
