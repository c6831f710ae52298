"""Radix conversion: integers to strings and back."""

import codecs
import re
from contextlib import suppress

from . import _native
from ._input import Integer, integer, shown
from ._limbs import from_limbs, to_limbs

# `int` reads this many characters quickly, whatever limit on digits has been set.
SHORT_TEXT = 640

PREFIXES = {"0b": 2, "0o": 8, "0x": 16}
DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"
SPACES = " \t\n\r\v\f"
BYTE_ORDER_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)


def to_str(x: Integer, base: Integer = 10) -> str:
    """`x` in a base from 2 to 36, in lower case and with no prefix. There is no limit on digits.

    >>> to_str(-255, 16), len(to_str(10**5000))
    ('-ff', 5001)
    """
    x, base = integer(x, "x"), integer(base, "the base")
    if not 2 <= base <= 36:
        raise ValueError(f"the base must be from 2 to 36, not {shown(base)}")
    digits = _native.to_digits(to_limbs(x), base).decode("ascii")
    return "-" + digits if x < 0 else digits


def from_str(text: str | bytes | bytearray, base: Integer = 10) -> int:
    """`int(text, base)`, with no limit on digits.

    As there, the text may have spaces around it, a sign, the prefix of its base, and single
    underscores between digits. Base 0 takes the base from the prefix.

    >>> from_str(" -1_000 "), from_str("0xff", 0)
    (-1000, 255)

    Raises `ValueError` for any other text, with the index of the first wrong character, and for a
    base that is neither 0 nor from 2 to 36.
    """
    base = integer(base, "the base")
    if not isinstance(text, (str, bytes, bytearray)):
        raise TypeError(f"the text must be str, bytes or bytearray, not {type(text).__name__}")
    if base != 0 and not 2 <= base <= 36:
        raise ValueError(f"the base must be 0 or from 2 to 36, not {shown(base)}")
    if len(text) <= SHORT_TEXT:
        try:
            return int(text, base)
        except ValueError:
            pass  # Its message does not say where the text is wrong.

    signed = _ascii(text).rstrip(SPACES)
    start = len(signed) - len(signed.lstrip(SPACES))
    is_negative = signed.startswith("-", start)
    start, radix = _prefix(signed, start + signed.startswith(("+", "-"), start), base)
    digits = signed[start:]
    if base == 0 and radix == 10 and digits.startswith("0") and re.match("[0_]*[1-9]", digits):
        raise ValueError(f"invalid literal with base 0: the number at index {start} starts with 0")
    if "_" not in digits or not (digits[0] == "_" or digits[-1] == "_" or "__" in digits):
        with suppress(ValueError):
            magnitude = from_limbs(_native.from_digits(digits.replace("_", ""), radix))
            return -magnitude if is_negative else magnitude
    raise ValueError(f"invalid literal with base {radix}: {_fault(text, digits, start, radix)}")


def _ascii(text: str | bytes | bytearray) -> str:
    """`int` takes the spaces and decimal digits of every script, but only from a `str`."""
    if not isinstance(text, str):
        return text.decode("latin-1")
    if text.isascii():
        return text
    foreign = [c for c in set(text) if not c.isascii() and (c.isspace() or c.isdecimal())]
    return text.translate({ord(c): " " if c.isspace() else str(int(c)) for c in foreign})


def _prefix(text: str, start: int, base: int) -> tuple[int, int]:
    """The index after the prefix that may stand at `start`, and the base of the digits there."""
    named = PREFIXES.get(text[start : start + 2].lower())
    if named is not None and base in (0, named):
        return start + 2 + text.startswith("_", start + 2), named
    return start, base or 10


def _fault(text: str | bytes | bytearray, digits: str, start: int, base: int) -> str:
    """What is wrong with the `digits` that begin at index `start` of `text`."""
    if text.startswith("\ufeff") if isinstance(text, str) else text.startswith(BYTE_ORDER_MARKS):
        return "it starts with a byte order mark, which decoding as utf-8-sig or utf-16 removes"
    stray = re.search(f"[^{DIGITS[:base]}_]|^_|(?<=_)_|_\\Z", digits, re.IGNORECASE | re.ASCII)
    if stray is None:
        return "there are no digits"
    place = start + stray.start()
    found = text[place] if isinstance(text, str) else bytes(text[place : place + 1])
    cause = "does not stand between two digits" if stray[0] == "_" else "is not a digit"
    return f"{found!r} at index {place} {cause}"
