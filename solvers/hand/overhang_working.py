"""The working for overhangs."""

from collections.abc import Iterator

from ..arithmetic import Number, cleaned
from ..notation import number_text, prose
from ..units import FORCE, MOMENT
from ..working import Block, Paragraph, Section
from .formula import bare, term, times
from .overhangs import Hanging, Overhang
from .page import Page, section

_FORCE_WAYS = (("to the right", "to the left"), ("upwards", "downwards"))  # by axis: positive, and negative


def overhangs_section(page: Page, hanging: Hanging) -> Section:
    blocks = [block for overhang in hanging.overhangs for block in _lines(page, hanging, overhang)]
    if blocks:
        words = "$W$ is a load, or the resultant of a spread load, and $x$ is its lever arm about the support."
        blocks.insert(0, Paragraph(prose(words)))
    purpose = "An overhang is determinate, so it becomes a force and a moment on the joint that carries it."
    tips = [f"M_{page.structure.pair(tip, root)}" for _, root, tip in hanging.overhangs]
    return section("Overhangs", purpose, blocks, tips)


def _lines(page: Page, hanging: Hanging, overhang: Overhang) -> Iterator[Block]:
    structure, (member, root, tip) = page.structure, overhang
    outer, inner = f"M_{structure.pair(tip, root)}", f"M_{structure.pair(root, tip)}"
    terms = [bare(page.known("C", couple), -1) for couple in hanging.span_couples(overhang)]
    if page.values[outer]:
        yield page.line(outer, [], MOMENT, note=f"balances the moments on {tip}")
        terms.append(bare(page.step(outer), -1))
    pushes = list(hanging.pushes(overhang))
    for size, line, reach in pushes:
        if arm := hanging.arm(overhang, line, reach):
            terms.append(term(times, page.known("W", size), page.known("x", abs(arm)), sign=-1 if arm > 0 else 1))
    yield page.line(inner, terms, MOMENT)
    force = [cleaned([size * line[axis] for size, line, _ in pushes]) for axis in (0, 1)]
    handed = [_in_words(part, page.unit(FORCE), *ways) for part, ways in zip(force, _FORCE_WAYS, strict=True) if part]
    if moment := structure.sense * page.values[inner]:
        handed.append(_in_words(moment, page.unit(MOMENT), "clockwise", "anticlockwise"))
    if handed:
        yield Paragraph(f"So {member.name} puts on {root}: {'; '.join(handed)}.")


def _in_words(value: Number, unit: str, positive: str, negative: str) -> str:
    return " ".join(filter(None, (number_text(abs(value)), unit, negative if value < 0 else positive)))
