import importlib

from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.internal.conjecture import providers


def drawn():
    found = []

    @settings(max_examples=300)
    @given(st.floats(0, 1000), st.integers(0, 10**6))
    def draw(number, whole):
        found.append((number, whole))

    providers.CONSTANTS_CACHE.cache.clear()
    draw()
    return found


def test_a_property_test_draws_the_same_whatever_else_has_been_imported(tmp_path, monkeypatch):
    before = drawn()
    (tmp_path / "literals.py").write_text(f"VALUES = {[n + 0.123 for n in range(500)] + list(range(7000, 7500))}")
    monkeypatch.syspath_prepend(tmp_path)
    importlib.import_module("literals")
    assert drawn() == before
