"""A mismatch is a finding only with every proof. Each case is a sound filing with one thing done to its text."""

import re
from decimal import Decimal

import pytest
from harness import causes_of, comparisons_of, filing_of
from made_up_reports import TRANSPOSED, application, report_file, words_of

SUBTOTAL = "Total: Distribution\t\t\t27.41\t\t\t26.26"
VOLUMETRIC = "Distribution Volumetric Rate\t800\t0.0163\t13.04\t800\t0.0159\t12.72\t-0.32\t-2.5%\t12.35%\n"
NETWORK = "Retail Transmission Rate - Network Service Rate\t$/kWh\t0.0066\n"


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    return application(tmp_path_factory.mktemp("proof") / "sound.txt").read_text(encoding="utf-8")


def changed(text, old, new):
    assert old in text
    return text.replace(old, new, 1)


def lacking(text):
    """Nothing is a finding. Gives the proofs that the doubts lack."""
    comparisons = comparisons_of(text)
    assert [each.message for each in comparisons if each.verdict == "differs"] == []
    return {each.lacks for each in comparisons if each.verdict == "doubtful"}


def test_the_sound_filing_has_no_doubt(sound):
    assert lacking(sound) == set()


def test_a_finding_says_which_other_rows_bear_its_reading_out(sound):
    [found] = causes_of(changed(sound, "0.0159\t12.72", "0.0159\t12.27"))
    assert (found.filed, found.recomputed) == (Decimal("12.27"), Decimal("12.72"))
    assert re.match(r"\d+ other rows of its table hold when read in the same way \(line \d+", found.proof)
    assert str(found.source) not in found.proof and "no page to read again" in found.proof


def test_a_sum_over_a_lost_row_is_not_whole(sound):
    assert lacking(changed(sound, VOLUMETRIC, "")) == {"whole"}


def test_a_sum_that_skips_one_of_its_printed_lines_is_a_finding(sound):
    [found] = causes_of(changed(sound, SUBTOTAL, SUBTOTAL.replace("26.26", "25.26")))
    assert (found.check.id, found.recomputed) == ("bill.subtotal", Decimal("26.26"))


def test_a_charge_has_not_vanished_where_its_price_cannot_be_read(sound):
    assert lacking(changed(sound, NETWORK, NETWORK.replace("0.0066", "0,0O66"))) == {"whole"}


def test_a_charge_that_a_whole_tariff_lacks_is_a_finding(sound):
    found = next(each for each in causes_of(changed(sound, NETWORK, "")) if each.check.id == "movement.charge_kept")
    assert "read from end to end" in found.proof


def test_figures_that_have_changed_columns_are_a_rival_reading(sound):
    assert lacking(changed(sound, SUBTOTAL, "Total: Distribution\t\t\t26.26\t\t\t27.41")) <= {
        "no rival reading",
        "clean",
    }


def test_a_subtotal_whose_label_is_lost_is_no_charge(sound):
    assert lacking(sound.replace("Total: Retail Transmission", "Pass-through")) == {"no rival reading"}


def test_a_row_that_is_given_twice_accuses_nobody(sound):
    assert lacking(changed(sound, VOLUMETRIC, VOLUMETRIC * 2)) == {"clean"}


def test_an_unknown_label_in_a_class_that_lacks_a_charge_is_doubtful(sound):
    filing = filing_of(changed(sound, NETWORK, "Grid Access Toll\t$/kWh\t0.0066\n"))
    [stranger] = [charge for tariff in filing.tariffs for charge in tariff.charges if charge.key == "other"]
    assert stranger.doubt == "its label is not known, and its class lacks a network line"


def test_an_unknown_label_in_a_class_that_lacks_nothing_is_another_charge(sound):
    filing = filing_of(changed(sound, NETWORK, f"{NETWORK}Grid Access Toll\t$/kWh\t0.0001\n"))
    assert [charge.doubt for tariff in filing.tariffs for charge in tariff.charges if charge.key == "other"] == [None]


def test_doubts_are_listed_with_their_evidence_and_the_largest_effect_first(sound, warehouse, tmp_path):
    small = "Rural Rate Protection Charge\t837\t0.0013\t1.09\t837\t0.0013\t1.09\t0.00\t0.0%\t1.06%\n"
    (tmp_path / "lost.txt").write_text(changed(changed(sound, small, ""), VOLUMETRIC, ""), encoding="utf-8")
    warehouse.run(tmp_path / "lost.txt")
    assert warehouse.column("SELECT count(*) FROM findings") == [0]
    doubts = warehouse.rows("SELECT filed - recomputed, lacks FROM doubts WHERE item LIKE 'current %'")
    assert doubts == [(Decimal("13.04"), "whole"), (Decimal("1.09"), "whole")]
    listed = words_of(report_file(warehouse, "*.html"), "doubts")
    assert listed.index("27.41 where 14.37 is expected") < listed.index("5.69 where 4.60 is expected")
    assert "Not read whole" in listed and "As we read it" in listed


def test_a_fault_in_a_workbook_and_its_pdf_is_one_finding_with_both_places(warehouse, tmp_path):
    warehouse.run(*(application(tmp_path / f"model.{suffix}", TRANSPOSED) for suffix in ("pdf", "xlsx")))
    printed = " ".join(warehouse.command("findings").out.split())
    assert printed.count("is filed as 13.89") == 1 and "model.pdf" in printed and "model.xlsx" in printed
    assert "Why it can be trusted" in printed


def test_a_remark_between_a_unit_and_its_price_is_no_part_of_the_label(sound):
    assert lacking(re.sub(r"(?m)^([^\t]+\t\$[/\w]*)(\t[^\t\n]+)$", r"\1\tchecked\2", sound)) == set()
