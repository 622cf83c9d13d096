"""Run a suite on a frame, and say which rows failed which expectation."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import great_expectations as gx
import polars as pl
from great_expectations.data_context.types.base import ProgressBarsConfig
from great_expectations.expectations.expectation import Expectation

from ..model.errors import RatecheckError

_EVERY_FAILING_ROW = {
    "result_format": "COMPLETE",
    "return_unexpected_index_query": False,
    "partial_unexpected_count": 0,
}
_PLACE = ("row_number", "document_id", "source")
"""What a result says of each failing row, as far as its frame has them."""
_SCALE = 10**10


class ExpectationCrashed(RatecheckError):
    """An expectation could not be evaluated, so nothing is known of the rows that it should have checked."""

    exit_code = 4


def scaled(column: pl.Expr, limit: int = 900_000_000) -> pl.Expr:
    """A decimal as a whole number of ten-billionths, since the library would turn it into a float."""
    return (column.clip(-limit, limit) * _SCALE).cast(pl.Int64)


class Failure(NamedTuple):
    expectation: Expectation
    rows: list[int]
    """Empty where it is about the frame as a whole."""
    observed: object


class Runner:
    def __init__(self) -> None:
        self.suites: dict[str, dict[str, Any]] = {}
        self.results: list[Any] = []
        """All that it has run, as JSON."""
        context = gx.get_context(mode="ephemeral")
        context.variables.progress_bars = ProgressBarsConfig(globally=False)
        asset = context.data_sources.add_pandas("warehouse").add_dataframe_asset("rows")
        self._batches = asset.add_batch_definition_whole_dataframe("changed documents")

    def failures(self, name: str, suite: Sequence[Expectation], frame: pl.DataFrame) -> Iterator[Failure]:
        for number, expectation in enumerate(suite):
            expectation.meta = {**(expectation.meta or {}), "number": number}
        frame, whole = frame.with_row_index("row_number"), gx.ExpectationSuite(name, expectations=list(suite))
        naming = {"unexpected_index_column_names": [column for column in _PLACE if column in frame.columns]}
        batch = self._batches.get_batch({"dataframe": frame.to_pandas()})
        outcome = batch.validate(whole, result_format=_EVERY_FAILING_ROW | naming)
        self.suites.setdefault(name, whole.to_json_dict())
        self.results.append(outcome.to_json_dict())
        for result in outcome.results:
            config = result.expectation_config
            assert config is not None
            if reason := _crash(result.exception_info):
                raise ExpectationCrashed(f"the expectation {config.type} in the suite '{name}' crashed: {reason}")
            if not result.success:
                rows = [int(row["row_number"]) for row in result.result.get("unexpected_index_list") or ()]
                yield Failure(suite[config.meta["number"]], rows, result.result.get("observed_value"))

    def failing_rows(self, name: str, suite: Sequence[Expectation], frame: pl.DataFrame) -> Iterator[Failure]:
        """For a suite that judges each row, and so has nothing to say of an empty frame."""
        for failure in () if frame.is_empty() else self.failures(name, suite, frame):
            if not failure.rows:
                raise ExpectationCrashed(f"{failure.expectation.expectation_type} failed in '{name}', and named no row")
            yield failure


def _crash(info: Any) -> str | None:
    """A crash also reads as `success=False`. It is reported at the top of `exception_info`, or under each metric."""
    reports = [info] if "raised_exception" in info else list(info.values())
    return next((str(report["exception_message"]) for report in reports if report["raised_exception"]), None)
