//! A rectangle of a slice that can be cut by columns, which borrowing alone cannot express.

use std::marker::PhantomData;

/// Exclusive access to `rows` runs of `width` elements, `stride` apart.
#[derive(Debug)]
pub struct Strided<'a, T> {
    // Invariant: `width <= stride`, and for each `i < rows` the `width` elements from
    // `start + i stride` lie in the borrowed slice and belong to no other live view.
    start: *mut T,
    rows: usize,
    width: usize,
    stride: usize,
    origin: (usize, usize),
    borrow: PhantomData<&'a mut [T]>,
}

// SAFETY: a view stands for exclusive borrows of its rows, which are `Send` when `T` is.
unsafe impl<T: Send> Send for Strided<'_, T> {}

impl<'a, T> Strided<'a, T> {
    /// The first `rows` rows of `width` elements.
    ///
    /// # Panics
    /// If `data` is shorter.
    #[inline]
    pub fn new(data: &'a mut [T], rows: usize, width: usize) -> Self {
        assert!(
            rows.checked_mul(width).is_some_and(|len| len <= data.len()),
            "the rows do not fit the slice"
        );
        Self {
            start: data.as_mut_ptr(),
            rows,
            width,
            stride: width,
            origin: (0, 0),
            borrow: PhantomData,
        }
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    #[inline]
    pub fn width(&self) -> usize {
        self.width
    }

    /// The row and column at which this view starts in the one it was cut from.
    #[inline]
    pub fn origin(&self) -> (usize, usize) {
        self.origin
    }

    /// One row.
    ///
    /// # Panics
    /// If there is no such row.
    #[inline]
    pub fn row(&mut self, index: usize) -> &mut [T] {
        assert!(index < self.rows, "no such row");
        // SAFETY: by the invariant the run is in bounds and ours, and `&mut self` lends it only once.
        unsafe {
            std::slice::from_raw_parts_mut(self.start.wrapping_add(index * self.stride), self.width)
        }
    }

    /// The rows, four at a time. Up to three at the end are left out.
    #[inline(always)]
    pub fn quads(&mut self) -> impl ExactSizeIterator<Item = [&mut [T]; 4]> {
        let (mut next, width, stride) = (self.start, self.width, self.stride);
        let mut row = move || {
            let start = next;
            next = next.wrapping_add(stride);
            // SAFETY: as in `row`. This runs at most once for each row, and rows do not overlap.
            unsafe { std::slice::from_raw_parts_mut(start, width) }
        };
        (0..self.rows / 4).map(move |_| [row(), row(), row(), row()])
    }

    /// Rows `first`, `first + step` and so on.
    ///
    /// # Panics
    /// Unless `first < step`, and `step` divides the rows, of which there must be some.
    #[inline]
    pub fn every(&mut self, first: usize, step: usize) -> Strided<'_, T> {
        assert!(
            first < step && step <= self.rows && self.rows.is_multiple_of(step),
            "no such rows"
        );
        Strided {
            start: self.start.wrapping_add(first * self.stride),
            rows: self.rows / step,
            stride: self.stride * step,
            origin: (self.origin.0 + first, self.origin.1),
            ..*self
        }
    }

    /// The rows before `mid`, and the others.
    ///
    /// # Panics
    /// If `mid` is past the last row.
    #[inline]
    pub fn split_rows(self, mid: usize) -> (Self, Self) {
        assert!(mid <= self.rows, "the cut is past the last row");
        let start = self.start.wrapping_add(mid * self.stride);
        let origin = (self.origin.0 + mid, self.origin.1);
        (
            Self { rows: mid, ..self },
            Self {
                start,
                origin,
                rows: self.rows - mid,
                ..self
            },
        )
    }

    /// The columns before `mid`, and the others.
    ///
    /// # Panics
    /// If `mid` is past the last column.
    #[inline]
    pub fn split_columns(self, mid: usize) -> (Self, Self) {
        assert!(mid <= self.width, "the cut is past the last column");
        let start = self.start.wrapping_add(mid);
        let origin = (self.origin.0, self.origin.1 + mid);
        (
            Self { width: mid, ..self },
            Self {
                start,
                origin,
                width: self.width - mid,
                ..self
            },
        )
    }
}
