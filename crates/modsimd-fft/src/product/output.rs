//! A call that fails leaves its output as it was.
//!
//! Most products allocate all their memory before they write. The others write to temporary buffers,
//! which are copied out once nothing can fail.

use bytemuck::Pod;
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::OutOfMemory;

pub(super) type Writer<'a, T, E> = dyn FnMut(&mut [&mut [T]], &mut Scratch) -> Result<(), E> + 'a;

/// Has `write` fill temporary buffers for the slices of `out`, and copies them there if it succeeds.
///
/// # Errors
/// What `write` returns, or if an allocation fails.
pub fn all_or_nothing<T: Pod, E: From<OutOfMemory>>(
    out: &mut [&mut [T]],
    scratch: &mut Scratch,
    write: &mut Writer<'_, T, E>,
) -> Result<(), E> {
    let mut memory = scratch.lease(out.iter().map(|slice| slice.len()).sum())?;
    let (mut memory, scratch) = memory.split();
    let cut = |slice: &&mut [T]| memory.split_off_mut(..slice.len()).unwrap_or_default();
    let mut stand_ins = scratch.list(out.iter().map(cut))?;
    let (stand_ins, scratch) = stand_ins.split();
    write(stand_ins, scratch)?;
    for (slice, stand_in) in out.iter_mut().zip(stand_ins) {
        slice.copy_from_slice(stand_in);
    }
    Ok(())
}
