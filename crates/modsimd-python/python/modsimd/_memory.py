"""Refuses a job whose result no memory holds, before it has filled the memory that there is."""

import numpy as np

# A job of fewer bytes fails soon enough by itself.
LARGE = 1 << 24


def require(count: int, name: str) -> None:
    """Raises `MemoryError` unless `count` bytes can be allocated. It touches none of them.

    `count` is a lower bound on what the job holds at its end: the library's result, and Python's.
    """
    if count >= LARGE:
        try:
            np.empty(count, np.uint8)
        except (MemoryError, OverflowError, ValueError):
            raise MemoryError(f"{name} is too long for the memory that is available") from None
