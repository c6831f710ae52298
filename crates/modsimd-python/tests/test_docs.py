"""The snippets of the manual and of the docstrings."""

import doctest
import inspect
import re
from pathlib import Path

import pytest

import modsimd

PACKAGE = Path(__file__).parents[1]


def run(text, name):
    names = {name: getattr(modsimd, name)} if name in modsimd.__all__ else {}
    test = doctest.DocTestParser().get_doctest(text, names, name, None, 0)
    return doctest.DocTestRunner().run(test)


@pytest.mark.parametrize("page", ["README.md", "../../README.md", "../../docs/python.md"])
def test_pages(page):
    text = (PACKAGE / page).read_text(encoding="utf-8")
    failed, attempted = run("\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL)), page)
    assert attempted and not failed


@pytest.mark.parametrize("name", modsimd.__all__)
def test_docstrings(name):
    item = getattr(modsimd, name)
    members = inspect.getmembers(item) if inspect.isclass(item) else []
    for member in [item, *(m for key, m in members if key[0] != "_" or key == "__call__")]:
        assert member.__doc__
        assert not run(member.__doc__, name).failed


def test_the_docstring_of_the_package():
    assert run(modsimd.__doc__, "modsimd") == (0, 2)
