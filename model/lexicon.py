"""Read damaged words as the known words that they were: clipped, run together, split or misread.

Only words that some spelling uses can be arrived at, a known word is never taken for another, and digits and signs
are never changed.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

_TOKEN = re.compile(r"\([sS]\)|'[sS]\b|[A-Za-z][a-z]{2,}(?=[A-Z][a-z]{2})|[^\W\d_]+|\d+(?:,\d{3})*(?:\.\d+)?|[%$<>&]")
_SIGNS = {"%": "percent", "$": "dollar", "&": "and"}
_LIGATURE = re.compile("ffi|ff|fi|fl|ti|tt")
_LOST_LETTERS = r"([^\x00-\x7f]{1,2}| |)"
_MOST_CLIPPED = 4
_LEAST_ALONE = 6
"""A shorter word is too like others to be mended without a neighbour that bears it out."""


class Word(NamedTuple):
    text: str
    start: int
    end: int
    """Where it stands in the label."""
    mended: bool = False
    borne_out: bool = False
    """The mended word makes a known phrase with its neighbour."""


def words_in(text: str) -> list[Word]:
    return [
        Word(_SIGNS.get(word) or word.replace(",", ""), *each.span())
        for each in _TOKEN.finditer(text)
        if (word := each[0].lower()) not in ("(s)", "'s")
    ]


@lru_cache(maxsize=65536)
def stem(word: str) -> str:
    """A plural and its singular are one word."""
    if len(word) < 4 or not word.endswith("s") or word.endswith("ss"):
        return word
    return word[:-3] + "y" if word.endswith("ies") else word[:-2] if word.endswith(("sses", "xes")) else word[:-1]


class Lexicon:
    def __init__(self, phrases: Iterable[Sequence[str]]) -> None:
        self._words: set[str] = set()
        self._phrases: set[tuple[str, ...]] = set()
        for phrase in phrases:
            stems = [stem(word) for word in phrase]
            self._words.update(word for word in (*phrase, *stems) if word.isalpha())
            self._phrases.update(pairwise(stems), zip(stems, stems[1:], stems[2:], strict=False))
        self._choices = sorted(self._words | {f"{word}s" for word in self._words if len(word) > 3 and word[-1] != "s"})
        plurals = (each for word in self._words for each in (word, f"{word}s", f"{word}es", f"{word[:-1]}ies"))
        self._printed = {word for word in plurals if stem(word) in self._words}
        """Every way to print a known word."""
        self._knows = lru_cache(maxsize=65536)(self._is_known)
        self._near = lru_cache(maxsize=65536)(self._near_words)
        self._parts = lru_cache(maxsize=65536)(self._run_together)

    def read(self, text: str) -> list[Word]:
        words = self._joined(self._unclipped(words_in(text), text))
        read: list[Word] = []
        for at, word in enumerate(words):
            if self._knows(word.text):
                read.append(word)
            else:
                read += self._mended(word, read[-2:], words[at + 1 : at + 3])
        return read

    def _unclipped(self, words: list[Word], text: str) -> list[Word]:
        """A small letter or two before a capital, as in "e Payment", are what is left of a word."""
        if len(words) < 2 or len(words[0].text) > 2 or not text[0].islower() or not text[words[1].start].isupper():
            return words
        stub, after = words[0].text, stem(words[1].text)
        wholes = [
            word
            for word in self._choices
            if word.endswith(stub) and len(word) - len(stub) <= _MOST_CLIPPED
            if (word, after) in self._phrases or word + after in self._words
        ]
        if len(wholes) != 1:
            return words
        return [words[0]._replace(text=wholes[0], mended=True, borne_out=True), *words[1:]]

    def _is_known(self, word: str) -> bool:
        return stem(word) in self._words or not word.isalpha()

    def _joined(self, words: list[Word]) -> list[Word]:
        """As "Sub-Total" and "Ad justed" are. A cut through a letter leaves it on both sides: "Ge eneral"."""
        joined = words[:1]
        for word in words[1:]:
            last = joined[-1]
            whole = last.text + word.text
            if len(last.text) < 3 and len(word.text) > 4 and not self._knows(last.text) and not self._knows(word.text):
                whole = next((near for near, edits in self._near(whole) if edits < 2), whole)
            if whole in self._printed and word.start - last.end < 2:
                was_cut = not (self._knows(last.text) and self._knows(word.text))
                joined[-1] = Word(whole, last.start, word.end, mended=was_cut, borne_out=was_cut)
            else:
                joined.append(word)
        return joined

    def _mended(self, word: Word, before: list[Word], after: list[Word]) -> list[Word]:
        if parts := self._parts(word.text):
            starts = [word.start + sum(map(len, parts[:at])) for at in range(len(parts))]
            return [Word(part, start, start + len(part)) for part, start in zip(parts, starts, strict=True)]
        left, right = [stem(each.text) for each in before], [stem(each.text) for each in after]

        def support(near: str) -> int:
            line, at = (*left, stem(near), *right), len(left)
            spans = ((start, start + size) for size in (2, 3) for start in range(max(0, at - size + 1), at + 1))
            return sum(end <= len(line) and line[start:end] in self._phrases for start, end in spans)

        def is_possible(near: str, edits: int) -> bool:
            """Only the ends of a label lose more than a letter or two."""
            cut_end = near.startswith(word.text) and edits > 1
            return not (cut_end and after) and (len(word.text) > 2 or not before)

        nears = [(near, edits) for near, edits in self._near(word.text) if is_possible(near, edits)]
        cases = [((support(near), -edits, near.endswith(word.text) and not before), near) for near, edits in nears]
        cases.sort(reverse=True)
        if not cases or (len(cases) > 1 and cases[0][0] == cases[1][0] and stem(cases[0][1]) != stem(cases[1][1])):
            return [word]
        (borne_out, edits, clipped), near = cases[0]
        if borne_out or (clipped and len(word.text) >= _LEAST_ALONE - 1) or (edits == -1 and len(near) >= _LEAST_ALONE):
            return [Word(near, word.start, word.end, mended=True, borne_out=bool(borne_out))]
        return [word]

    def _near_words(self, word: str) -> list[tuple[str, int]]:
        """The known words that it could be a damaged printing of, each with the letters that would differ."""
        from rapidfuzz import process
        from rapidfuzz.distance import OSA

        near = {}
        for known, edits, _ in process.extract(word, self._choices, scorer=OSA.distance, score_cutoff=4, limit=None):
            misread = edits <= (2 if len(known) > 7 else 1 if len(known) > 3 else 0) and len(word) > 3
            clipped = known.endswith(word) or (len(word) > 3 and (known.startswith(word) or known.endswith(word[1:])))
            if misread or (clipped and 0 < len(known) - len(word) <= _MOST_CLIPPED):
                near[known] = int(edits)
        return sorted(near.items(), key=lambda each: each[1])

    def _run_together(self, word: str) -> tuple[str, ...]:
        """The known phrase that it is, with its spaces lost."""
        for cut in range(len(word) - 2, 0, -1) if 4 < len(word) < 60 else ():
            head, tail = word[:cut], word[cut:]
            rest = () if not self._knows(head) else (tail,) if self._knows(tail) else self._parts(tail)
            if rest and ((stem(head), stem(rest[0])) in self._phrases or min(len(head), len(rest[0])) > 3):
                return head, *rest
        return ()

    @cached_property
    def _with_ligatures(self) -> dict[str, str]:
        """For each word that print sets with joined letters, the pattern of what is left where a font loses them."""
        words = (word for word in self._choices if len(word) > 4 and _LIGATURE.search(word))
        return {word: _LIGATURE.sub(lambda pair: f"(?:{pair[0]}|{_LOST_LETTERS})", word) for word in words}

    @cached_property
    def _remains(self) -> set[str]:
        pieces = (piece for word in self._with_ligatures for piece in (_LIGATURE.sub("", word), *_LIGATURE.split(word)))
        return {piece for piece in pieces if len(piece) > 3 and not self._knows(piece)}

    def ligature_repairs(self, text: str) -> dict[str, str]:
        """Each damaged word of a document whose fonts lost their ligatures, and what it should be. Usually none."""
        printed = set(text.lower().split())
        pieces = {piece for word in printed if not word.isascii() for piece in re.split(r"[^\x00-\x7f]+", word)}
        if self._remains.isdisjoint(printed | pieces):
            return {}
        repairs, lines = {}, [(line, line.lower()) for line in set(text.split("\n"))]
        for word, pattern in self._with_ligatures.items():
            kept = max(_LIGATURE.split(word), key=len)
            likely = "\n".join([line for line, lowered in lines if kept in lowered])
            for damaged in {each[0] for each in re.finditer(rf"(?<!\w)(?=\S){pattern}(?!\w)", likely, re.I)}:
                damaged = damaged.strip()
                if not damaged.isupper() and not all(map(self._knows_whole, damaged.lower().split())):
                    repairs[damaged] = word.capitalize() if damaged[0].isupper() else word
        return repairs

    def _knows_whole(self, word: str) -> bool:
        return stem(word) in self._words and len(word) > 2
