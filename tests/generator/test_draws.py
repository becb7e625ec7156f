import hashlib
from collections import Counter

import pytest

from sidesway.generator.draws import Draws


def test_the_stream_is_a_sha256_counter():
    key = hashlib.sha256(b'["seed", "007", 1]').digest()
    block = hashlib.sha256(key + bytes(8)).digest()
    assert Draws("seed", "007", 1).integer(0, 2**64 - 1) == int.from_bytes(block[-8:])


def test_keys_that_only_look_alike_give_different_streams():
    keys = [("ab", "c"), ("a", "bc"), ("abc",), (1,), ("1",), ("01",)]
    assert len({Draws(*key).integer(0, 2**60) for key in keys}) == len(keys)


def test_steps_are_clean_decimals_and_reach_both_ends():
    draws = Draws("steps")
    assert {draws.steps(0.1, 0.4, 0.1) for _ in range(60)} == {0.1, 0.2, 0.3, 0.4}


def test_every_order_is_about_as_likely():
    draws = Draws("orders")
    counts = Counter(tuple(draws.shuffled("abc")) for _ in range(1200))
    assert len(counts) == 6 and all(150 < count < 250 for count in counts.values())


def test_an_empty_range_is_an_error():
    with pytest.raises(ValueError, match="no integer"):
        Draws().choice([])
