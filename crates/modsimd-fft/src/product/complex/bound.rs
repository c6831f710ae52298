//! The error bound under which a product by the floating-point FFT is exact. `docs/complex.md` proves
//! it.

/// The terms of the error bound that depend on the operands of a sum of products.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::product) struct ErrorTerms {
    /// An upper bound on the sum of `‖a‖·‖b‖` over the products of digit sequences that end in one
    /// plane.
    pub norms: f64,
    /// An upper bound on the additions, outside the transforms, that any value goes through.
    pub additions: f64,
}

impl ErrorTerms {
    /// These terms with one more `product` in the sum, which takes at most two additions.
    #[inline]
    pub fn with_product(self, product: Self) -> Self {
        Self {
            norms: self.norms + product.norms,
            additions: self.additions + 2.0,
        }
    }

    /// A bound on the distance of every computed coefficient from its integer, after transforms
    /// whose relative error is `weight · 2^-53`.
    #[inline]
    pub fn error(self, weight: f64) -> f64 {
        // Three transforms, two roundings in the product of values, and two in the scaling.
        let roundings = 3.0 * weight + 4.0 + self.additions;
        // The slack covers the higher orders, and the rounding of this very formula.
        self.norms * roundings * (1.001 / (1_u64 << 53) as f64)
    }

    /// Whether rounding to the nearest integer gives every coefficient exactly.
    #[inline]
    pub fn is_exact(self, weight: f64) -> bool {
        self.error(weight) < 0.5 && self.additions < 1e9
    }
}
