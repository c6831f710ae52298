//! What the passes ask of an arithmetic, and the butterflies that follow from it.

use crate::kernels::twiddles::{Encoding, Prime, Twiddle};
use modsimd_simd::{IntLane, Simd, Vector, Word};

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
    /// Whether a butterfly is so short that the loops must overlap two to keep the multipliers busy.
    /// It doubles their code, so the slower levels go without, and in doubles 16 registers are too few.
    const OVERLAP: bool = match Self::Word::BITS {
        64 => Self::TERMS != usize::MAX && Self::Simd::REGISTERS >= 32,
        _ => Self::Simd::HAS_FMA,
    };
    /// How many products a sum holds, or `usize::MAX` if each is reduced as it is added.
    const TERMS: usize = usize::MAX;

    fn new(simd: Self::Simd, prime: &Prime<Self::Word>) -> Self;
    fn prime(self) -> V<Self>;
    fn bound(self) -> V<Self>;

    /// `x w`, narrow, for a wide `x` or one that [`enter`](Self::enter) made of 32 bits.
    fn mul(self, x: V<Self>, w: Twiddle<V<Self>>) -> V<Self>;

    /// Adds `a b` to a sum. Each operand comes from [`tight`](Self::tight), paired with a vector
    /// whose even lanes hold its odd ones.
    fn accumulate(self, sum: Pair<Self>, a: Pair<Self>, b: Pair<Self>) -> Pair<Self>;

    /// The sum over [`Prime::radix`], narrow.
    #[inline(always)]
    fn total(self, sum: Pair<Self>) -> V<Self> {
        sum.0
    }

    #[inline(always)]
    fn empty_sum(self) -> Pair<Self> {
        (self.zero(), self.zero())
    }

    /// From canonical integers to narrow.
    #[inline(always)]
    fn enter(self, x: V<Self>) -> V<Self> {
        x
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

    /// [`narrow`](Self::narrow), at the places of a radix-4 butterfly where room can spare it.
    #[inline(always)]
    fn narrow_between(self, x: V<Self>) -> V<Self> {
        self.narrow(x)
    }

    /// From wide to the smallest range, for sums of products.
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

    /// `(x + wy, x - wy)`, on wide values.
    #[inline(always)]
    fn forward(self, x: V<Self>, y: V<Self>, w: Twiddle<V<Self>>) -> Pair<Self> {
        self.add_sub(self.narrow(x), self.mul(y, w))
    }

    /// `(x + y, w (x - y))`, on narrow values.
    #[inline(always)]
    fn inverse(self, x: V<Self>, y: V<Self>, w: Twiddle<V<Self>>) -> Pair<Self> {
        let (sum, difference) = self.add_sub(x, y);
        (self.narrow(sum), self.mul(difference, w))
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

    /// The second, by the twiddles of its halves.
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

    /// The second, by the twiddle of the whole block.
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
}
