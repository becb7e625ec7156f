"""An instructor's own wording, which may quote a student's parameters."""

import re

from ..solvers.errors import located
from ..solvers.notation import number_text
from .parameters import Values, Vocabulary
from .rounding import printable

_PLACEHOLDER = re.compile(r"\{\{|\}\}|\{([^{}]*)\}")


class Wording:
    """Text with `{L1}` or `{L1 + L2}` where a value goes. A doubled brace stands for itself."""

    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        self._text = " ".join(text.split())
        inside = [match[1] for match in _PLACEHOLDER.finditer(self._text) if match[1] is not None]
        self._terms = {}
        for content in inside:
            with located(f"{{{content:.60}}}"):
                self._terms[content] = vocabulary.term(content)

    def filled(self, values: Values) -> str:
        def replacement(match: re.Match[str]) -> str:
            if match[1] is None:
                return match[0][0]
            value = self._terms[match[1]](values)
            return value if isinstance(value, str) else number_text(printable(value), 7)

        return _PLACEHOLDER.sub(replacement, self._text)
