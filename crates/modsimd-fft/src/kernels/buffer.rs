//! Stack buffers that vectors can access without crossing cache lines.

/// A value that starts on a cache line.
#[repr(align(64))]
pub(crate) struct CacheAligned<T>(pub T);
