"""Two-mark questions on a sketched structure, in numbers or in symbols."""

from .questions import TOPICS, draw_short, short_answers, short_question, short_working

__all__ = ["TOPICS", "draw_short", "short_answers", "short_question", "short_working"]
