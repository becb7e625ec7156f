import json
from dataclasses import replace
from itertools import permutations

import pytest

from sidesway.generator.assignment import Assignment
from sidesway.generator.dealing import Dealer
from sidesway.generator.draws import Draws
from sidesway.generator.fairness import SAME, TOO_CLOSE, Register
from sidesway.generator.record import Answer
from support.variants import assignment_of, copied_share, drawn, layout_of

(BEAM,) = drawn("beam")


def with_key(student, *values, scale=None):
    """Another question, with these answers."""
    scale = scale or max(map(abs, values))
    answers = {f"M_{n}": Answer(f"M_{n}", "", "moment", "kN·m", value, scale, 1) for n, value in enumerate(values)}
    return replace(BEAM, structure={**BEAM.structure, "student": student}, answers=answers)


def register_of(*variants):
    register = Register(assignment_of("beam"))
    for variant in variants:
        register.add(variant)
    return register


def dealt(assignment, count):
    dealer = Dealer(assignment)
    return [variant for (variant,) in dealer.deal(map(str, range(count)))], dealer.statement()


def test_half_may_be_shared_but_no_more():
    register = register_of(with_key(1, 10, 20, 30, 40))
    assert register.clash(with_key(1, 10, 20, 30, 40)) == SAME
    assert register.clash(with_key(2, 10, 20, 33, 44)) == ""
    assert register.clash(with_key(2, 10, 20, 30.2, 44)) == TOO_CLOSE


def test_copying_is_guarded_against_both_ways():
    short, long = with_key(1, 10, 20, 30), with_key(2, 10, 20, 3, 4, 5, 6)
    assert register_of(short).clash(long) == register_of(long).clash(short) == TOO_CLOSE
    coarse, fine = with_key(1, 10, 20, 30, scale=1000), with_key(2, 11, 21, 31)
    assert register_of(coarse).clash(fine) == register_of(fine).clash(coarse) == TOO_CLOSE


def test_one_heavy_answer_can_be_more_than_half():
    heavy = with_key(1, 10, 20, 30)
    heavy = replace(heavy, answers={**heavy.answers, "M_0": replace(heavy.answers["M_0"], marks=8)})
    assert register_of(heavy).clash(with_key(2, 10, 50, 60)) == TOO_CLOSE


def test_counts_and_factors_are_exempt():
    shared = {name: Answer(name, "", kind, "", 2, 2, 5) for name, kind in (("Ds", "count"), ("DF_BA", "factor"))}
    one, other = (replace(v, answers={**shared, **v.answers}) for v in (with_key(1, 10), with_key(2, 50)))
    assert register_of(one).clash(other) == ""


def test_shared_coefficients_may_not_bring_a_copy_over_half():
    shared = {"K_1_1": Answer("K_1_1", "", "K", "EI/m", 2, 2, 1)}
    one, apart, near = (
        replace(v, answers={**shared, **v.answers})
        for v in (with_key(1, 10, 20), with_key(2, 5, 6), with_key(3, 10, 6))
    )
    assert (register_of(one).clash(apart), register_of(one).clash(near)) == ("", TOO_CLOSE)


def test_the_index_finds_what_comparing_every_pair_does():
    draws, register, kept = Draws("pairs"), register_of(), []
    for student in range(120):
        values = [draws.steps(-3, 3, 1) + draws.steps(0, 0.03, 0.007) for _ in range(draws.integer(3, 7))]
        variant = with_key(student, *values, scale=draws.choice([3, 10]))
        worst = max((max(copied_share(variant, other), copied_share(other, variant)) for other in kept), default=0)
        assert bool(register.clash(variant)) == (worst > 0.5)
        register.add(variant)
        kept.append(variant)
    for repeat in kept[:5]:
        register.add(repeat)
    shares = [copied_share(one, other) for one, other in permutations(kept + kept[:5], 2)]
    figures = register.figures(1)
    assert figures["mean_copied"] == pytest.approx(sum(shares) / len(shares), abs=1e-6)
    assert 10 < figures["too_close"] < 110 and (figures["variants"], figures["distinct"]) == (125, 120)


@pytest.mark.parametrize(
    ("family", "method", "level"), [("beam", "direct-stiffness", "easy"), ("truss", "stiffness", "hard")]
)
def test_a_class_of_200_where_variety_is_hardest_to_get(family, method, level):
    variants, statement = dealt(assignment_of(family, method=method, level=level, settlement=True), 200)
    shares = [copied_share(one, other) for one, other in permutations(variants, 2)]
    assert max(shares) <= 0.5 and sum(shares) / len(shares) < 0.03
    assert len({json.dumps(variant.structure) for variant in variants}) == 200
    assert len(set(map(layout_of, variants))) >= 30
    assert statement["warnings"] == [] and "No two students have the same problem." in statement["checks"]


def test_narrow_options_still_make_a_class_and_say_what_to_widen():
    narrow = {"loads": "udl", "rigidities": 1, "settlement": False, "ranges": {"span": 6, "udl": [10, 14]}}
    variants, statement = dealt(assignment_of("beam", level="easy", method="direct-stiffness", **narrow), 9)
    (warning,) = statement["warnings"]
    assert len(variants) == 9 and "too few variants" in warning
    assert warning.endswith("Widen or remove loads, rigidities, ranges.span and ranges.udl.")
    assert not any("same problem" in check or "at most half" in check for check in statement["checks"])


def test_a_fixed_file_is_set_with_warnings():
    own = {**BEAM.structure, "loads": [*BEAM.structure["loads"], {"node": "A", "fy": -0.001}]}
    _, statement = dealt(Assignment.from_dict({"problems": [{"file": "one.toml", "own": own}]}), 3)
    assert "Add [parameters] in one.toml" in statement["warnings"][0]
    assert f"ignoring load {len(own['loads'])} hardly changes" in statement["warnings"][1]
