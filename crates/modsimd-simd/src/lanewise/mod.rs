//! Modular arithmetic on every lane of a [`Vector`](crate::Vector), for use inside a
//! [`Kernel`](crate::Kernel).
//!
//! Each type here is built from its namesake in `modsimd-core`, which checks the modulus and does
//! the division. `splat` gives every lane the same modulus, and `per_lane` gives each its own.
//!
//! Operands must be reduced, unless a method says otherwise. That is not checked, even in debug
//! builds: outside that range the result is meaningless, but nothing worse happens.
//!
//! ```
//! use modsimd_simd::lanewise::{self, Reduction as _};
//! use modsimd_simd::scalar::Barrett;
//! use modsimd_simd::{Isa, Kernel, Simd, Vector};
//!
//! /// Squares 100 modulo two moduli at once.
//! struct Square([Barrett<u32, 2>; 2]);
//!
//! impl Kernel for Square {
//!     type Output = [u32; 2];
//!
//!     #[inline(always)]
//!     fn run<S: Simd>(self, simd: S) -> [u32; 2] {
//!         let r = lanewise::Barrett::per_lane(simd, &self.0);
//!         let square = r.square(Vector::splat(simd, 100));
//!         [square.lanes()[0], square.lanes()[1]]
//!     }
//! }
//!
//! let moduli = [Barrett::new(101)?, Barrett::new(9973)?];
//! assert_eq!(Isa::best().run(Square(moduli)), [1, 27]);
//! # Ok::<(), modsimd_simd::scalar::Error>(())
//! ```

mod barrett;
pub(crate) mod bits50;
pub(crate) mod factor;
mod montgomery;
mod normalized;
pub(crate) mod numeric;
mod reduction;
pub(crate) mod sum;
mod wide;

pub use barrett::{Barrett, BarrettHalf};
pub use bits50::Bits50;
pub use factor::{Factor, FactorHalf};
pub use montgomery::Montgomery;
pub use numeric::{FloatFull, FloatHalf, FloatUpward};
pub use reduction::Reduction;
pub use wide::ProductSum;
