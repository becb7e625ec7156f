"""What a tutor would write beside wrong numbers."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from ..solvers.errors import listed
from ..solvers.mistakes.catalogue import CATALOGUE
from ..solvers.notation import number_text
from .diagnosis import Fit
from .follow_through import Chain
from .work import Work

WRONG_SIGN = "Right but for its sign."


@dataclass(frozen=True)
class Findings:
    work: Work
    chain: Chain
    fit: Fit | None
    lone: Mapping[str, str]  # slips that rest on one value, by quantity

    @cached_property
    def first_wrong(self) -> str:
        return next(quantity for quantity in self.chain.order if quantity in self.work.wrong)

    def mistake(self, quantity: str) -> str:
        if self.fit and quantity in self.fit.explained:
            return self.fit.prediction.mistake
        return self.lone.get(quantity, "")

    def hint(self, quantity: str) -> str:
        """A line that gives away no right value."""
        mistake = self.mistake(quantity)
        if quantity in self.lone:
            return joined(self._step(quantity), self._lone(quantity))
        return joined(self._step(quantity), mistake and f"{CATALOGUE[mistake].name}.")

    def feedback(self, quantity: str) -> str:
        """In full, so that a row of marks.csv can be read by itself."""
        origin = f"These first go wrong at {self.first_wrong}." if self.chain.earns(quantity) else ""
        if self.fit and quantity in self.fit.explained:
            return joined(self._step(quantity), origin, self.fit.prediction.explanation.message())
        if quantity in self.lone:
            return joined(self._step(quantity), origin, self._lone(quantity), CATALOGUE[self.lone[quantity]].advice)
        if self.chain.astray([quantity]):
            value = f"{number_text(self.chain.led_to[quantity], 4)} {self.work.answer(quantity).unit}".strip()
            return f"Your own earlier answers lead to {value}."
        return joined(self._step(quantity), origin)

    def diagnosis(self, withhold: bool) -> str:
        sentences = [self.fit.prediction.explanation.message(withhold)] if self.fit else []
        for mistake, words in (("sign", "right but for the sign"), ("unit-scale", "out by a change of unit")):
            if names := [quantity for quantity, slip in self.lone.items() if slip == mistake]:
                verb = "are" if len(names) > 1 else "is"
                sentences += [f"{listed(names, most=5)} {verb} {words}.", CATALOGUE[mistake].advice]
        if following := sum(map(self.chain.earns, self.work.wrong)):
            later = "one later answer follows" if following == 1 else f"{following} later answers follow"
            sentences.append(f"The first wrong step is {self.first_wrong}; {later} rightly from your own values.")
        elif not sentences and len(self.work.given) > 1:
            sentences.append(f"The first wrong step is {self.first_wrong}: check your working from there.")
        return " ".join(sentences)

    def _step(self, quantity: str) -> str:
        """Where this answer stands in the student's own working."""
        if quantity in self.chain.repeats:
            return f"Repeats your {self.chain.repeats[quantity]}."
        if quantity in self.chain.unfounded:
            return "Rests on an answer left blank or zero."
        if quantity in self.chain.consistent:
            return "Follows through from your values."
        if quantity == self.first_wrong and len(self.work.wrong) > 1:
            return "The first wrong step."
        if quantity in self.chain.led_to and not self.mistake(quantity):
            return "Does not follow from your earlier answers."
        return ""

    def _lone(self, quantity: str) -> str:
        if self.lone[quantity] == "unit-scale":
            unit = self.work.answer(quantity).unit
            return f"Out by a change of unit: it is asked in {unit}." if unit else "Out by a power of ten."
        return "Tension and compression are swapped." if quantity.startswith("N_") else WRONG_SIGN


def joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))
