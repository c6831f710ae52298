//! Pointwise multiply-accumulate of spectra modulo one prime, in runs that stay in the L1 cache.

use super::stage::Stage;
use crate::kernels::buffer::CacheAligned;
use crate::kernels::passes::{Step, TransformWord, Way};
use crate::parallel::{PIECE, Tasks};
use crate::product::engine::Accumulation;
use modsimd_simd::Slices;

type RunWork<'a, W> = dyn Fn(usize, &mut [W], &mut [W]) + Sync + 'a;

/// How two runs of a spectrum are added: their values are canonical if the leaves are single
/// points, and otherwise in the arithmetic's own form.
enum Adder<W: TransformWord> {
    Canonical(Slices<W>),
    Lazy,
}

impl<W: TransformWord> Stage<'_, W> {
    /// Puts the product of the planes `a` and `b` into `sum`.
    pub fn mul_add(
        &self,
        sum: &mut [W],
        accumulation: Accumulation,
        a: &[W],
        b: &[W],
        tasks: Tasks,
    ) {
        let mul = |start: usize, out: &mut [W]| {
            out.copy_from_slice(&a[start..][..out.len()]);
            self.mul_points(out, &b[start..][..out.len()], start);
        };
        if accumulation == Accumulation::First {
            return self.each_run(sum, tasks, &|start, sum, _| mul(start, sum));
        }
        let is_subtracted = accumulation == Accumulation::Subtract;
        let adder = self.adder();
        // The step subtracts this multiple.
        let prime = &self.field.prime;
        let factor = prime.twiddle(if is_subtracted {
            W::ONE
        } else {
            prime.modulus.neg(W::ONE)
        });
        self.each_run(sum, tasks, &|start, sum, product| {
            mul(start, product);
            match &adder {
                Adder::Canonical(slices) if is_subtracted => slices.sub_assign(sum, product),
                Adder::Canonical(slices) => slices.add_assign(sum, product),
                Adder::Lazy => self.field.passes.step(Step::Unfold(factor), sum, product),
            }
        });
    }

    /// `a *= b`, on the values from `start` of a plane.
    fn mul_points(&self, a: &mut [W], b: &[W], start: usize) {
        let passes = &self.field.passes;
        if self.scheme.leaf == 1 {
            return passes.mul_points(a, Some(b));
        }
        let first = (self.root_block() * self.scheme.points() + start) / self.scheme.leaf;
        passes.mul_leaves(a, Some(b), self.field.table(Way::Forward), first);
    }

    fn adder(&self) -> Adder<W> {
        if self.scheme.leaf > 1 {
            return Adder::Lazy;
        }
        Adder::Canonical(Slices::from(self.field.prime.modulus).with_isa(self.scheme.request.isa))
    }

    /// Calls `work` on each run of a plane, with its start and a buffer of its length.
    fn each_run(&self, plane: &mut [W], tasks: Tasks, work: &RunWork<'_, W>) {
        tasks.sweep(&mut plane[..self.scheme.points()], &|start, values| {
            let mut buffer = CacheAligned([W::ZERO; PIECE]);
            for (run, start) in values.chunks_mut(PIECE).zip((start..).step_by(PIECE)) {
                work(start, run, &mut buffer.0[..run.len()]);
            }
        });
    }
}
