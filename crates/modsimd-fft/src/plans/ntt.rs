//! The public plan of a number-theoretic transform (NTT).

use crate::error::Error;
use crate::kernels::field::Field;
use crate::kernels::passes::{GROUP, TransformWord, Way};
use crate::kernels::twiddles::Root;
use crate::plans::direction::Direction;
use crate::plans::order::{Order, bit_reverse};
use crate::plans::sequence::{Scale, Sequence};
use modsimd_core::is_prime;
use modsimd_simd::internal::allocate::Shared;
use modsimd_simd::{Isa, Scratch, Slices, Transpose};
use std::fmt;

/// Short sequences are transformed together, in batches that fit the L1 cache twice.
const BATCH_BYTES: usize = 8 << 10;

/// The number-theoretic transform (NTT) of one length modulo one prime, and its inverse.
///
/// Let `n` be the least power of two that is at least the length, and `ω` the [`root`](Self::root),
/// of order `n`. The transform reads a slice as a polynomial, lowest degree first, and puts at index
/// `i` its value at `ω^rev(i)`, where `rev` reverses `log n` bits. A length below `n` gives van der
/// Hoeven's truncated Fourier transform (TFT), whose cost grows smoothly with the length.
///
/// The word type and the prime determine the arithmetic, so use the smallest word that holds the
/// prime. Inputs may be unreduced, and outputs are always reduced.
///
/// ```
/// use modsimd_fft::Ntt;
///
/// let ntt = Ntt::new(17u32, 3)?.with_root(4)?;
/// let mut values = [1, 2, 3];
/// ntt.forward(&mut values)?;
/// assert_eq!(values, [6, 2, 6]); // 1 + 2x + 3x² at 1, -1 and 4
/// ntt.inverse(&mut values)?;
/// assert_eq!(values, [1, 2, 3]);
/// # Ok::<(), modsimd_fft::Error>(())
/// ```
#[derive(Clone)]
#[doc(alias(
    "TFT",
    "number-theoretic transform",
    "truncated Fourier transform",
    "finite field FFT"
))]
pub struct Ntt<W: TransformWord> {
    options: Options<W>,
    field: Shared<Field<W>>,
    /// `1 / n`.
    scale: Scale<W>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Options<W> {
    prime: W,
    len: usize,
    negacyclic: bool,
    root: Option<Root<W>>,
    order: Order,
    isa: Isa,
}

impl<W: TransformWord> Ntt<W> {
    /// The cyclic NTT of any length from 1. It is truncated unless the length is a power of two.
    ///
    /// # Errors
    /// If `prime` is not prime, if `len` is 0 or more than the largest power of two that divides
    /// `prime - 1`, or if an allocation fails.
    pub fn new(prime: W, len: usize) -> Result<Self, Error> {
        Self::checked(prime, len, false)
    }

    /// The negacyclic NTT, modulo `x^len + 1`, for a power of two. Its root `ψ` has order `2 len`,
    /// and index `i` gets the value at `ψ^(2 rev(i) + 1)`, as in ML-DSA (Dilithium).
    ///
    /// # Errors
    /// As [`new`](Self::new), but `2 len` must divide `prime - 1`.
    #[doc(alias("negative wrapped convolution", "Dilithium", "ML-DSA"))]
    pub fn negacyclic(prime: W, len: usize) -> Result<Self, Error> {
        Error::check_power_of_two("the length of a negacyclic transform", len)?;
        Self::checked(prime, len, true)
    }

    fn checked(prime: W, len: usize, negacyclic: bool) -> Result<Self, Error> {
        check_length(prime.to_u64(), "the length", len, negacyclic)?;
        Self::build(Options {
            prime,
            len,
            negacyclic,
            root: None,
            order: Order::default(),
            isa: Isa::best(),
        })
    }

    fn build(options: Options<W>) -> Result<Self, Error> {
        let Options {
            prime,
            len,
            negacyclic,
            root,
            isa,
            ..
        } = options;
        let field = Field::get(prime, root, isa, len << u32::from(negacyclic))?;
        let scale = Scale::new(&field, len, negacyclic.into());
        Ok(Self {
            options,
            field,
            scale,
        })
    }

