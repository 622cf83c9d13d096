"""One made-up filing of the accuracy benchmark, and what counts as catching its fault."""

from dataclasses import dataclass, field
from pathlib import Path

from faults import Fault

from ratecheck.warehouse.query import Record


@dataclass
class Case:
    paths: tuple[Path, ...]
    """The file that holds the fault is first."""
    family: str
    fault: Fault | None
    """None for a sound filing."""
    places: set[tuple[str, str]] = field(default_factory=set)
    """The file's name and the cell or line of the fault. A summary from an earlier run is wrong in several."""
    damages: tuple[str, ...] = ()
    tab: str = ""
    """In a docket, where the fault is."""
    only_shown: bool = False
    """The fault is a change that a decision is free to make, so the most it can get is a note."""
    findings: tuple[Record, ...] = ()
    """The errors and warnings of all its files."""
    changes: tuple[Record, ...] = ()
    """The notes of what the decision changed."""

    @property
    def path(self) -> Path:
        return self.paths[0]

    @property
    def caught(self) -> bool:
        return self.placed if self.only_shown else bool(self.findings)

    @property
    def placed(self) -> bool:
        """A finding's own place is the faulty cell or line. A rider that is printed nowhere can only be named."""
        if not self.places:
            return any("rider" in finding["message"].lower() for finding in self.findings)
        findings = self.changes if self.only_shown else self.findings
        return any((Path(finding["path"]).name, finding["source"]) in self.places for finding in findings)

    @property
    def alone(self) -> bool:
        return self.placed and len(self.findings) == (0 if self.only_shown else 1)
