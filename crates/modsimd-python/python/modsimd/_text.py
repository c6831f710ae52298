"""Radix conversion: integers to strings and back."""

import codecs
import re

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
    if type(x) is not int or type(base) is not int:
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
    if type(base) is not int:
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
    end, signed = len(signed), signed.lstrip(SPACES)
    sign = signed[:1]
    digits, radix = _without_prefix(signed[1:] if sign in ("+", "-") else signed, base)
    start = end - len(digits)
    if base == 0 and radix == 10 and digits.startswith("0") and re.match("[0_]*[1-9]", digits):
        raise ValueError(f"invalid literal with base 0: the number at index {start} starts with 0")
    # An underscore that is out of place stays, and the library refuses it.
    are_separators = "_" in digits and "__" not in f"_{digits}_"
    try:
        limbs = _native.from_digits(digits.replace("_", "") if are_separators else digits, radix)
    except ValueError:
        # The library counts positions in the digits alone, which the user has not seen.
        fault = _fault(text, digits, start, radix)
        raise ValueError(f"invalid literal with base {radix}: {fault}") from None
    return -from_limbs(limbs) if sign == "-" else from_limbs(limbs)


def _ascii(text: str | bytes | bytearray) -> str:
    """`int` takes the spaces and decimal digits of every script, but only from a `str`."""
    if not isinstance(text, str):
        return text.decode("latin-1")
    if text.isascii():
        return text
    foreign = [c for c in set(text) if not c.isascii() and (c.isspace() or c.isdecimal())]
    return text.translate({ord(c): " " if c.isspace() else str(int(c)) for c in foreign})


def _without_prefix(text: str, base: int) -> tuple[str, int]:
    """Unsigned text without the prefix that it may have, and the base of its digits."""
    named = PREFIXES.get(text[:2].lower())
    if named is not None and base in (0, named):
        return text[2:].removeprefix("_"), named
    return text, base or 10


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
