//! Integers and their matrices.

use super::Check;

pub(super) const CHECKS: &[Check] = &[];
