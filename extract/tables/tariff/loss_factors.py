"""Loss factors that are listed by class, or under headings of their own."""

import re
from dataclasses import dataclass

from ....model.charges import charge_key
from ..classes import class_named

_KINDS = re.compile(
    r"((?:total|distribution|supply facilities) loss factors|(?:primary|secondary) metered customers)\b[: -]*", re.I
)


@dataclass(slots=True)
class FactorHeadings:
    """The headings in force. Each label under them takes them, so that it says whose factor it is."""

    rate_class: str | None = None
    kind: str | None = None

    def takes(self, words: str) -> bool:
        if kind := _KINDS.fullmatch(words):
            self.kind = kind[1]
        elif name := class_named(words):
            self.rate_class = name
        else:
            return False
        return True

    def label_for(self, words: str) -> str:
        if (kind := _KINDS.match(words)) and words[kind.end() : kind.end() + 1].isupper():
            self.kind, words = kind[1], words[kind.end() :]
        if class_named(words):
            self.rate_class = None
        kind = self.kind if charge_key(words) != "loss_factor" else None
        return " - ".join(filter(None, (self.rate_class, kind, words)))
