//! Linear recurrences with constant coefficients.

use crate::api::compiled::Coefficient;
use crate::api::ring::Ring;
use crate::error::Error;
use crate::trim::low;

/// A recurrence is given by its characteristic polynomial `c`: a sequence `s` obeys it if
/// `c[0]·s[n] + c[1]·s[n + 1] + …` is 0 for every `n`. So Fibonacci's is `x² - x - 1`.
impl<W: Coefficient> Ring<W> {
    /// The minimal polynomial of `sequence` (Berlekamp-Massey): the monic characteristic polynomial of a
    /// shortest recurrence that it obeys. It is unique if its degree is at most half the sequence's length.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(101_u32)?;
    /// assert_eq!(ring.shortest_recurrence(&[0, 1, 1, 2, 3, 5])?, [100, 100, 1]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotPrime`], and as the products do.
    #[doc(alias(
        "berlekamp_massey",
        "nmod_berlekamp_massey_t",
        "MinPolySeq",
        "minimal_polynomial"
    ))]
    pub fn shortest_recurrence(&self, sequence: &[W]) -> Result<Vec<W>, Error> {
        self.unary(W::compiled().shortest_recurrence, sequence)
    }

    /// The n-th term, for n = `index`, of the sequence that starts with `initial` and obeys `characteristic`,
    /// by Bostan and Mori's algorithm. Any modulus serves. Only as many initial terms are read as that polynomial's degree.
    ///
    /// The index counts from 0, and is given by its 64-bit limbs, the least significant first.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(1000_u32)?;
    /// assert_eq!(ring.recurrence_term(&[999, 999, 1], &[0, 1], &[100])?, 75);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::WrongLength`] for too few initial terms, and as for a division by `characteristic`.
    #[doc(alias("bostan_mori", "nth_term", "linrec"))]
    pub fn recurrence_term(
        &self,
        characteristic: &[W],
        initial: &[W],
        index: &[u64],
    ) -> Result<W, Error> {
        let term = W::compiled().recurrence_term;
        let initial = low(initial, characteristic.len());
        self.binary(
            |context, c, s| term(context, c, s, index),
            characteristic,
            initial,
        )
    }
}
