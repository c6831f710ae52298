//! From a request to a recipe: a pure function, which builds no table and takes no memory.
//!
//! This file chooses a cyclic length and the pieces of the operands, and [`Scheme::cheapest`] the
//! engine for them.

use super::complex::ComplexScheme;
use super::memory;
use super::recipe::Recipe;
use super::request::{Request, Sharing, Usage, Wrap, whole_len};
use super::scheme::Scheme;
use crate::error::Error;
use crate::tuning::{LINEAR_LAYERS, SHORTEST_PIECES, TRANSFORM_OVERHEAD};

/// The longest product: the two-adicity of the 50-bit primes limits it, or else the address space.
const LONGEST: usize = 1 << if usize::BITS >= 64 { 36 } else { 24 };

/// Pieces are a multiple of this, so that those of an integer start on a limb whatever its chunks.
const GRAIN: usize = 64;

impl Recipe {
    /// Plans `request`. Only a single product that does not wrap is ever cut into pieces.
    ///
    /// # Errors
    /// If a wrapped length is not a power of two or is shorter than an operand, if the product has
    /// more than `2^36` coefficients (`2^24` on 32-bit targets), or if the primes that the request
    /// allows cannot serve it.
    pub fn new(request: &Request) -> Result<Self, Error> {
        let len = request.product_len();
        let longer = request.lens[0].max(request.lens[1]);
        if request.wrap != Wrap::None {
            Error::check_power_of_two("the length of a cyclic or negacyclic product", len)?;
            Error::check_at_most(longer, len)?;
        }
        Error::check_at_most(len.max(longer), LONGEST)?;

        let request = &Request {
            room: memory::room(request),
            ..*request
        };
        let uncut = &as_shortest_cyclic(request);
        let may_cut = request.wrap == Wrap::None && request.usage == Usage::Single;
        let (piece, sharing) = match unbalanced_piece(request, uncut.product_len()) {
            Some(piece) if may_cut => (&request.of_pieces([piece, request.lens[1]]), Sharing::Once),
            _ => (uncut, Sharing::EachTime),
        };
        let recipe = Self::of_pieces(request, piece, sharing)?;
        if may_cut && !recipe.fits {
            return Self::cut_to_fit(request, recipe.pieces());
        }
        Ok(recipe)
    }

    /// Plans a product of integers modulo `2^(64n) + 1` by the floating-point FFT, if that can
    /// compute it. `n` is the least supported number of limbs from `least` on; there are four in each
    /// doubling. [`points`](Self::points) returns it. The caller must reduce an operand that is longer.
    pub fn negacyclic_integer(request: &Request, least: usize) -> Option<Self> {
        let period = ComplexScheme::integer_period(request.isa.level(), least)?;
        let request = &request.integer().folded_negacyclic(period);
        let request = &Request {
            room: memory::room(request),
            ..*request
        };
        let scheme = Scheme::Complex(ComplexScheme::new(request, false, f64::INFINITY)?);
        Some(Self::assemble(request, scheme, Sharing::EachTime)).filter(Self::fits)
    }

    /// The recipe for `request` that uses a spectrum cached under `scheme`, if there is one.
    pub(super) fn reusing(request: &Request, scheme: &Scheme) -> Option<Self> {
        let [longest, b_len] = scheme.request().lens;
        let piece = if request.lens[0] <= longest {
            longest
        } else {
            longest / GRAIN * GRAIN
        };
        let scheme = (piece > 0).then(|| scheme.for_shorter([piece, b_len]))?;
        Some(Self::assemble(request, scheme, Sharing::Kept))
    }

    /// Cuts the operands into more and more pieces until the memory bound holds, or until the pieces
    /// reach `GRAIN` and the recipe does not fit. That costs time, and happens only with the largest
    /// twiddle tables, or within a matrix product that is short of memory.
    #[cold]
    fn cut_to_fit(request: &Request, mut counts: [usize; 2]) -> Result<Self, Error> {
        loop {
            let lens = [0, 1].map(|side| piece_len(request.lens[side], counts[side]));
            let recipe = Self::of_pieces(request, &request.of_pieces(lens), Sharing::EachTime)?;
            if recipe.fits || lens[0].max(lens[1]) <= GRAIN {
                return Ok(recipe);
            }
            let longer = usize::from(lens[0] < lens[1]);
            counts[longer] += counts[longer].div_ceil(8);
        }
    }

    #[inline(always)]
    fn of_pieces(request: &Request, piece: &Request, sharing: Sharing) -> Result<Self, Error> {
        let is_single_use = request.usage == Usage::Single
            && sharing == Sharing::EachTime
            && piece.lens == request.lens;
        Ok(Self::assemble(
            request,
            Scheme::cheapest(piece, sharing, is_single_use)?,
            sharing,
        ))
    }

    #[inline(always)]
    fn assemble(request: &Request, scheme: Scheme, sharing: Sharing) -> Self {
        let bytes = scheme.bytes(sharing);
        let mut recipe = Self {
            cost: scheme.cost(),
            scheme,
            lens: request.lens,
            wanted: request.wanted(),
            sharing,
            bytes,
            fits: bytes <= request.room,
        };
        if sharing != Sharing::EachTime || recipe.piece_lens() != request.lens {
            let [a, b] = recipe.pieces().map(|count| count as f64);
            // The cost of a scheme is that of three transforms.
            recipe.cost *= match sharing {
                Sharing::EachTime => a * b,
                Sharing::Once => (2.0 * a + 1.0) / 3.0,
                Sharing::Kept => 2.0 * a / 3.0,
            };
        }
        recipe
    }
}

/// The same request as a cyclic convolution of length `n`, if one shorter than the product wraps
/// around onto no wanted coefficient. This is the middle product's saving.
#[inline]
fn as_shortest_cyclic(request: &Request) -> Request {
    let whole = whole_len(request.lens);
    let wanted = request.wanted();
    let least = wanted.end.max(whole.saturating_sub(wanted.start));
    let period = least
        .max(request.lens[0])
        .max(request.lens[1])
        .next_power_of_two();
    if request.wrap == Wrap::None && period < whole {
        request.cyclic(period)
    } else {
        *request
    }
}

/// The best length for the pieces of an unbalanced product by overlap-add, if that is cheaper than
/// one transform of `uncut_points`. Each piece takes two transforms, and the second operand one.
/// Only the first operand is cut, and only if it is at least three times as long as the second.
#[inline]
fn unbalanced_piece(request: &Request, uncut_points: usize) -> Option<usize> {
    let [a_len, b_len] = request.lens;
    if a_len / 3 < b_len || b_len == 0 {
        return None;
    }
    let cost = |points: usize, transforms: usize| {
        let layers = f64::from((points | 1).ilog2() + LINEAR_LAYERS);
        (points as f64 * layers + TRANSFORM_OVERHEAD) * transforms as f64
    };
    let least = (2 * b_len).max(SHORTEST_PIECES).next_power_of_two();
    let mut best = (None, cost(uncut_points, 3));
    for points in [1, 2, 4, 8].map(|factor| least * factor) {
        let count = a_len.div_ceil((points - b_len + 1) / GRAIN * GRAIN);
        let piece = piece_len(a_len, count);
        let cost = cost(whole_len([piece, b_len]), 2 * count + 1);
        if count > 1 && cost < best.1 {
            best = (Some(piece), cost);
        }
    }
    best.0
}

/// The length of `count` equal pieces that cover `len`.
fn piece_len(len: usize, count: usize) -> usize {
    len.div_ceil(count.max(1)).next_multiple_of(GRAIN).min(len)
}
