//! The executor: it cuts the operands as a recipe says, and has the engine multiply the pieces. The
//! caller adds their products (overlap-add).

use super::coefficients::Coefficients;
use super::engine::Engine;
use super::load::{Load, Piece, Second};
use super::recipe::Recipe;
use super::request::{Request, Sharing, whole_len};
use super::scheme::{AnyEngine, Scheme};
use crate::error::Error;
use crate::tuning::SHORTEST_PIECES;
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::{Aligned, aligned};
use std::fmt;

/// Receives the product of two pieces, and its offset among the wanted coefficients.
type Sink<'a> = dyn FnMut(usize, Coefficients<'_>) + 'a;

impl Recipe {
    /// Multiplies `a` by `b`, and gives `sink` the product of each pair of pieces. Their sum is the
    /// wanted part. The first starts at 0, and each later one no further than the others have reached.
    ///
    /// All pieces use the same memory, so a call that lacks it fails before it calls `sink`.
    ///
    /// # Errors
    /// If an operand is not as the request stated, or if an allocation fails.
    ///
    /// # Panics
    /// If `b` is cached, and the recipe is not from [`Kept::recipe`].
    pub fn run(
        &self,
        a: &dyn Load,
        b: Second<'_, Kept>,
        scratch: &mut Scratch,
        sink: &mut Sink<'_>,
    ) -> Result<(), Error> {
        Error::check_len("the first operand", a.len(), self.lens[0])?;
        let (b, factor) = match b {
            Second::Same => (a, Second::Same),
            Second::Fresh(b) => (b, Second::Fresh(b)),
            Second::Kept(kept) => {
                assert!(
                    self.sharing == Sharing::Kept,
                    "the recipe is not the cached operand's"
                );
                let factor = Second::Kept(&kept.spectrum[..]);
                return self.each_piece(
                    kept.engine.get(),
                    a,
                    factor,
                    (0, self.lens[1]),
                    scratch,
                    sink,
                );
            }
        };
        Error::check_len("the second operand", b.len(), self.lens[1])?;

        if self.piece_lens() == self.lens {
            let engine = AnyEngine::new(
                self.scheme
                    .for_operands(a, b)?
                    .as_ref()
                    .unwrap_or(&self.scheme),
            )?;
            sink(
                0,
                engine
                    .get()
                    .product(a, factor, scratch)?
                    .window(self.wanted.clone()),
            );
            return Ok(());
        }
        let engine = AnyEngine::new(&self.scheme)?;
        let engine = engine.get();
        if self.sharing == Sharing::Once {
            let mut lease = scratch.lease(engine.spectrum_len())?;
            let (spectrum, scratch) = lease.split();
            engine.forward(spectrum, b, scratch)?;
            return self.each_piece(
                engine,
                a,
                Second::Kept(&*spectrum),
                (0, b.len()),
                scratch,
                sink,
            );
        }
        Piece::all(b, self.piece_lens()[1]).try_for_each(|b| {
            self.each_piece(
                engine,
                a,
                Second::Fresh(&b),
                (b.start, b.len()),
                scratch,
                sink,
            )
        })
    }

    /// Multiplies each piece of `a` that reaches the wanted part by one piece of the second operand.
    fn each_piece(
        &self,
        engine: &dyn Engine,
        a: &dyn Load,
        b: Second<'_, [u64]>,
        (b_start, b_len): (usize, usize),
        scratch: &mut Scratch,
        sink: &mut Sink<'_>,
    ) -> Result<(), Error> {
        for a in Piece::all(a, self.piece_lens()[0]) {
            let shift = a.start + b_start;
            let start = self.wanted.start.max(shift);
            let end = self.wanted.end.min(shift + whole_len([a.len(), b_len]));
            if start < end {
                let product = engine.product(&a, b, scratch)?;
                sink(
                    start - self.wanted.start,
                    product.window(start - shift..end - shift),
                );
            }
        }
        Ok(())
    }
}

/// A second operand whose transform is cached, for many full products.
pub struct Kept {
    scheme: Scheme,
    engine: AnyEngine,
    spectrum: Aligned<u64>,
}

impl fmt::Debug for Kept {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Kept").field(&self.scheme).finish()
    }
}

impl Kept {
    /// Transforms `b` for `request`, whose first length is only a hint. Returns `None` if even a
    /// product of that length is cheaper without the spectrum.
    ///
    /// # Errors
    /// As for [`Recipe::new`] and [`Recipe::run`].
    pub fn new(request: &Request, b: &dyn Load) -> Result<Option<Self>, Error> {
        let [hint, b_len] = request.lens;
        Error::check_len("the second operand", b.len(), b_len)?;
        // A much longer operand is cut into the same pieces.
        let hint = hint.min(b_len.max(SHORTEST_PIECES).saturating_mul(64));
        let request = &request.of_pieces([hint, b_len]);
        let Ok(fresh) = Recipe::new(&request.of_pieces([hint.max(b_len), hint.min(b_len)])) else {
            // The hint may be too long for the primes. Only an operand that is itself refused is an error.
            return Recipe::new(&request.of_pieces([b_len, 1])).map(|_| None);
        };
        let piece = if hint > b_len && fresh.sharing == Sharing::Once {
            fresh.piece_lens()[0]
        } else {
            hint
        };
        let scheme = Scheme::cheapest(&request.of_pieces([piece, b_len]), Sharing::Kept, false)?;
        if Recipe::reusing(request, &scheme).is_none_or(|kept| kept.cost > fresh.cost) {
            return Ok(None);
        }
        let engine = AnyEngine::new(&scheme)?;
        let mut spectrum = aligned(engine.get().spectrum_len())?;
        engine
            .get()
            .forward(&mut spectrum, b, &mut Scratch::pooled())?;
        Ok(Some(Self {
            scheme,
            engine,
            spectrum,
        }))
    }

    /// The recipe for `request` that uses this spectrum, unless the `fresh` one is cheaper.
    pub fn recipe(&self, request: &Request, fresh: &Recipe) -> Option<Recipe> {
        Recipe::reusing(request, &self.scheme).filter(|kept| kept.cost <= fresh.cost)
    }
}
