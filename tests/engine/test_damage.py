"""What a converter does to a file may cost figures, but accuses nobody and stores no wrong rate unmarked."""

from functools import cache

import pytest
from accuracy import measure
from harness import HORIZON, KINGSTON, OAKVILLE

from ratecheck.flows.examine.readings import judged
from ratecheck.model.rate_classes import class_key

CONVERTED = [
    "kingston_2010_irm.markitdown.md",
    "kingston_2010_irm.pdftotext-flow.txt",
    "kingston_2010_irm.pymupdf4llm.md",
    "puc_2026_order.markitdown.md",
    "puc_2026_order.pdftotext-flow.txt",
    "puc_2026_order.pymupdf4llm.md",
]


def outcome(content, name):
    """The errors and warnings, and the rates that carry no doubt."""
    filing, judgement = judged(content, name)
    differing = (each for each in judgement.comparisons if each.verdict == "differs" and not each.follows)
    alarms = {(each.check.id, each.filed) for each in differing if (each.severity or each.check.severity) != "note"}
    rates = {
        (tariff.kind, class_key(charge.rate_class), charge.key, charge.unit, charge.rate.printed, charge.ends_on)
        for tariff in filing.tariffs
        for charge in tariff.charges
        if charge.rate and not charge.doubt
    }
    return alarms, rates


@cache
def outcome_of(path):
    return outcome(path.read_bytes(), path.name)


@pytest.mark.parametrize("name", CONVERTED)
def test_a_converted_file_gives_no_more_than_its_source(shared, name):
    alarms, rates = outcome_of(shared / "cases/converted" / name)
    sound_alarms, sound_rates = outcome_of(shared / "typeset" / f"{name.split('.')[0]}.pdf")
    assert (alarms - sound_alarms, rates - sound_rates) == (set(), set())


def test_a_pdf_that_has_lost_the_name_of_a_ligature_gives_all_that_its_source_does(shared):
    copy = outcome_of(shared / "cases/converted/puc_2026_order.ghostscript.pdf")
    assert copy[0] and copy == outcome_of(shared / "typeset/puc_2026_order.pdf")


def clipped(count):
    return lambda lines: [line[count:] for line in lines]


def unlabelled(lines):
    return [line.split("\t", 1)[1] for line in lines]


def retyped(old, new):
    return lambda lines: [line.replace(old, new) for line in lines]


def last_column_dropped(lines):
    cells = [line.rpartition("\t") for line in lines]
    heads, tails = [head for head, _, _ in cells], [tail for _, _, tail in cells]
    return [f"{head}\t{tail}" for head, tail in zip([*heads, "\t" * heads[0].count("\t")], ["", *tails], strict=True)]


@pytest.mark.parametrize(
    ("name", "first", "last", "damage"),
    [
        (HORIZON, 753, 756, clipped(4)),
        (HORIZON, 258, 261, clipped(3)),
        (HORIZON, 265, 265, lambda lines: [""]),
        (HORIZON, 272, 272, retyped("Transmission", "TransmissiDon")),
        (HORIZON, 156, 158, last_column_dropped),
        (OAKVILLE, 1299, 1301, last_column_dropped),
        (OAKVILLE, 448, 448, retyped(" – Interval metered\t\\$/kW\t1.7218", "\t\\$/kW\t1.7218\n– Interval metered")),
        (KINGSTON, 416, 419, unlabelled),
        (KINGSTON, 946, 946, lambda lines: [""]),
        (KINGSTON, 2517, 2520, clipped(2)),
        (KINGSTON, 3301, 3304, unlabelled),
        (KINGSTON, 1669, 1672, unlabelled),
        (KINGSTON, 644, 644, retyped("-0.300%", "-0,300%")),
        (KINGSTON, 2377, 2377, retyped("1.0073", "1,0073")),
        (KINGSTON, 373, 373, retyped("1.8966", "I.8966")),
        (KINGSTON, 2296, 2299, retyped(" ", "")),
    ],
)
def test_damage_to_a_real_filing_stays_where_it_is(shared, name, first, last, damage):
    lines = (shared / name).read_text(encoding="utf-8").split("\n")
    damaged = damage(lines[first - 1 : last])
    assert damaged != lines[first - 1 : last]
    alarms, rates = outcome("\n".join([*lines[: first - 1], *damaged, *lines[last:]]).encode(), "copy.txt")
    sound_alarms, sound_rates = outcome_of(shared / name)
    assert (alarms - sound_alarms, rates - sound_rates) == (set(), set())
    assert len(rates) >= 0.9 * len(sound_rates)


def test_faults_away_from_the_damage_are_still_findings(tmp_path):
    cases = measure(tmp_path, faults=15, seed=2, damaged=True)
    assert [case.damages for case in cases if not case.fault and case.findings] == []
    assert sum(case.placed for case in cases if case.fault) >= 14
