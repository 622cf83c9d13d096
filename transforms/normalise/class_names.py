"""One name for each rate class within a document, however its tables spell it."""

import re
from collections.abc import Iterable

from ...model.rate_classes import class_key, folded, known_class

_SIZES = re.compile(r"\d[\d,]*")
_QUALIFIERS = re.compile(
    r"interval|time of use|\btou\b|urban|suburban|seasonal|co-?generation|competitive|\br\d\b", re.I
)


def _sizes(name: str) -> list[str]:
    return [size.replace(",", "") for size in _SIZES.findall(name)]


def _qualifiers(name: str) -> set[str]:
    return {word.lower() for word in _QUALIFIERS.findall(name)}


class ClassNames:
    """The classes of a document's tariffs, against which the names in its other tables are resolved."""

    def __init__(self, tariff_names: Iterable[str]) -> None:
        self._names: dict[str, str] = {}
        for name in tariff_names:
            self._names.setdefault(folded(name), name)
        self._resolved: dict[str, str] = {}

    def resolve(self, name: str) -> str:
        """The tariff's name for a class. A name that fits none of them, or several, stays a class of its own."""
        if name not in self._resolved:
            self._resolved[name] = self._names.get(folded(name)) or self._sole_fit(name) or name
        return self._resolved[name]

    def _sole_fit(self, name: str) -> str | None:
        key, short = class_key(name), folded(name)
        alike = [known for known in self._names.values() if class_key(known) == key]
        clipped = [known for known in alike if folded(known).startswith(short)]
        if len(clipped) == 1:
            return clipped[0]
        if known_class(name) is None or key == "other":
            return None
        alike = [known for known in alike if _qualifiers(known) == _qualifiers(name)]
        sizes = _sizes(name)
        if sizes:  # "> 50 kW" fits "50 to 4,999 kW", and "50 to 999 kW" does not
            alike = [known for known in alike if not _sizes(known) or _sizes(known)[: len(sizes)] == sizes]
        return alike[0] if len(alike) == 1 else None
