//! Working memory that outlives a call.

use super::allocate::{LINE, OutOfMemory, grow, with_capacity, zeroed};
use super::pool;
use crate::backend::list::List;
use bytemuck::{Pod, cast_slice_mut};
use std::marker::PhantomData;
use std::{fmt, mem};

const WORD: usize = size_of::<u64>();

/// Working memory for the `_into` forms of every modsimd crate. It grows when a call needs more, so
/// a repeated call allocates nothing.
///
/// ```
/// use modsimd_simd::{Scratch, Slices};
///
/// let (slices, mut scratch) = (Slices::new(101_u32)?, Scratch::new());
/// let (ones, mut product) = ([1; 400], [0; 400]);
/// slices.mul_matrices_into(&mut product, [20; 3], &ones, &ones, &mut scratch)?;
/// assert!(product == [20; 400] && scratch.bytes() > 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Scratch {
    /// For the innermost step, which needs the most.
    main: Vec<u64>,
    /// Stacks. Each depth of nested calls has its own vector, so a repeated call finds it large enough.
    buffers: Vec<Vec<u64>>,
    lists: Vec<Vec<u64>>,
    parts: Vec<Scratch>,
    /// The bytes that the calls under way may take together, and those that their leases hold.
    ceiling: usize,
    lent_bytes: usize,
    is_pooled: bool,
}

impl Scratch {
    /// Empty scratch. This does not allocate.
    #[inline]
    pub fn new() -> Self {
        Self {
            main: Vec::new(),
            buffers: Vec::new(),
            lists: Vec::new(),
            parts: Vec::new(),
            ceiling: usize::MAX,
            lent_bytes: 0,
            is_pooled: false,
        }
    }

    /// The memory held. Dropping the scratch frees it.
    pub fn bytes(&self) -> usize {
        let stacks = self.buffers.iter().chain(&self.lists).map(Vec::capacity);
        WORD * (self.main.len() + stacks.sum::<usize>())
            + self.parts.iter().map(Self::bytes).sum::<usize>()
    }
}

/// For the other modsimd crates. Memory has whatever values the last call left.
#[doc(hidden)]
impl Scratch {
    /// Scratch for one call. If that takes the main buffer, it comes from the pool and returns there.
    #[inline]
    pub fn pooled() -> Self {
        let mut scratch = Self::new();
        scratch.is_pooled = true;
        scratch
    }

    /// `len` aligned elements of the main buffer.
    #[inline]
    pub fn take<T: Pod>(&mut self, len: usize) -> Result<&mut [T], OutOfMemory> {
        if self.main.len() < padded_words::<T>(len) {
            self.grow_main(padded_words::<T>(len))?;
        }
        Ok(from_line(&mut self.main, len))
    }

    fn grow_main(&mut self, words: usize) -> Result<(), OutOfMemory> {
        if self.is_pooled
            && self.main.is_empty()
            && let Some(buffer) = pool::take()
        {
            self.main = buffer;
        }
        if self.main.len() < words {
            // Freed first, so that the old and the new never count together.
            self.main = Vec::new();
            self.main = zeroed(words)?;
        }
        Ok(())
    }

    /// Borrows `len` aligned elements, until the lease is dropped.
    #[inline]
    pub fn lease<T: Pod>(&mut self, len: usize) -> Result<Lease<'_, T>, OutOfMemory> {
        let words = padded_words::<T>(len);
        let memory = pop(&mut self.buffers, words, zeroed)?;
        Ok(Lease {
            rest: self.lending(words * WORD),
            memory,
            len,
            items: PhantomData,
        })
    }

    /// Holds `items` as a slice, until the lease is dropped. They may be references.
    #[inline]
    pub fn list<T>(
        &mut self,
        items: impl ExactSizeIterator<Item = T>,
    ) -> Result<ListLease<'_, T>, OutOfMemory> {
        let words = words::<T>(items.len());
        let list = List::new(pop(&mut self.lists, words, with_capacity)?, items);
        Ok(ListLease {
            rest: self.lending(words * WORD),
            list,
        })
    }

    /// The bytes that the current call may still take.
    #[inline]
    pub fn room(&self) -> usize {
        self.ceiling.saturating_sub(self.lent_bytes)
    }

    /// This scratch under a ceiling of at most `bytes`, which its present leases count against. That is
    /// advice for planners, and refuses nothing.
    #[inline]
    pub fn limited(&mut self, bytes: usize) -> Limited<'_> {
        let limited = self.lending(0);
        limited.scratch.ceiling = limited.ceiling.min(bytes);
        limited
    }

    #[inline]
    fn lending(&mut self, bytes: usize) -> Limited<'_> {
        let Self {
            ceiling,
            lent_bytes,
            ..
        } = *self;
        self.lent_bytes += bytes;
        Limited {
            scratch: self,
            ceiling,
            lent_bytes,
        }
    }

    /// What the callers on the stack hold, which counts against a bound on memory.
    pub fn lent_bytes(&self) -> usize {
        self.lent_bytes
    }

    /// Scratch for each of `count` tasks, which share the room.
    pub fn parts(&mut self, count: usize) -> Result<&mut [Self], OutOfMemory> {
        if count == 1 {
            return Ok(std::slice::from_mut(self));
        }
        grow(&mut self.parts, count)?;
        let ceiling = self.room() / count;
        for part in &mut self.parts {
            part.is_pooled = self.is_pooled;
            part.ceiling = ceiling;
        }
        Ok(&mut self.parts[..count])
    }
}

