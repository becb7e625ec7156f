"""Random structures are often mechanisms, so each source draws again until one is stable."""

from sidesway.solvers import InputError, Structure, verify

# Any other refusal, such as a disagreement between the solvers, is a fault that a test must see.
_UNSTABLE = ("is a mechanism", "cannot stretch, yet", "is hinged")


def first_stable(draw, parameters=None):
    """The first keys from `draw(attempt)` that can be solved."""
    for attempt in range(200):
        keys = draw(attempt)
        try:
            verify(Structure.from_dict(keys, parameters))
        except InputError as error:
            if not any(cause in str(error) for cause in _UNSTABLE):
                raise
        else:
            return keys
    raise AssertionError("no stable structure was drawn")
