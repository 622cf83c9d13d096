"""Match labels and headings to their spellings. All loose matching of words is done here.

Spellings are data, in `spellings/` and in a user's own files. docs/reading.md gives their notation.
"""

import re
import tomllib
from collections.abc import Callable, Iterable, Iterator
from difflib import get_close_matches
from functools import cache, cached_property, lru_cache
from itertools import pairwise, product
from pathlib import Path
from typing import Any, NamedTuple, ParamSpec, TypeVar, cast

from .errors import RatecheckError
from .lexicon import Lexicon, Word, stem, words_in
from .own_files import Files

Sections = dict[str, dict[str, list[str]]]

_BUILT_IN = Path(__file__).parent / "spellings"
_NOTATION = re.compile(r"(\([^()]*\|[^()]*\)|\.\.\.|#)")  # (opening|closing) | ... | #
_EXCEPT = " but not "
_WORD_START = "(?<![^ ])"
_LONGEST_TEXT = 5000
_MOST_REMEMBERED = 8192
_remembered: list[Any] = []

P = ParamSpec("P")
T = TypeVar("T")


class Found(NamedTuple):
    key: str
    start: int
    end: int
    """Where its spelling stands in the text."""


def remembered(function: Callable[P, T]) -> Callable[P, T]:
    """For a function of some words and the spellings alone. A filing asks about the same labels again and again."""
    _remembered.append(cached := lru_cache(maxsize=_MOST_REMEMBERED)(function))
    return cast(Callable[P, T], cached)


@cache
def _keys_in(section: str) -> Callable[[str], str | None]:
    return remembered(lambda text: found.key if (found := _active.find(section, text)) else None)


class Vocabulary:
    """One section of the spellings. Where several of its keys match a label, the first decides."""

    def __init__(self, section: str) -> None:
        self.section, self.key = section, _keys_in(section)

    def find(self, text: str) -> Found | None:
        return _active.find(self.section, text)

    def sequence(self, text: str) -> tuple[Found, ...]:
        """Every spelling in a text that runs several labels together, left to right."""
        return _active.sequence(self.section, text)

    def keys(self) -> tuple[str, ...]:
        return tuple(_built_in()[self.section])


def respelled(label: str, surely: bool = False) -> str:
    """A label with its damaged words put right: those that a neighbour bears out, or `surely` all that can be."""
    label = _spaced(label)
    for word in reversed(_active.read(label)[0]):
        printed = label[word.start : word.end]
        inflected = word.text.startswith(printed.lower()) or printed.lower().startswith(word.text)
        if word.mended and (word.borne_out or surely) and not inflected and "-" not in printed and len(word.text) > 2:
            capital = printed[0].isupper() or not word.text.startswith(printed[:2])
            right = word.text.upper() if printed.isupper() else word.text.capitalize() if capital else word.text
            label = label[: word.start] + right + label[word.end :]
    return label


def _spaced(label: str) -> str:
    """With the spaces that it has lost. A word or two that touch may be a name, as microFIT is."""
    pairs = pairwise(_active.read(label)[0])
    cuts = [word.start for last, word in pairs if last.end == word.start and label[word.start - 1].isalpha()]
    cuts = [cut for cut in cuts if label[cut].isalnum()]
    edges = pairwise((0, *cuts, len(label)))
    return " ".join(label[start:end] for start, end in edges) if len(cuts) > max(1, label.count(" ")) else label


def plain(label: str) -> str:
    """What two printings of one label have in common."""
    return _active.read(label)[1]


def ligature_repairs(text: str) -> dict[str, str]:
    return _active.lexicon.ligature_repairs(text)


def use(files: Files) -> None:
    """Put a user's own spellings in force in this process. They come before the built-in ones."""
    global _active
    if files != _active.files:
        _active = _Spellings(files)
        for function in _remembered:
            function.cache_clear()


class _Spelling(NamedTuple):
    key: str
    pattern: str
    anywhere: str
    """Without its edges, for a text that holds other labels too."""
    unless: list[str]