    /// The same transform with the caller's root, to match another library or a standard.
    ///
    /// # Errors
    /// If `root` does not have the order of [`root`](Self::root), or if an allocation fails.
    pub fn with_root(self, root: W) -> Result<Self, Error> {
        let (modulus, log_order) = (&self.field.prime.modulus, self.log_order());
        let (value, order) = (modulus.reduce(root), 1 << log_order);
        if modulus.pow(value, order) != W::ONE
            || (order > 1 && modulus.pow(value, order / 2) == W::ONE)
        {
            return Err(Error::WrongRoot {
                root: root.to_u64(),
                order: order as u64,
                example: self.root().to_u64(),
            });
        }
        Self::build(Options {
            root: Some(Root { value, log_order }),
            ..self.options
        })
    }

    /// The same transform with its values in another order.
    ///
    /// # Errors
    /// If the order is natural and the length is not a power of two.
    pub fn with_order(mut self, order: Order) -> Result<Self, Error> {
        if order == Order::Natural {
            Error::check_power_of_two("the length of a transform in natural order", self.len())?;
        }
        self.options.order = order;
        Ok(self)
    }

    /// The same transform on another instruction set.
    ///
    /// # Errors
    /// If an allocation fails.
    pub fn with_isa(self, isa: Isa) -> Result<Self, Error> {
        Self::build(Options {
            isa,
            ..self.options
        })
    }

    /// The prime.
    pub fn prime(&self) -> W {
        self.options.prime
    }

    /// The length.
    #[allow(clippy::len_without_is_empty, reason = "the length is never 0")]
    pub fn len(&self) -> usize {
        self.options.len
    }

    /// The instruction set.
    pub fn isa(&self) -> Isa {
        self.options.isa
    }

    /// The root of unity. Unless the caller chose it, it is `g^((p - 1) / order)` for the least
    /// primitive root `g`.
    pub fn root(&self) -> W {
        let Root { value, log_order } = self.field.root;
        self.field
            .prime
            .modulus
            .pow(value, 1 << (log_order - self.log_order()))
    }

    fn log_order(&self) -> u32 {
        self.len().next_power_of_two().ilog2() + u32::from(self.options.negacyclic)
    }

    /// The forward NTT, in place: from coefficients to values.
    ///
    /// # Errors
    /// As [`transform`](Self::transform).
    #[doc(alias("ntt", "FFTFwd", "dft"))]
    pub fn forward(&self, data: &mut [W]) -> Result<(), Error> {
        self.transform(Direction::Forward, data, &mut self.scratch())
    }

    /// The inverse NTT, in place: from values to coefficients.
    ///
    /// # Errors
    /// As [`transform`](Self::transform).
    #[doc(alias("intt", "FFTRev1", "idft", "ITFT"))]
    pub fn inverse(&self, data: &mut [W]) -> Result<(), Error> {
        self.transform(Direction::Inverse, data, &mut self.scratch())
    }

    fn scratch(&self) -> Scratch {
        if self.len().is_power_of_two() {
            Scratch::new()
        } else {
            Scratch::pooled()
        }
    }

    /// Transforms `data` in place, with the caller's scratch.
    ///
    /// # Errors
    /// If `data` does not have the plan's length, or if an allocation fails.
    pub fn transform(
        &self,
        direction: Direction,
        data: &mut [W],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        self.transform_vectors(direction, data, 1, scratch)
    }

    /// A batch of transforms: one for each of the consecutive sequences in `data`.
    ///
    /// # Errors
    /// If the plan's length does not divide that of `data`, or if an allocation fails.
    #[doc(alias("batch", "fftw_plan_many_dft"))]
    pub fn transform_many(
        &self,
        direction: Direction,
        data: &mut [W],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        Error::check_multiple("the data", data.len(), self.len())?;
        let (len, lanes) = (self.len(), self.field.lanes);
        if len == 1 {
            self.reduce(data);
            return Ok(());
        }
        // A sequence alone must fill a group of vectors to be worth a call.
        let is_short = len < GROUP * lanes || (!len.is_power_of_two() && len < 4 * GROUP * lanes);
        if is_short && data.len() >= len * lanes {
            return self.transform_batches(direction, data, scratch);
        }
        data.chunks_exact_mut(len)
            .try_for_each(|data| self.transform(direction, data, scratch))
    }

