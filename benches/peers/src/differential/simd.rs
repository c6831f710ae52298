//! Words, slices and word matrices.

use super::Check;

pub(super) const CHECKS: &[Check] = &[];
