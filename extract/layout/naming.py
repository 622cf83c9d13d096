"""Give a table's columns their roles in one kind: by words, and where words fail, by repetition and arithmetic."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import chain, combinations, islice, permutations, product

from .body import Body
from .kinds import Kind, Role
from .relations import Names, Relation, Tally
from .table import Column

Seen = Mapping[str, set[Decimal]]
"""The sizes of the figures in each column that has been read, by `kind.role`."""

_BEAM = 6
_MOST_ALIKE = 6
"""Columns that share one role."""
_RELATION = 3
_LEAST_TO_REFUTE = 3
_ONE_FAULT = 2
"""What is gained when one failure holds. That alone may be the filer's fault, so it moves no column."""


def most_evidence(kind: Kind, columns: Sequence[Column], body: Body) -> int:
    """No naming of these columns has more. A relation is borne out only by results that are not nil."""
    spellings = {role.spelled or role.name for role in kind.roles}
    told = sum(key in spellings for key in _heading_keys(kind, columns))
    repeated = sum(len(columns) if role.many else 1 for role in kind.roles if role.repeats)
    results = (body.shaped(kind.role(relation.result).shape) for relation in kind.relations)
    return told + repeated + _RELATION * sum(any(body.figures[at] for at in own) for own in results)


def _heading_keys(kind: Kind, columns: Sequence[Column]) -> list[str | None]:
    key_of = kind.headings.key
    texts = ([column.full_heading, *column.endings] if kind.grouped else column.endings for column in columns)
    return [next(filter(None, map(key_of, own)), None) for own in texts]


