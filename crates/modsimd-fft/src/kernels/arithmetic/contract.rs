//! The interface of an arithmetic, and the Cooley-Tukey and Gentleman-Sande butterflies built on it.

use crate::kernels::twiddles::{Encoding, InputCheck, Prime, Twiddle};
use modsimd_simd::{IntLane, Simd, Vector, Word};
use std::hint::cold_path;

pub(crate) type V<A> = Vector<<A as Arithmetic>::Word, <A as Arithmetic>::Simd>;
pub(crate) type Pair<A> = (V<A>, V<A>);

/// The provided methods suit unsigned values with narrow range `[0, bound)` and wide range
/// `[0, 2 bound)`.
pub(crate) trait Arithmetic: Copy + Send + Sync + 'static {
    type Word: IntLane;
    type Simd: Simd;

    const LANES: usize = V::<Self>::LANES;
    const ENCODING: Encoding;
    const FLOAT: bool = matches!(Self::ENCODING, Encoding::Float);
    /// Whether the loops are software-pipelined over two butterflies, to hide the latency of the
    /// multiplications. That doubles their code, so the slower instruction sets go without.
    const OVERLAP: bool = match Self::Word::BITS {
        64 => Self::TERMS != usize::MAX,
        _ => Self::Simd::HAS_FMA,
    };
    /// Whether the pipeline continues from one block to the next. Doubles need 32 registers to hold
    /// both sets of twiddles.
    const OVERLAP_BLOCKS: bool = !Self::FLOAT || Self::Simd::REGISTERS >= 32;
    /// How many products can be accumulated before a reduction, or `usize::MAX` if each is reduced as
    /// it is added.
    const TERMS: usize = usize::MAX;

    /// Whether [`admit`](Self::admit) can let words below `2p` pass. Its check is then an OR of the
    /// words, which is cheaper than their maximum.
    const ADMITS_TWICE_THE_PRIME: bool;

    fn new(simd: Self::Simd, prime: &Prime<Self::Word>) -> Self;
    fn prime(self) -> V<Self>;
    fn bound(self) -> V<Self>;
    fn input_check(self) -> InputCheck<Self::Word>;

    /// `x w`, narrow, for a wide `x` or one that [`enter`](Self::enter) made of 32 bits.
    fn mul(self, x: V<Self>, w: Twiddle<V<Self>>) -> V<Self>;

    /// Adds `a b` to a sum. Each operand comes from [`tight`](Self::tight), paired with a vector
    /// whose even lanes hold its odd ones.
    fn accumulate(self, sum: Pair<Self>, a: Pair<Self>, b: Pair<Self>) -> Pair<Self>;

    /// Reduces a sum to a narrow value, which divides it by [`Prime::radix`].
    #[inline(always)]
    fn total(self, sum: Pair<Self>) -> V<Self> {
        sum.0
    }

    #[inline(always)]
    fn empty_sum(self) -> Pair<Self> {
        (self.zero(), self.zero())
    }

    /// Converts canonical integers to narrow values.
    #[inline(always)]
    fn enter(self, x: V<Self>) -> V<Self> {
        x
    }

    /// Converts arbitrary words to narrow values. Reduced words cost only a range check, with one
    /// branch for all `N` vectors.
    #[inline(always)]
    fn admit<const N: usize>(self, mut words: [V<Self>; N]) -> [V<Self>; N] {
        if !self.are_admissible(&words) {
            cold_path();
            for x in &mut words {
                *x = self.reduce(*x);
            }
        }
        for x in &mut words {
            *x = self.enter_admitted(*x);
        }
        words
    }

    /// Whether `words` can do without a reduction. Reduced ones always can.
    #[inline(always)]
    fn are_admissible(self, words: &[V<Self>]) -> bool {
        let mut ceiling = words[0];
        for &x in &words[1..] {
            ceiling = if Self::ADMITS_TWICE_THE_PRIME {
                ceiling | x
            } else {
                ceiling.max(x)
            };
        }
        let input_check = self.input_check();
        let excess = if Self::ADMITS_TWICE_THE_PRIME {
            !(ceiling & Vector::splat(self.simd(), input_check.spare_bits)).equal(self.zero())
        } else {
            Vector::splat(self.simd(), input_check.max_residue).less(ceiling)
        };
        !excess.any()
    }

    /// Converts words that passed the range check to narrow values.
    #[inline(always)]
    fn enter_admitted(self, x: V<Self>) -> V<Self> {
        x
    }

    /// Reduces arbitrary words to canonical integers.
    #[inline(always)]
    fn reduce(self, x: V<Self>) -> V<Self> {
        let one = self.splat(self.input_check().one);
        if const { matches!(Self::ENCODING, Encoding::Shoup | Encoding::Montgomery) } {
            return self.leave_product(self.mul(x, one));
        }
        // The other products read only 52 bits, so each half of a word is multiplied by its weight.
        let x = x.cast::<u64>();
        let low = self.mul(self.enter(((x << 32) >> 32).cast()), one);
        let high = self.mul(
            self.enter((x >> 32).cast()),
            self.splat(self.input_check().two_to_32),
        );
        self.leave(self.narrow_between(self.add(low, high)))
    }

    /// From narrow, or what [`narrow_between`](Self::narrow_between) returns, to canonical integers.
    #[inline(always)]
    fn leave(self, x: V<Self>) -> V<Self> {
        x.reduce_once(self.prime())
    }

    /// [`leave`](Self::leave), for what [`mul`](Self::mul) returns.
    #[inline(always)]
    fn leave_product(self, x: V<Self>) -> V<Self> {
        self.leave(x)
    }

    /// From wide to narrow.
    #[inline(always)]
    fn narrow(self, x: V<Self>) -> V<Self> {
        x.reduce_once(self.bound())
    }

    /// [`narrow`](Self::narrow) between the two layers of a radix-4 butterfly. An arithmetic with
    /// enough headroom skips it.
    #[inline(always)]
    fn narrow_between(self, x: V<Self>) -> V<Self> {
        self.narrow(x)
    }

    /// From wide to the smallest range, which the operands of a sum of products need.
    #[inline(always)]
    fn tight(self, x: V<Self>) -> V<Self> {
        self.leave(self.narrow(x))
    }

    /// [`tight`](Self::tight), for a narrow `x`.
    #[inline(always)]
    fn tight_product(self, x: V<Self>) -> V<Self> {
        if Self::FLOAT {
            self.tight(x)
        } else {
            self.leave(x)
        }
    }

    /// From narrow operands to a wide sum.
    #[inline(always)]
    fn add(self, x: V<Self>, y: V<Self>) -> V<Self> {
        x + y
    }

    /// From narrow operands to a wide difference.
    #[inline(always)]
    fn sub(self, x: V<Self>, y: V<Self>) -> V<Self> {
        x + self.bound() - y
    }

    #[inline(always)]
    fn simd(self) -> Self::Simd {
        self.prime().simd()
    }

    #[inline(always)]
    fn zero(self) -> V<Self> {
        Vector::zero(self.simd())
    }

    #[inline(always)]
    fn load(self, words: &[Self::Word]) -> V<Self> {
        Vector::load(self.simd(), words)
    }

    #[inline(always)]
    fn splat(self, w: Twiddle<Self::Word>) -> Twiddle<V<Self>> {
        Twiddle {
            factor: Vector::splat(self.simd(), w.factor),
            companion: Vector::splat(self.simd(), w.companion),
        }
    }

    /// Pairs `x` with its odd lanes, for [`accumulate`](Self::accumulate).
    #[inline(always)]
    fn spread(self, x: V<Self>) -> Pair<Self> {
        (x, (x.cast::<u64>() >> 32).cast())
    }

    #[inline(always)]
    fn add_sub(self, x: V<Self>, y: V<Self>) -> Pair<Self> {
        (self.add(x, y), self.sub(x, y))
    }

    /// The Cooley-Tukey butterfly `(x + wy, x - wy)`, on wide values.
    #[inline(always)]
    fn forward(self, x: V<Self>, y: V<Self>, w: Twiddle<V<Self>>) -> Pair<Self> {
        self.add_sub(self.narrow(x), self.mul(y, w))
    }

    /// The Gentleman-Sande butterfly `(x + y, w (x - y))`, on narrow values.
    #[inline(always)]
    fn inverse(self, x: V<Self>, y: V<Self>, w: Twiddle<V<Self>>) -> Pair<Self> {
        let (sum, difference) = self.add_sub(x, y);
        (self.narrow(sum), self.mul(difference, w))
    }

    /// `(s (x + y), w (x - y))` for `[s, w]`, from narrow values to canonical integers.
    #[inline(always)]
    fn last_inverse(self, x: V<Self>, y: V<Self>, [s, w]: [Twiddle<V<Self>>; 2]) -> Pair<Self> {
        let (sum, difference) = self.add_sub(x, y);
        (
            self.leave_product(self.mul(sum, s)),
            self.leave_product(self.mul(difference, w)),
        )
    }

    /// The first of two forward layers, by the twiddle of the whole block.
    #[inline(always)]
    fn forward4_outer(self, [a, b, c, d]: [V<Self>; 4], w: Twiddle<V<Self>>) -> [V<Self>; 4] {
        let (s, t) = (self.mul(c, w), self.mul(d, w));
        let ((a, c), (b, d)) = (
            self.add_sub(self.narrow(a), s),
            self.add_sub(self.narrow_between(b), t),
        );
        [a, b, c, d]
    }

    /// [`forward4_outer`](Self::forward4_outer) on narrow values, which need no correction.
    #[inline(always)]
    fn forward4_outer_of_narrow(
        self,
        [a, b, c, d]: [V<Self>; 4],
        w: Twiddle<V<Self>>,
    ) -> [V<Self>; 4] {
        let (a, c) = self.add_sub(a, self.mul(c, w));
        let (b, d) = self.add_sub(b, self.mul(d, w));
        [a, b, c, d]
    }

    /// The second of two forward layers, by the twiddles of the halves.
    #[inline(always)]
    fn forward4_inner(
        self,
        [a, b, c, d]: [V<Self>; 4],
        [left, right]: [Twiddle<V<Self>>; 2],
    ) -> [V<Self>; 4] {
        let (s, t) = (self.mul(b, left), self.mul(d, right));
        let ((a, b), (c, d)) = (
            self.add_sub(self.narrow_between(a), s),
            self.add_sub(self.narrow_between(c), t),
        );
        [a, b, c, d]
    }

    /// The first of two inverse layers, by the twiddles of the halves.
    #[inline(always)]
    fn inverse4_inner(
        self,
        [a, b, c, d]: [V<Self>; 4],
        [left, right]: [Twiddle<V<Self>>; 2],
    ) -> [V<Self>; 4] {
        let ((a, b), (c, d)) = (self.add_sub(a, b), self.add_sub(c, d));
        [
            self.narrow_between(a),
            self.mul(b, left),
            self.narrow_between(c),
            self.mul(d, right),
        ]
    }

    /// The second of two inverse layers, by the twiddle of the whole block.
    #[inline(always)]
    fn inverse4_outer(self, [a, b, c, d]: [V<Self>; 4], w: Twiddle<V<Self>>) -> [V<Self>; 4] {
        let ((a, c), (b, d)) = (self.add_sub(a, c), self.add_sub(b, d));
        [
            self.narrow(a),
            self.narrow_between(b),
            self.mul(c, w),
            self.mul(d, w),
        ]
    }

    /// [`inverse4_outer`](Self::inverse4_outer) to canonical integers times a factor, given that
    /// factor and its product with the block's twiddle.
    #[inline(always)]
    fn inverse4_outer_scaled(
        self,
        [a, b, c, d]: [V<Self>; 4],
        factors: [Twiddle<V<Self>>; 2],
    ) -> [V<Self>; 4] {
        let (a, c) = self.last_inverse(a, c, factors);
        let (b, d) = self.last_inverse(b, d, factors);
        [a, b, c, d]
    }
}
