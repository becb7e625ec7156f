"""One practice problem, and the short link that always brings it back."""

import hashlib
import json
import re
import secrets
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ...generator.asking import Question
from ...generator.record import Variant
from ...generator.variants import draw_variant
from ...grader.predictions import predictions
from ...solvers.errors import InputError, UnsuitedError
from ...solvers.hand.calculation import calculate
from ...solvers.working import Text, Working
from ...templates.question import solution_working
from .topics import METHODS, Topic, Topics, UnknownTopicError

_LETTERS = "23456789abcdefghjkmnpqrstuvwxyz"  # none that is mistaken for another
_LINK = re.compile(r"(\w{2,5})-([a-z0-9]{6})-([0-9a-f]{6})", re.ASCII)
_IN_ANY_PROBLEM = ("", "sign", "unit-scale")
_DRAWS_FOR_A_MISTAKE = 40
_SAMPLE = 80  # draws, among which a repeat is likely if there are fewer than some thousands of variants


class StaleLinkError(InputError):
    def __init__(self, topic: Topic) -> None:
        super().__init__(
            "This link was mistyped, or was made by a version of Sidesway or of the assignment that draws its problems "
            "differently. The problem that it stood for cannot be shown."
        )
        self.topic = topic


class Stage(NamedTuple):
    """A step of the method, and the values that a student finds in it."""

    title: str
    purpose: Text
    names: tuple[str, ...]


@dataclass(frozen=True)
class Exercise:
    topic: Topic
    seed: str
    variant: Variant

    @staticmethod
    def drawn(topic: Topic, seed: str = "") -> "Exercise":
        seed = seed or "".join(secrets.choice(_LETTERS) for _ in range(6))
        return Exercise(topic, seed, draw_variant(topic.assignment, topic.number, f"practice {seed}", "practice"))

    @staticmethod
    def linked(topics: Topics, link: str) -> "Exercise":
        parts = _LINK.fullmatch(link.strip().lower())
        if parts is None:
            raise UnknownTopicError
        exercise = Exercise.drawn(topics[parts[1]], parts[2])
        if exercise.link != parts[0]:
            raise StaleLinkError(exercise.topic)
        return exercise

    @cached_property
    def fingerprint(self) -> str:
        """Of the question alone, so that it tells nothing of the answers."""
        question = [self.variant.structure, list(self.variant.answers), self.variant.short]
        return hashlib.sha256(json.dumps(question, sort_keys=True).encode()).hexdigest()

    @property
    def link(self) -> str:
        return f"{self.topic.code}-{self.seed}-{self.fingerprint[:6]}"

    @cached_property
    def working(self) -> Working:
        return solution_working(self.variant)

    @cached_property
    def methods(self) -> list[str]:
        """Those that suit the structure. A short question has its own working."""
        return [] if self.variant.family == "short" else [method for method in METHODS if self._suits(method)]

    def _suits(self, method: str) -> bool:
        try:
            calculate(self.variant.model, method)
        except UnsuitedError:
            return False
        return True

    @cached_property
    def guided(self) -> tuple[Variant, tuple[Stage, ...]]:
        """The same problem with the method's steps asked too, and the stages in which they are found."""
        question = Question(self.variant.model, self.variant.method)
        waiting = dict.fromkeys([*question.meant_by("steps"), *self.variant.answers])
        stages = []
        for section in self.working.sections:
            if names := tuple(name for name in dict.fromkeys(section.steps) if name in waiting):
                stages.append(Stage(section.title, section.purpose, names))
                waiting = {name: None for name in waiting if name not in names}
        if waiting:
            stages.append(Stage("The remaining answers", "These follow from what you have found.", tuple(waiting)))
        answers = {name: question.answer(name, marks=1) for stage in stages for name in stage.names}
        return replace(self.variant, answers=answers, briefed=True), tuple(stages)

    def would_show(self, mistake: str) -> bool:
        """Whether making this mistake would put more than one answer outside the tolerance."""
        if mistake in _IN_ANY_PROBLEM:
            return True
        accepts, answers = self.topic.assignment.tolerance.accepts, self.variant.answers
        return any(
            sum(not accepts(answers[name], float(answers[name].value), value) for name, value in slip.values.items())
            > 1
            for slip in predictions(self.variant)
            if slip.mistake == mistake
        )


def showing(topic: Topic, mistake: str = "") -> Exercise | None:
    """A new problem, on which the mistake would show if one is named."""
    exercises = (Exercise.drawn(topic) for _ in range(_DRAWS_FOR_A_MISTAKE))
    return next((exercise for exercise in exercises if exercise.would_show(mistake)), None)


def repetition_warnings(topics: Topics) -> list[str]:
    """For each of the instructor's problems that has so few variants that practice would repeat the assessed ones."""
    warnings = []
    for topic in topics.of_course:
        distinct = len({Exercise.drawn(topic, f"sample {index}").fingerprint for index in range(_SAMPLE)})
        if distinct < _SAMPLE - 1:
            warnings.append(
                f"problem {topic.number} gave only {distinct} different variants in {_SAMPLE} draws, so practice may "
                "repeat the assessed ones. Widen its options or parameters."
            )
    return warnings
