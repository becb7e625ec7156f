import os
from itertools import count, islice

import pytest

from sidesway.generator import parallel
from sidesway.generator.parallel import mapped


@pytest.fixture
def eager(monkeypatch):
    monkeypatch.setattr(parallel, "SHORT_JOB", 0)


@pytest.mark.parametrize("size", [0, 1, 2, 101, 102, 1234])
def test_results_come_in_order(eager, size):
    assert list(mapped(str, range(size), 2)) == [str(number) for number in range(size)]


def test_items_are_taken_as_they_are_needed(eager):
    numbers = count()
    assert list(islice(mapped(abs, numbers, 2), 500)) == list(range(500))
    assert next(numbers) < 2000


@pytest.mark.skipif(not os.path.exists("/proc/self"), reason="needs /proc to tell processes apart")
def test_only_long_work_leaves_this_process(monkeypatch):
    monkeypatch.setattr(parallel, "SHORT_JOB", 1e9)
    assert set(mapped(os.readlink, ["/proc/self"] * 1000, 2)) == {str(os.getpid())}
    monkeypatch.setattr(parallel, "SHORT_JOB", 0)
    assert len(set(mapped(os.readlink, ["/proc/self"] * 1000, 2))) > 1
    assert set(mapped(os.readlink, ["/proc/self"] * 1000, 1)) == {str(os.getpid())}


def test_a_workers_error_is_raised_here(eager):
    with pytest.raises(ValueError, match="oops"):
        list(mapped(int, ["1"] * 900 + ["oops"], 2))
