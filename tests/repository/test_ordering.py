from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from repository.ordering import order_keys


@given(st.lists(st.none() | st.integers(-5000, 5000), max_size=40))
def test_keys_always_rise(held):
    keys = order_keys(held)
    assert len(keys) == len(held)
    assert all(earlier < later for earlier, later in pairwise(keys))


def test_moving_one_sibling_changes_one_key():
    assert order_keys([4096, 1024, 2048, None, 3072])[1:] == [1024, 2048, 2560, 3072]


def test_siblings_are_renumbered_when_there_is_no_room():
    assert order_keys([5, None, 6]) == [1024, 2048, 3072]
