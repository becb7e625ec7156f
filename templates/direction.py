"""Which parts of a line read from right to left, by Unicode's bidirectional rules without explicit embeddings."""

import unicodedata

LEFT_TO_RIGHT, RIGHT_TO_LEFT, INSIDE_RIGHT_TO_LEFT = 0, 1, 2  # levels: the last is for numbers and Latin words there
_DIRECTIONS = {"L": "L", "R": "R", "AL": "R", "EN": "digit", "AN": "digit"}


def levels(text: str) -> list[int]:
    """One for each character."""
    kinds = [_DIRECTIONS.get(unicodedata.bidirectional(character), "") for character in text]
    base = last = "R" if next(filter(None, kinds), "") == "R" else "L"  # an id before a name stays on the left
    sides = []  # the direction that each character lends to its neighbours: a digit's is that of the words before it
    for kind in kinds:
        last = kind if kind in ("L", "R") else last
        sides.append(last if kind else "")
    found: list[int] = []
    for index, character in enumerate(text):
        before = next(filter(None, reversed(sides[: index + 1])), base)
        after = next(filter(None, sides[index:]), base)
        side = before if before == after else base
        inside_number = character in ".,:/-" and kinds[index - 1 : index + 2 : 2] == ["digit", "digit"]
        if index and unicodedata.bidirectional(character) in ("NSM", "BN"):
            found.append(found[-1])
        elif side == "R":
            found.append(INSIDE_RIGHT_TO_LEFT if kinds[index] == "digit" or inside_number else RIGHT_TO_LEFT)
        else:
            found.append(INSIDE_RIGHT_TO_LEFT if base == "R" else LEFT_TO_RIGHT)
    return found
