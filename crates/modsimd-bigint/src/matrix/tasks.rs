//! Independent parts of a matrix product, in turn or in the caller's rayon pool.

use crate::error::Error;

/// Calls `task` on each run of `len` items, with its number. `limbs` is the size of the whole result.
pub(super) fn for_each_run<T: Send>(
    items: &mut [T],
    len: usize,
    #[cfg_attr(not(feature = "rayon"), expect(unused_variables))] limbs: usize,
    task: impl Fn(usize, &mut [T]) -> Result<(), Error> + Sync,
) -> Result<(), Error> {
    let task = |(index, run)| task(index, run);
    #[cfg(feature = "rayon")]
    if limbs >= crate::thresholds::PARALLEL_MATRIX {
        use rayon::prelude::*;
        return items.par_chunks_mut(len).enumerate().try_for_each(task);
    }
    items.chunks_mut(len).enumerate().try_for_each(task)
}
