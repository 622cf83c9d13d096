"""Match labels and headings to their spellings. All loose matching of words is done here.

Spellings are data, in `spellings/` and in a user's own files. docs/reading.md gives their notation.
"""

import re
import tomllib
from collections import defaultdict
from collections.abc import Callable, Iterator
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
_SPECIAL = {"...": r"(?:\S+ )*?", "#": r"\d\S* "}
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
    needs: set[str]
    """A text that it matches has one of these words. Empty if that cannot be said."""
    unless: list[str]


class _Index:
    """Most texts match nothing, and are not tried against a spelling that needs a word which they lack."""

    def __init__(self, spellings: list[_Spelling]) -> None:
        self._spellings, self._by_word = spellings, defaultdict[str, list[int]](list)
        for at, spelling in enumerate(spellings):
            for word in spelling.needs or ("",):
                self._by_word[word].append(at)

    def may_match(self, read: str) -> list[_Spelling]:
        """In their order. Each word of `read` ends in a space, so it splits into an empty one too."""
        places = {at for word in self._by_word.keys() & read.split(" ") for at in self._by_word[word]}
        return [self._spellings[at] for at in sorted(places)]


class _Spellings:
    def __init__(self, files: Files) -> None:
        self.files = files
        self._sections = [*(_own(*file) for file in files), _built_in()] if files else []
        self.read = lru_cache(maxsize=32768)(self._read)
        self.find = lru_cache(maxsize=131072)(self._find)
        self.sequence = lru_cache(maxsize=16384)(self._sequence)
        self._index = cache(self._make_index)

    @cached_property
    def lexicon(self) -> Lexicon:
        lists = (each for file in self._sections or [_built_in()] for keys in file.values() for each in keys.values())
        spellings = (part for spellings in lists for spelling in spellings for part in spelling.split(_EXCEPT))
        return Lexicon(phrase for spelling in spellings for phrase in _phrases(spelling))

    def _read(self, text: str) -> tuple[list[Word], str]:
        words = self.lexicon.read(text[:_LONGEST_TEXT])
        return words, "".join([f"{stem(word.text)} " for word in words])

    def _make_index(self, section: str, anywhere: bool) -> _Index:
        """`anywhere` drops each spelling's edges and gaps, for a text that holds other labels too."""
        files = self._sections or [_built_in()]
        listed = [(key, each) for file in files for key, spelled in file.get(section, {}).items() for each in spelled]
        spellings = []
        for key, spelling in listed:
            wanted, *unwanted = spelling.split(_EXCEPT)
            wanted = wanted.strip("^").replace("...", "") if anywhere else wanted
            spellings.append(_Spelling(key, *self._pattern(wanted), [self._pattern(each)[0] for each in unwanted]))
        return _Index(spellings)

    def _pattern(self, spelling: str) -> tuple[str, set[str]]:
        """With the words that it needs."""
        pattern, needs = "^" if spelling.startswith("^") else _WORD_START, set()
        for part in _NOTATION.split(spelling):
            if part in _SPECIAL:
                pattern += _SPECIAL[part]
                continue
            choices = [[stem(word.text) for word in self.lexicon.read(choice)] for choice in _choices(part)]
            phrases = ("".join(f"{re.escape(word)} " for word in words) for words in choices)
            pattern += f"(?:{'|'.join(phrases)})"
            needs = needs or ({max(words, key=len) for words in choices} if all(choices) else set())
        return pattern + "$" * spelling.endswith("^"), needs

    def _find(self, section: str, text: str) -> Found | None:
        words, read = self.read(text)
        for spelling in self._index(section, False).may_match(read):
            found = _regex(spelling.pattern).search(read)
            if found and not any(_regex(each).search(read) for each in spelling.unless):
                return _placed(spelling.key, found, words)
        return None

    def _sequence(self, section: str, text: str) -> tuple[Found, ...]:
        words, read = self.read(text)
        spellings = self._index(section, True).may_match(read)
        every = [_placed(each.key, found, words) for each in spellings for found in _regex(each.pattern).finditer(read)]
        chosen: list[Found] = []
        for found in sorted(every, key=lambda found: (found.start, -found.end)):
            if not chosen or found.start >= chosen[-1].end:
                chosen.append(found)
        return tuple(chosen)


@cache
def _regex(pattern: str) -> re.Pattern[str]:
    """Compiled when first used, which most spellings never are."""
    return re.compile(pattern)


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
