"""One identity for each distributor."""

import itertools
import tomllib
from datetime import date

import pytest

from ratecheck.model.errors import RatecheckError
from ratecheck.model.history import Document
from ratecheck.transforms.history.identity import identify
from ratecheck.transforms.normalise.distributors import TABLE, find_distributor, listed, name_key, territory_of


def document(ldc, docket=None, licence=None, year=2024):
    return Document(f"{ldc}|{docket}|{licence}|{year}", "file.pdf", ldc, docket, licence, date(year, 1, 1), None)


def names(*documents):
    """Each document's distributor, which must be the same in every order."""
    [answer] = {
        tuple(identify(order)[each.document_id].ldc for each in documents)
        for order in itertools.permutations(documents)
    }
    return list(answer)


def test_case_punctuation_and_legal_endings_do_not_make_another_distributor():
    spellings = ["Example Bay Hydro", "EXAMPLE BAY HYDRO DISTRIBUTION LIMITED", "Example-Bay Hydro Distribution Ltd."]
    assert set(names(*map(document, spellings))) == {"Example-Bay Hydro Distribution Ltd."}


def test_a_listed_distributor_has_its_listed_name():
    spellings = ["Kingston Hydro", "Kingston Electricity Distribution Limited", "Toronto Hydro"]
    assert names(*map(document, spellings)) == [
        *["Kingston Hydro Corporation"] * 2,
        "Toronto Hydro-Electric System Limited",
    ]


def test_a_licence_carries_a_distributor_through_a_change_of_name():
    old, new = (
        document("Old Mill Hydro", "EB-2019-9001", "ED-2003-9001", 2020),
        document("Brightline Power", None, "ED-2003-9001"),
    )
    assert names(old, new, document("Old Mill Hydro Inc.", year=2018)) == ["Brightline Power"] * 3


def test_two_that_file_for_the_same_year_are_not_joined_by_a_licence_that_one_misquotes():
    one, other = (
        document("Ash Hydro", "EB-2023-9001", "ED-2003-9001"),
        document("Elm Hydro", "EB-2023-9002", "ED-2003-9001"),
    )
    assert names(one, other) == ["Ash Hydro", "Elm Hydro"]


def test_a_docket_mends_a_misspelling_and_names_a_file_that_has_no_name():
    docket = "EB-2025-0026"
    files = document("Kingstom Hydro", docket), document("Kingston Hydro", docket), document(None, docket)
    assert set(names(*files)) == {"Kingston Hydro Corporation"}
    assert len({identity.filing_id for identity in identify(files).values()}) == 1


def test_two_distributors_in_one_docket_are_two_filings_and_lend_no_name():
    files = [document(name, "EB-2023-9001") for name in ("Ash Hydro", "Elm Hydro", None)]
    assert names(*files) == ["Ash Hydro", "Elm Hydro", None]
    assert len({identity.filing_id for identity in identify(files).values()}) == 3


def test_files_without_a_docket_are_filings_of_their_own():
    files = [document("Ash Hydro", year=year) for year in (2023, 2024)]
    assert len({identity.filing_id for identity in identify(files).values()}) == 2


def test_a_merged_distributor_keeps_its_name_and_shares_its_territory_with_its_successors_zone():
    [midland] = identify([document("Midland PUC")]).values()
    successor = "Newmarket-Tay Power Distribution Ltd."
    assert (midland.ldc, midland.successor) == ("Midland Power Utility Corporation", successor)
    assert territory_of(midland.family, midland.zone) == territory_of(successor, "Former Midland Power Utility")
    assert territory_of(successor, "Newmarket-Tay") == territory_of(successor, "Main") == successor


def test_a_zone_in_a_name_is_not_a_part_of_it():
    [alectra] = identify([document("Alectra Utilities Corporation-Brampton Rate Zone")]).values()
    assert (alectra.ldc, alectra.zone) == ("Alectra Utilities Corporation", "Brampton")


def test_no_two_entries_share_a_spelling_and_every_successor_is_listed():
    entries = tomllib.loads(TABLE.read_text(encoding="utf-8"))
    assert len(listed()) == sum(1 + len(entry.get("aliases", [])) for entry in entries.values())
    for entry in entries.values():
        assert "successor" not in entry or listed()[name_key(entry["successor"])].name == entry["successor"]


def test_a_name_is_found_by_a_part_and_a_mistyped_one_gets_a_suggestion():
    known = ["Kingston Hydro Corporation", "Hydro Ottawa Limited"]
    assert [find_distributor(text, known) for text in ("kingston", "Ottawa Hydro")] == known
    with pytest.raises(RatecheckError, match="Did you mean Kingston Hydro Corporation"):
        find_distributor("Kingstn", known)
    with pytest.raises(RatecheckError, match="could be"):
        find_distributor("hydro", known)
