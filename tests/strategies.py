"""Arbitrary input for property-based tests."""

from hypothesis import strategies as st

_LEAVES = st.none() | st.booleans() | st.integers() | st.floats() | st.text(st.characters(), max_size=8)
_KEYS = st.sampled_from(["law", "family", "mean", "level", "name", "power"]) | st.text(max_size=5)
JSON_VALUES = st.recursive(
    _LEAVES, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(_KEYS, inner, max_size=3), max_leaves=6
)