/// A [`Scratch`] with less room, which gets it back when this is dropped.
#[allow(missing_debug_implementations, reason = "it is not public")]
pub struct Limited<'s> {
    scratch: &'s mut Scratch,
    /// What the scratch had before.
    ceiling: usize,
    lent_bytes: usize,
}

impl Limited<'_> {
    /// The scratch.
    #[inline]
    pub fn scratch(&mut self) -> &mut Scratch {
        self.scratch
    }
}

impl Drop for Limited<'_> {
    #[inline]
    fn drop(&mut self) {
        self.scratch.ceiling = self.ceiling;
        self.scratch.lent_bytes = self.lent_bytes;
    }
}

/// A buffer from [`Scratch::lease`].
#[allow(missing_debug_implementations, reason = "it is not public")]
pub struct Lease<'s, T> {
    rest: Limited<'s>,
    memory: Vec<u64>,
    len: usize,
    items: PhantomData<T>,
}

impl<T: Pod> Lease<'_, T> {
    /// The buffer, and the rest of the scratch.
    #[inline]
    pub fn split(&mut self) -> (&mut [T], &mut Scratch) {
        (from_line(&mut self.memory, self.len), self.rest.scratch)
    }
}

impl<T> Drop for Lease<'_, T> {
    #[inline]
    fn drop(&mut self) {
        push(&mut self.rest.scratch.buffers, mem::take(&mut self.memory));
    }
}

/// A list from [`Scratch::list`].
#[allow(missing_debug_implementations, reason = "it is not public")]
pub struct ListLease<'s, T> {
    rest: Limited<'s>,
    list: List<T>,
}

impl<T> ListLease<'_, T> {
    /// The items, and the rest of the scratch.
    #[inline]
    pub fn split(&mut self) -> (&mut [T], &mut Scratch) {
        (self.list.items(), self.rest.scratch)
    }
}

impl<T> Drop for ListLease<'_, T> {
    #[inline]
    fn drop(&mut self) {
        push(&mut self.rest.scratch.lists, self.list.release());
    }
}

#[inline]
fn words<T>(len: usize) -> usize {
    len.saturating_mul(size_of::<T>()).div_ceil(WORD)
}

/// With room to start on a cache line. An aligned allocation would have to be cleared by one thread,
/// while a plain one comes as fresh pages.
#[inline]
fn padded_words<T>(len: usize) -> usize {
    match len {
        0 => 0,
        _ => words::<T>(len).saturating_add(LINE / WORD - 1),
    }
}

#[inline]
fn from_line<T: Pod>(memory: &mut [u64], len: usize) -> &mut [T] {
    let skip = memory.as_ptr().addr().wrapping_neg() % LINE / WORD;
    let memory = &mut memory.get_mut(skip..).unwrap_or_default()[..words::<T>(len)];
    &mut cast_slice_mut(memory)[..len]
}

type Allocate = fn(usize) -> Result<Vec<u64>, OutOfMemory>;

fn pop(
    stack: &mut Vec<Vec<u64>>,
    words: usize,
    allocate: Allocate,
) -> Result<Vec<u64>, OutOfMemory> {
    let top = stack.pop().filter(|top| top.capacity() >= words);
    top.map_or_else(|| allocate(words), Ok)
}

fn push(stack: &mut Vec<Vec<u64>>, vector: Vec<u64>) {
    if stack.try_reserve(1).is_ok() {
        stack.push(vector);
    }
}

impl Drop for Scratch {
    #[inline]
    fn drop(&mut self) {
        if self.is_pooled && !self.main.is_empty() {
            pool::offer(mem::take(&mut self.main));
        }
    }
}

impl Default for Scratch {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Scratch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scratch")
            .field("bytes", &self.bytes())
            .finish()
    }
}
