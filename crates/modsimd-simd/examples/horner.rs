//! A kernel of one's own: Horner's rule at many points, a vector of points at a time.

use modsimd_simd::lanewise::{self, Reduction as _};
use modsimd_simd::scalar::{Error, Montgomery};
use modsimd_simd::{Isa, Kernel, Simd, Vector};

/// Replaces each point by the value of the polynomial there.
struct Horner<'a> {
    reduction: Montgomery<u32, 1>,
    /// Reduced, lowest degree first.
    coefficients: &'a [u32],
    points: &'a mut [u32],
}

impl Kernel for Horner<'_> {
    type Output = ();

    // Without this, each vector operation would be a call.
    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let r = lanewise::Montgomery::splat(simd, &self.reduction);
        for points in self.points.chunks_mut(Vector::<u32, S>::LANES) {
            // A plain value times an encoded one is plain, so only the points are encoded.
            let x = r.encode(Vector::load_partial(simd, points));
            let mut value = Vector::zero(simd);
            for &coefficient in self.coefficients.iter().rev() {
                value = r.add(r.mul(value, x), Vector::splat(simd, coefficient));
            }
            value.store_partial(points);
        }
    }
}

fn main() -> Result<(), Error> {
    // 1 + x + ... + x^95 is 0 at every point from 2 to 96 modulo 97, by Fermat's little theorem.
    let reduction = Montgomery::new(97)?;
    for isa in Isa::available() {
        let mut points: Vec<u32> = (0..97).collect();
        isa.run(Horner {
            reduction,
            coefficients: &[1; 96],
            points: &mut points,
        });
        let roots = points.iter().filter(|&&value| value == 0).count();
        println!("{isa}: {roots} roots");
        assert_eq!(roots, 95);
    }
    Ok(())
}

#[test]
fn agrees_with_the_sum_of_the_terms() {
    // 37 points leave a partial vector on every level.
    let expected: Vec<u32> = (0..37).map(|x| (5 + 96 * x + 7 * x * x * x) % 97).collect();
    for isa in Isa::available() {
        let mut points: Vec<u32> = (0..37).collect();
        isa.run(Horner {
            reduction: Montgomery::new(97).unwrap(),
            coefficients: &[5, 96, 0, 7],
            points: &mut points,
        });
        assert_eq!(points, expected, "{isa}");
    }
}