@dataclass
class Naming:
    kind: Kind
    columns: Sequence[Column]
    body: Body
    seen: Seen
    names: dict[int, str] = field(default_factory=dict)
    guessed: set[int] = field(default_factory=set)
    """Columns that only their order, or the lack of any other, gave a role."""
    _hints: dict[int, set[str]] = field(default_factory=lambda: defaultdict(set))
    _alike: list[list[int]] = field(default_factory=list)
    """Columns that share a heading, and were given their roles in the usual order."""

    _tallies: dict[object, Tally] = field(default_factory=dict)
    _repeated: dict[tuple[int, str], bool] = field(default_factory=dict)

    def decide(self) -> bool:
        """Whether every column that the kind needs was found."""
        room = len(self.kind.roles) + self.kind.spare + len(self.kind.relations)
        if sum(map(bool, self.body.figures)) > room + _MOST_ALIKE * any(role.many for role in self.kind.roles):
            return False
        if not all(self._fitting(role.name) for role in self.kind.roles if role.needed):
            return False
        self._by_words()
        self._by_repetition()
        best, rivals = self._completed(self.names)
        tallies = [self._tally(relation, best) for relation in self.kind.relations]
        is_settled = all(each.holds and not each.fails for each in tallies) or not any(self.body.figures)
        for names in () if is_settled else self._reordered():
            again = self._completed(names)
            best, rivals = again if self._held(again[0]) > self._held(best) + _ONE_FAULT else (best, rivals)
        if any(self._tally(relation, best).refutes for relation in self.kind.relations):
            related = {role for relation in self.kind.relations for role in relation.roles}
            again = self._completed({at: role for at, role in self.names.items() if role not in related})
            best, rivals = again if self._held(again[0]) > self._held(best) else (best, rivals)
        self.names = dict(best)
        self.guessed = {at for at in best if any(self._differs(at, rival) for rival in rivals)}
        self._by_elimination()
        return all(role.name in self.names.values() for role in self.kind.roles if role.needed)

    def _tally(self, relation: Relation, names: Names) -> Tally:
        """Most namings that are tried differ only in columns that a relation does not use."""
        roles = relation.reads
        key = id(relation), frozenset([named for named in names.items() if named[1] in roles])
        if key not in self._tallies:
            self._tallies[key] = relation.tally(names, self.body.values)
        return self._tallies[key]

    def _differs(self, at: int, rival: Names) -> bool:
        """Between two columns of the same figures, there is nothing to get wrong."""
        own = [line.get(at) for line in self.body.values]
        others = (other for other, role in rival.items() if role == self.names[at])
        return not any(own == [line.get(other) for line in self.body.values] for other in others)

    @property
    def evidence(self) -> float:
        """A column of figures that the kind has no role for counts against it."""
        told = sum(role in self._hints[at] for at, role in self.names.items())
        repeated = sum(self._repeats(at, self.kind.role(role)) for at, role in self.names.items())
        return told + repeated + _RELATION * self.borne_out - self.spare / 4

    @property
    def spare(self) -> int:
        return sum(at not in self.names and bool(figures) for at, figures in enumerate(self.body.figures))

    @property
    def explains(self) -> bool:
        """A table that only resembles the kind has columns left over, or arithmetic of its own."""
        tallies = [self._tally(each, self.names) for each in self.kind.relations]
        otherwise = any(each.fails >= _LEAST_TO_REFUTE and each.refutes for each in tallies)
        return not otherwise and self.spare <= self.kind.spare + self.borne_out

    @property
    def borne_out(self) -> int:
        return sum(self._tally(each, self.names).bears_out(len(self.body.lines)) for each in self.kind.relations)

    @property
    def is_plausible(self) -> bool:
        """Each column has its role's shape, and their arithmetic is borne out or at least not refuted."""
        refuted = any(self._tally(each, self.names).refutes for each in self.kind.relations)
        return all(at in self._fitting(role) for at, role in self.names.items()) and (self.borne_out > 0 or not refuted)

    def _fitting(self, role: str) -> list[int]:
        return self.body.shaped(self.kind.role(role).shape)

    def _by_words(self) -> None:
        spelled: dict[str, list[int]] = defaultdict(list)
        for at, key in enumerate(_heading_keys(self.kind, self.columns)):
            if key:
                spelled[key].append(at)
        for key, columns in spelled.items():
            roles = [role for role in self.kind.roles if (role.spelled or role.name) == key]
            columns = [at for at in columns if any(at in self._fitting(role.name) for role in roles)]
            for at in columns:
                self._hints[at].update(role.name for role in roles)
            if len(roles) == 1 and roles[0].many:
                self.names |= dict.fromkeys(columns, roles[0].name)
            elif len(roles) == len(columns):
                self.names |= {at: role.name for at, role in zip(columns, roles, strict=True)}
                self._alike += [columns] if len(columns) > 1 else []

    def _reordered(self) -> Iterator[Names]:
        """The other ways to name columns that are headed alike, of those that bear out no less."""
        places, held = [at for columns in self._alike for at in columns], self._held(self.names)
        for orders in islice(product(*map(permutations, self._alike)), 1, None):
            names = self.names | {at: self.names[other] for at, other in zip(places, chain(*orders), strict=True)}
            if self._held(names) >= held:
                yield names

    def _by_repetition(self) -> None:
        """It outweighs a word that several columns may share, or one whose own repetition fails."""
        roles = {at: self.kind.role(role) for at, role in self.names.items()}
        settled = {
            at: role.name
            for at, role in roles.items()
            if not role.many and (not role.repeats or self._repeats(at, role))
        }
        found = [
            (at, role)
            for role in self.kind.roles
            for at in self._free(role.name, self.names if role.many or not role.repeats else settled)
            if (role.many or role.name not in self.names.values()) and self._repeats(at, role)
        ]
        for at, role in found:
            if sum(at == other or (role is rival and not role.many) for other, rival in found) == 1:
                self.names[at] = role.name

    def _repeats(self, at: int, role: Role) -> bool:
        if role.repeats and (at, role.name) not in self._repeated:
            sizes = self.body.sizes[at]
            earlier = (self.seen.get(source, set()) for source in role.repeats)
            self._repeated[at, role.name] = any(2 * len(sizes & each) > len(sizes) for each in earlier)
        return self._repeated.get((at, role.name), False)

    def _free(self, role: str, names: Names) -> list[int]:
        return [at for at in self._fitting(role) if at not in names]

    def _completed(self, names: Names) -> tuple[Names, list[Names]]:
        """The naming that bears out the most, and those that only the usual order sets it before."""
        beam = [names]
        for relation in self.kind.relations:
            cases = {frozenset(case.items()): case for each in beam for case in self._cases(relation, each)}
            beam = list(cases.values())
            if len(beam) > 1:
                beam = sorted(beam, key=lambda case: (self._merit(case), self._order(case)), reverse=True)[:_BEAM]
        return beam[0], [case for case in beam[1:] if self._merit(case) == self._merit(beam[0])]

    def _cases(self, relation: Relation, names: Names) -> Iterator[Names]:
        yield names
        tally, many = self._tally(relation, names), self.kind.role(relation.result).many
        if tally.holds and not tally.fails and not many:
            return
        # Arithmetic outweighs a word that several columns may share.
        firm = {at: role for at, role in names.items() if role == relation.result or not self.kind.role(role).many}
        firm = firm if many else names
        for found in relation.completions(firm, lambda role: self._free(role, firm), self.body.values, many):
            case = {**names, **found}
            now = self._tally(relation, case)
            if now.bears_out(len(self.body.lines)) and now.holds > tally.holds:
                yield case

    def _held(self, names: Names) -> int:
        return sum(holds - fails for holds, fails in (self._tally(each, names) for each in self.kind.relations))

    def _merit(self, names: Names) -> tuple[int, int]:
        told = sum((role in self._hints[at]) + self._repeats(at, self.kind.role(role)) for at, role in names.items())
        return self._held(names), told

    def _order(self, names: Names) -> tuple[int, int]:
        usual = [role.name for role in self.kind.roles]
        places = [usual.index(role) for _, role in sorted(names.items())]
        return -len(names), -sum(one > other for one, other in combinations(places, 2))

    def _by_elimination(self) -> None:
        """Roles that are left take the columns that their words suggest, or the only ones that could be theirs."""
        for told in (True, False):
            left = [role for role in self.kind.roles if role.name not in self.names.values() and (told or role.needed)]
            options = {
                role.name: tuple(
                    at for at in self._free(role.name, self.names) if role.name in self._hints[at] or not told
                )
                for role in left
            }
            for columns in dict.fromkeys(options.values()):
                roles = [role for role, own in options.items() if own == columns]
                filled = [at for at in columns if self.body.figures[at]]
                chosen = filled if len(filled) == len(roles) else columns
                if len(chosen) == len(roles) and self.names.keys().isdisjoint(chosen):
                    self.names |= dict(zip(chosen, roles, strict=True))
                    self.guessed.update(
                        chosen if not told and (len(chosen) > 1 or len(left) < len(self.columns)) else ()
                    )
