"""Integers to text and back."""

import re
from operator import index
from typing import SupportsIndex

from . import _native
from ._limbs import from_limbs, to_limbs

# `int` reads this many characters quickly, whatever limit on digits has been set.
SHORT_TEXT = 640

PREFIXES = {"0b": 2, "0o": 8, "0x": 16}
DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"


def to_str(x: SupportsIndex, base: SupportsIndex = 10) -> str:
    """`x` in a base from 2 to 36, in lower case and with no prefix. There is no limit on digits.

    >>> to_str(-255, 16), len(to_str(10**5000))
    ('-ff', 5001)
    """
    x, base = index(x), index(base)
    if not 2 <= base <= 36:
        raise ValueError("the base must be from 2 to 36")
    digits = _native.to_digits(to_limbs(x), base).decode("ascii")
    return "-" + digits if x < 0 else digits


def from_str(text: str | bytes | bytearray, base: SupportsIndex = 10) -> int:
    """`int(text, base)`, with no limit on digits.

    As there, the text may have spaces around it, a sign, the prefix of its base, and single
    underscores between digits. Base 0 takes the base from the prefix.

    >>> from_str(" -1_000 "), from_str("0xff", 0)
    (-1000, 255)

    Raises `ValueError` for any other text, or a base that is neither 0 nor from 2 to 36.
    """
    base = index(base)
    if not isinstance(text, (str, bytes, bytearray)):
        raise TypeError(f"expected str, bytes or bytearray, not {type(text).__name__}")
    if base != 0 and not 2 <= base <= 36:
        raise ValueError("the base must be from 2 to 36, or 0")
    if len(text) <= SHORT_TEXT:
        return int(text, base)

    text = _ascii(text).strip(" \t\n\r\v\f")
    digits, base = _digits(text[1:] if text.startswith(("+", "-")) else text, base)
    try:
        magnitude = from_limbs(_native.from_digits(digits, base))
    except ValueError:
        # The library would count positions in the digits alone, which the user has not seen.
        stray = re.search(f"[^{DIGITS[:base]}]", digits, re.IGNORECASE | re.ASCII)
        cause = f"{stray[0]!r} is not a digit" if stray else "there are no digits"
        raise ValueError(f"invalid literal with base {base}: {cause}") from None
    return -magnitude if text.startswith("-") else magnitude


def _ascii(text: str | bytes | bytearray) -> str:
    """`int` takes the spaces and decimal digits of every script, but only from a `str`."""
    if not isinstance(text, str):
        return text.decode("latin-1")
    if text.isascii():
        return text
    foreign = [c for c in set(text) if not c.isascii() and (c.isspace() or c.isdecimal())]
    return text.translate({ord(c): " " if c.isspace() else str(int(c)) for c in foreign})


def _digits(text: str, base: int) -> tuple[str, int]:
    """Unsigned text without its prefix and underscores, and its base."""
    named = PREFIXES.get(text[:2].lower())
    if named is not None and base in (0, named):
        text, base = text[2:].removeprefix("_"), named
    elif base == 0:
        if text.startswith("0") and text.strip("0_"):
            raise ValueError("invalid literal with base 0: only zero may start with 0")
        base = 10
    if "_" in text:
        if text.startswith("_") or text.endswith("_") or "__" in text:
            raise ValueError(f"invalid literal with base {base}: an underscore is out of place")
        text = text.replace("_", "")
    return text, base
