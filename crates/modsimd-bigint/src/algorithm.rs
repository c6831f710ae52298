//! The algorithms that a user can ask for.

/// How [`Integers`](crate::Integers) multiplies two integers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest for the lengths.
    #[default]
    Auto,
    /// Every limb times every limb.
    Schoolbook,
    /// Karatsuba's three half-size products, and the schoolbook product below `from` limbs.
    Karatsuba {
        /// The least length of the shorter operand that is split in two. Less than 2 counts as 2.
        from: usize,
    },
    /// Kronecker segmentation, then the cheaper of a floating-point FFT and a multi-prime NTT with CRT.
    Transform,
    /// The NTT modulo 998244353, 985661441 and 943718401, as in section 5.3 of the paper. Two
    /// operands of equal length can have up to 71,303,168 bits each.
    PaperPrimes,
}

/// How [`Integers`](crate::Integers) multiplies the entries of two matrices that are alike in
/// size. Entries far longer than the mean are multiplied term by term.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MatrixAlgorithm {
    /// The one with the least estimated time.
    #[default]
    Auto,
    /// One integer product for each term.
    Direct,
    /// Products of word matrices modulo many primes and the CRT, for results of up to 256 limbs an entry.
    Multimodular,
    /// Each entry is transformed once for each prime, and the matrices are multiplied at each point.
    /// [`Algorithm::PaperPrimes`](crate::Algorithm::PaperPrimes) chooses the primes here too.
    Transform,
}
