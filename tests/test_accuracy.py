"""A quick slice of the accuracy benchmark."""

from accuracy import measure


def test_planted_faults_are_caught_and_placed_and_sound_filings_are_left_alone(tmp_path):
    cases = measure(tmp_path, faults=50, seed=2)
    assert [case.findings for case in cases if not case.fault and case.findings] == []
    missed = [case.fault for case in cases if case.fault and not case.placed]
    assert len(missed) <= 1, missed