    /// Transposes each batch of sequences, which gives every sequence a lane to itself.
    fn transform_batches(
        &self,
        direction: Direction,
        data: &mut [W],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let len = self.len();
        let most = (BATCH_BYTES / size_of::<W>() / len)
            .next_power_of_two()
            .max(self.field.lanes);
        let last = (data.len() / len - 1) % most + 1;
        let spare = self
            .sequence(most)
            .scratch_len()
            .max(self.sequence(last).scratch_len());
        let (columns, scratch) = scratch.take(len * most + spare)?.split_at_mut(len * most);
        for batch in data.chunks_mut(len * most) {
            let width = batch.len() / len;
            let columns = &mut columns[..batch.len()];
            self.transpose(columns, batch, [width, len]);
            self.in_order(direction, columns, width, |way, scale, columns| {
                self.sequence(width).run(way, scale, columns, scratch)
            });
            self.transpose(batch, columns, [len, width]);
        }
        Ok(())
    }

    pub(crate) fn transpose(&self, out: &mut [W], input: &[W], [rows, cols]: [usize; 2]) {
        Transpose::new(rows, cols)
            .with_isa(self.isa())
            .apply_into(out, input)
            .unwrap_or_else(|_| unreachable!("both slices have that shape"));
    }

    /// Transforms each column of a row-major matrix of `width` columns, that is, a sequence of
    /// vectors.
    ///
    /// # Errors
    /// If `width` is 0, if `data` is not that many times the plan's length, or if an allocation
    /// fails.
    #[doc(alias("dft_batch"))]
    pub fn transform_vectors(
        &self,
        direction: Direction,
        data: &mut [W],
        width: usize,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        if width == 0 {
            return Err(Error::ZeroLength);
        }
        Error::check_len("the data", data.len(), self.len().saturating_mul(width))?;
        let sequence = self.sequence(width);
        let scratch = scratch.take(sequence.scratch_len())?;
        self.in_order(direction, data, width, |way, scale, data| {
            sequence.run(way, scale, data, scratch)
        });
        Ok(())
    }

    pub(crate) fn sequence(&self, width: usize) -> Sequence<'_, W> {
        Sequence {
            field: &self.field,
            block: self.options.negacyclic.into(),
            len: self.len(),
            width,
        }
    }

    /// Runs an algorithm whose values are in bit-reversed order, and permutes them if the plan's are not.
    #[inline(always)]
    pub(crate) fn in_order(
        &self,
        direction: Direction,
        data: &mut [W],
        width: usize,
        algorithm: impl FnOnce(Way, Option<Scale<W>>, &mut [W]),
    ) {
        let Options { len, order, .. } = self.options;
        // This also keeps the prime 2, which has no other length, out of the kernels, which need an
        // odd prime.
        if len == 1 {
            return self.reduce(data);
        }
        let way = if direction == Direction::Forward {
            Way::Forward
        } else {
            Way::Inverse
        };
        if order == Order::Natural && way == Way::Inverse {
            bit_reverse(data, width);
        }
        algorithm(
            way,
            (direction == Direction::Inverse).then_some(self.scale),
            data,
        );
        if order == Order::Natural && way == Way::Forward {
            bit_reverse(data, width);
        }
    }

    #[inline(never)]
    fn reduce(&self, data: &mut [W]) {
        let modulus = self.field.prime.modulus;
        match data {
            [value] => *value = modulus.reduce(*value),
            _ => Slices::from(modulus)
                .with_isa(self.isa())
                .reduce_assign(data),
        }
    }
}

/// Checks that `p` is a prime with a transform of `len`.
pub(crate) fn check_length(
    p: u64,
    what: &'static str,
    len: usize,
    negacyclic: bool,
) -> Result<(), Error> {
    if !is_prime(p) {
        return Err(Error::not_prime(p));
    }
    let longest = 1 << (p - 1).trailing_zeros() >> u32::from(negacyclic);
    if len as u64 > longest {
        return Err(Error::TooFewRoots {
            prime: p,
            len,
            longest,
            what,
        });
    }
    Error::check_at_most(len, usize::MAX >> 5)?;
    if len == 0 {
        return Err(Error::ZeroLength);
    }
    Ok(())
}

impl<W: TransformWord> fmt::Debug for Ntt<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Options {
            prime,
            len,
            negacyclic,
            order,
            isa,
            ..
        } = &self.options;
        f.debug_struct("Ntt")
            .field("prime", prime)
            .field("len", len)
            .field("negacyclic", negacyclic)
            .field("root", &self.root())
            .field("order", order)
            .field("isa", isa)
            .field("arithmetic", &self.field.kind)
            .finish()
    }
}
