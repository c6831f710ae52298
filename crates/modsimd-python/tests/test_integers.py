"""Arithmetic and text against Python's own, exceptions included, and against python-flint."""

import math
import operator
import random
import re
from unittest.mock import patch

import flint
import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import modsimd
from modsimd import _integers, _native, _text
from reference import entries, outcome

signs = st.sampled_from([1, -1])
powers = st.builds(lambda s, k, d: s * (2**k + d), signs, st.integers(0, 5000), st.integers(-1, 1))
numbers = st.integers(-3, 3) | entries | powers | st.integers(-(2**5000), 2**5000)


def assert_same(ours, theirs, *arguments):
    """Compares with short operands left to Python, as usual, and with all sent to the library."""
    expected = outcome(theirs, *arguments)
    assert outcome(ours, *arguments) == expected
    no_limits = patch.multiple(_integers, SHORT_BITS=0, THIN_BITS=0, TINY_BITS=0)
    with no_limits, patch.object(_text, "SHORT_TEXT", -1):
        assert outcome(ours, *arguments) == expected


@given(numbers, numbers, numbers)
def test_arithmetic(a, b, c):
    assert_same(modsimd.mul, operator.mul, a, b)
    assert_same(modsimd.mul, operator.mul, a, a)
    assert_same(modsimd.divmod, divmod, a, b)
    assert_same(modsimd.divmod, divmod, a * b, b)
    assert_same(modsimd.isqrt, math.isqrt, a)
    assert_same(modsimd.isqrt, math.isqrt, a * a - 1)
    assert_same(modsimd.gcd, math.gcd, a * c, b * c)
    assert_same(modsimd.gcd, math.gcd, a, b, c)


@given(numbers, st.integers(-3, 40))
def test_plain_powers(base, exp):
    assert_same(modsimd.pow, pow, base, exp)


@settings(max_examples=300)
@given(numbers, st.integers(-3, 3) | entries, numbers)
def test_modular_powers(base, exp, mod):
    assert_same(modsimd.pow, pow, base, exp, mod)


def test_powers_of_units_and_powers_past_all_memory():
    assert [modsimd.pow(base, 10**30 + 1) for base in (-1, 0, 1)] == [-1, 0, 1]
    for exp in (2**63, 10**30):
        with pytest.raises(MemoryError):
            modsimd.pow(3, exp)


def test_operands_are_integers_of_any_type():
    assert modsimd.gcd() == 0
    assert modsimd.mul(np.int64(2**62), np.uint8(4)) == 2**64
    assert modsimd.to_str(True) == "1"
    for call in (modsimd.mul, modsimd.divmod, modsimd.gcd, modsimd.pow, modsimd.to_str):
        with pytest.raises(TypeError, match="float"):
            call(4.0, 2)


def test_long_operands():
    rng = random.Random(1)
    a, b = -rng.getrandbits(1_500_000), rng.getrandbits(600_000)
    x, y = flint.fmpz(a), flint.fmpz(b)
    assert modsimd.mul(a, b) == int(x * y)
    assert modsimd.divmod(a, b) == (int(x // y), int(x % y))
    assert modsimd.isqrt(b) == int(y.isqrt())
    assert modsimd.gcd(a * 3**999, b * 3**999) == int(x.gcd(y)) * 3**999
    assert modsimd.pow(a, 5, b) == int(x**5 % y)
    assert modsimd.to_str(a) == x.str()
    assert modsimd.from_str(x.str()) == a


@given(numbers, st.integers(2, 36))
def test_text_in_every_base(x, base):
    text = modsimd.to_str(x, base)
    assert text == np.base_repr(x, base).lower()
    assert modsimd.from_str(text, base) == modsimd.from_str(text.upper(), base) == x


pieces = st.sampled_from(
    [*"0011_9afZ+- \n\x1c\0.\xa0\u2003٣²é\u212a\ud800", "0x", "0B", "0o", "__"]
)
parts = [["", " "], ["", "+", "-"], ["", "0x", "0o", "0b"], *[["", "0", "1", "_", "9", "a"]] * 4]
literals = st.tuples(*map(st.sampled_from, parts)).map("".join)


@settings(max_examples=1000)
@given(literals | st.lists(pieces, max_size=5).map("".join), st.sampled_from([0, 2, 8, 10, 16, 36]))
@example("0_0", 0)
@example("0x_f", 16)
@example("0b1", 16)
@example("-+1", 10)
def test_literals(text, base):
    assert_same(modsimd.from_str, int, text, base)
    assert_same(modsimd.from_str, int, text.encode(errors="ignore"), base)


@pytest.mark.parametrize("length", [3, 5000])
@pytest.mark.parametrize(
    ("before", "after", "base", "cause"),
    [
        ("", "x1", 10, "'x' at index {} is not a digit"),
        (" -0x_", "g", 0, "base 16: 'g' at index {} is not a digit"),
        ("\u2003٣_", "²", 10, "'²' at index {} is not a digit"),
        ("", " 1", 10, "' ' at index {} is not a digit"),
        ("+", "2", 2, "'2' at index {} is not a digit"),
        ("", "_ ", 10, "'_' at index {} does not stand between two digits"),
        (b" ", "é".encode(), 10, r"b'\xc3' at index {} is not a digit"),
        (" 0", "", 0, "the number at index 1 starts with 0"),
    ],
)
def test_a_bad_character_is_located(before, after, base, cause, length):
    good = before + (b"1" if isinstance(before, bytes) else "1") * length
    with pytest.raises(ValueError, match=re.escape(cause.format(len(good)))):
        modsimd.from_str(good + after, base)


@pytest.mark.parametrize("length", [3, 5000])
def test_a_byte_order_mark_is_named(length):
    text = "\ufeff" + "1" * length
    for held in [text, *map(text.encode, ["utf-8", "utf-16-le", "utf-16-be", "utf-32-be"])]:
        with pytest.raises(ValueError, match="byte order mark"):
            modsimd.from_str(held)


LONG = 3**100_000


@pytest.mark.parametrize(
    ("name", "operands", "goes_to_the_library"),
    [
        ("mul", (LONG, 2**1022 + 1), True),
        ("mul", (2**500 + 1, LONG), True),
        ("mul", (LONG, 2**60 + 1), False),
        ("mul", (2**500 + 1, 2**600 + 1), False),
        ("gcd", (LONG, 2**1022 + 1), True),
        ("gcd", (2**31 + 1, LONG), True),
        ("gcd", (LONG, 15), False),
        ("gcd", (2**500 + 1, 2**600 + 1), False),
        ("divmod", (LONG << 1000, LONG + 1), True),
        ("divmod", (LONG, 2**31 + 1), True),
        ("divmod", (LONG << 20, LONG + 1), False),
        ("divmod", (5, LONG), False),
        ("pow", (LONG, 1), False),
        ("pow", (-3, 5, LONG), False),
        ("pow", (LONG, 2, 2**200 + 1), True),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_choice_weighs_both_operands(name, operands, goes_to_the_library):
    python = {"mul": operator.mul, "gcd": math.gcd, "divmod": divmod, "pow": pow}[name]
    with patch.object(_integers, "_native", wraps=_native) as library:
        assert getattr(modsimd, name)(*operands) == python(*operands)
    assert bool(library.mock_calls) == goes_to_the_library


def test_bad_text_and_bases():
    with pytest.raises(TypeError, match="int"):
        modsimd.from_str(12)
    for base in (-1, 1, 37, 2**70):
        with pytest.raises(ValueError, match="base"):
            modsimd.to_str(1, base)
        with pytest.raises(ValueError, match="base"):
            modsimd.from_str("1", base)
