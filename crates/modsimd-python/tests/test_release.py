"""What users wrote and stored with release 0.1.0 still works. Its sources come from the history."""

import doctest
import importlib
import inspect
import pickle
import re
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path
from unittest.mock import MagicMock, patch

import pytest

import modsimd

COMMIT = "fe6d903ded4e82c9256fbfb17619d50e133d975c"
SOURCES = "crates/modsimd-python/python/modsimd/"
ROOT = Path(__file__).parents[3]
SAMPLES = Path(__file__).parent / "samples"

# Each sample holds these objects. Beside each is what the release computed with it in `use`.
PICKLED = [
    ("Poly([], mod=1)", []),
    ("Poly([1, 2, 3], mod=7)", [2, 4, 3, 5, 2]),
    (f"Poly([{2**63 - 1}, 0, {2**40}], mod={2**63})", [2, 0, 2**63 - 2**41]),
    (f"Poly([1, {2**64 - 1}], mod={2**64})", [2, 2**64 - 2, 1]),
    ("Ntt(4, mod=17, negacyclic=False, bit_reversed=False, root=None)", [10, 6, 15, 7]),
    (
        "Ntt(5, mod=998244353, negacyclic=False, bit_reversed=True, root=None)",
        [15, 3, 173167439, 825076920, 443713764],
    ),
    (
        "Ntt(4, mod=18446744069414584321, negacyclic=True, bit_reversed=False, "
        "root=18446742969902956801)",
        [18445897445394088450, 840026850067457, 18445901843574816258, 848823010196481],
    ),
    ("NttRing(8, mod=3329, negacyclic=True)", [665, 1707, 2923, 2657, 163, 3262, 2802, 2474]),
    (
        "NttRing(4, mod=18446744069414584321, negacyclic=False)",
        [10, 18446744069414584319, 18446181119461163007, 562949953421310],
    ),
]


def git(*arguments):
    result = subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, "cannot read the release; try `git fetch --unshallow`"
    return result.stdout


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    """The released Python layer, for its names, signatures and docstrings. It cannot compute."""
    package = tmp_path_factory.mktemp("release") / "released"
    package.mkdir()
    for path in git("ls-tree", "--name-only", COMMIT, SOURCES).split():
        (package / Path(path).name).write_text(git("show", f"{COMMIT}:{path}"), encoding="utf-8")
    with patch.object(sys, "path", [str(package.parent), *sys.path]):
        sys.modules["released._native"] = MagicMock()
        return importlib.import_module("released")


def public_items(released):
    """Each released function, class and member, with its name and its present counterpart."""
    for name in released.__all__:
        old, new = getattr(released, name), getattr(modsimd, name)
        yield name, old, new
        for key, member in inspect.getmembers(old) if inspect.isclass(old) else []:
            is_public = key[0] != "_" or key.endswith("__")
            if is_public and (inspect.isfunction(member) or isinstance(member, property)):
                yield f"{name}.{key}", member, getattr(new, key)


def run(text, name):
    """The number of examples in `text`, all of which must give their results."""
    names = {name: getattr(modsimd, name)} if name in modsimd.__all__ else {}
    test = doctest.DocTestParser().get_doctest(text, names, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert not failed
    return attempted


@pytest.mark.parametrize("page", ["README.md", "crates/modsimd-python/README.md", "docs/python.md"])
def test_released_pages(page):
    snippets = re.findall(r"```pycon\n(.*?)```", git("show", f"{COMMIT}:{page}"), re.DOTALL)
    assert run("\n".join(snippets), page) > 0


def test_released_docstrings(released):
    items = [("modsimd", released, modsimd), *public_items(released)]
    sources = Path(released.__file__).parent.glob("*.py")
    examples = sum(path.read_text(encoding="utf-8").count(">>> ") for path in sources)
    assert sum(run(old.__doc__ or "", name.split(".")[0]) for name, old, _ in items) == examples


def test_released_names_and_signatures(released):
    def parameters(item):
        return [(p.name, p.kind, p.default) for p in inspect.signature(item).parameters.values()]

    assert set(released.__all__) <= set(modsimd.__all__)
    for name, old, new in public_items(released):
        if isinstance(old, property):
            assert isinstance(new, property), name
            continue
        before, now = parameters(old), parameters(new)
        assert now[: len(before)] == before, name
        assert all(default is not inspect.Parameter.empty for *_, default in now[len(before) :])


def use(value):
    if isinstance(value, modsimd.Poly):
        return (value * value + 1).coefficients.tolist()
    return value.forward(range(1, value.length + 1)).tolist()


@pytest.mark.parametrize("protocol", range(6))
def test_released_pickles(protocol):
    values = pickle.loads((SAMPLES / f"release-0.1.0-protocol-{protocol}.pickle").read_bytes())
    assert [(repr(value), use(value)) for value in values] == PICKLED


def test_the_version_is_that_of_the_crates():
    manifest = (ROOT / "Cargo.toml").read_text(encoding="utf-8")
    (crates,) = re.findall(r'^version = "(.*)"', manifest, re.MULTILINE)
    assert modsimd.__version__ == version("modsimd") == crates