class _Spellings:
    def __init__(self, files: Files) -> None:
        self.files = files
        self._sections = [*(_own(*file) for file in files), _built_in()] if files else []
        self.read = lru_cache(maxsize=32768)(self._read)
        self.find = lru_cache(maxsize=131072)(self._find)
        self.sequence = lru_cache(maxsize=16384)(self._sequence)
        self._compiled, self._anywhere = cache(self._compile), cache(self._compile_anywhere)

    @cached_property
    def lexicon(self) -> Lexicon:
        lists = (each for file in self._sections or [_built_in()] for keys in file.values() for each in keys.values())
        spellings = (part for spellings in lists for spelling in spellings for part in spelling.split(_EXCEPT))
        return Lexicon(phrase for spelling in spellings for phrase in _phrases(spelling))

    def _read(self, text: str) -> tuple[list[Word], str]:
        words = self.lexicon.read(text[:_LONGEST_TEXT])
        return words, "".join([f"{stem(word.text)} " for word in words])

    def _compile(self, section: str) -> tuple[re.Pattern[str], list[_Spelling]]:
        """Most texts match nothing, which one pattern of all the spellings says at once."""
        files = self._sections or [_built_in()]
        listed = [(key, each) for file in files for key, spelled in file.get(section, {}).items() for each in spelled]
        spellings = []
        for key, spelling in listed:
            wanted, *unwanted = spelling.split(_EXCEPT)
            patterns = (self._pattern(wanted), self._pattern(wanted.strip("^").replace("...", "")))
            spellings.append(_Spelling(key, *patterns, [self._pattern(each) for each in unwanted]))
        return _any_of(each.pattern for each in spellings), spellings

    def _compile_anywhere(self, section: str) -> re.Pattern[str]:
        return _any_of(each.anywhere for each in self._compiled(section)[1])

    def _pattern(self, spelling: str) -> str:
        def literal(words: str) -> str:
            return "".join(f"{re.escape(stem(word.text))} " for word in self.lexicon.read(words))

        special = {"...": r"(?:\S+ )*?", "#": r"\d\S* "}
        parts = (
            special.get(part) or f"(?:{'|'.join(map(literal, _choices(part)))})" for part in _NOTATION.split(spelling)
        )
        start, end = "^" if spelling.startswith("^") else _WORD_START, "$" if spelling.endswith("^") else ""
        return start + "".join(parts) + end

    def _find(self, section: str, text: str) -> Found | None:
        (words, read), (any_of, spellings) = self.read(text), self._compiled(section)
        for spelling in spellings if any_of.search(read) else ():
            found = _regex(spelling.pattern).search(read)
            if found and not any(_regex(each).search(read) for each in spelling.unless):
                return _placed(spelling.key, found, words)
        return None

    def _sequence(self, section: str, text: str) -> tuple[Found, ...]:
        words, read = self.read(text)
        spellings = self._compiled(section)[1] if self._anywhere(section).search(read) else []
        every = [
            _placed(each.key, found, words) for each in spellings for found in _regex(each.anywhere).finditer(read)
        ]
        chosen: list[Found] = []
        for found in sorted(every, key=lambda found: (found.start, -found.end)):
            if not chosen or found.start >= chosen[-1].end:
                chosen.append(found)
        return tuple(chosen)


@cache
def _regex(pattern: str) -> re.Pattern[str]:
    """Compiled when first used, which most spellings never are."""
    return re.compile(pattern)


def _any_of(patterns: Iterable[str]) -> re.Pattern[str]:
    """Each matches only where a word starts, so the rest of the text is not tried for each in turn."""
    return re.compile(f"{_WORD_START}(?:{'|'.join(each.removeprefix(_WORD_START) for each in patterns)})")


def _placed(key: str, found: re.Match[str], words: list[Word]) -> Found:
    first, last = (found.string.count(" ", 0, edge) for edge in found.span())
    return Found(key, words[first].start, words[last - 1].end)


def _choices(part: str) -> list[str]:
    return part[1:-1].split("|") if _NOTATION.fullmatch(part) else [part]


def _phrases(spelling: str) -> Iterator[list[str]]:
    for parts in product(*(["0"] if part in ("...", "#") else _choices(part) for part in _NOTATION.split(spelling))):
        yield [word.text for word in words_in(" ".join(parts))]


def _flat(tables: dict[str, Any], prefix: str = "") -> Sections:
    sections: Sections = {}
    for name, value in tables.items():
        if isinstance(value, dict):
            sections |= _flat(value, f"{prefix}.{name}".lstrip("."))
        else:
            sections.setdefault(prefix, {})[name] = value
    return sections


@cache
def _built_in() -> Sections:
    files = sorted(_BUILT_IN.glob("*.toml"))
    return {name: keys for file in files for name, keys in _flat(tomllib.loads(file.read_text("utf-8"))).items()}


def _own(path: str, content: bytes) -> Sections:
    try:
        sections = _flat(tomllib.loads(content.decode("utf-8-sig")))
    except ValueError as error:
        raise RatecheckError(f"{path} is not valid TOML in UTF-8: {error}") from error
    for section, keys in sections.items():
        _require(section, list(_built_in()), f"{path}: [{section}] is not a section of the spellings")
        for key, spellings in keys.items():
            _require(key, list(_built_in()[section]), f"{path}: [{section}] has no key `{key}`")
            if not isinstance(spellings, list) or not all(isinstance(each, str) for each in spellings):
                raise RatecheckError(f"{path}: `{key}` must be a list of spellings in quotes")
            for spelling in spellings:
                if not all(set(words) - {"0"} for part in spelling.split(_EXCEPT) for words in _phrases(part)):
                    raise RatecheckError(f'{path}: "{spelling}", under `{key}`, would match without any word')
    return sections


def _require(name: str, known: list[str], complaint: str) -> None:
    if name not in known:
        near = get_close_matches(name, known, n=1)
        raise RatecheckError(f"{complaint}. " + (f"Did you mean `{near[0]}`?" if near else f"Use {', '.join(known)}."))


_active = _Spellings(())
