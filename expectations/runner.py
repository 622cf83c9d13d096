"""Run a suite on a frame, and say which rows failed which expectation."""

from collections.abc import Iterator, Sequence
from typing import Any

import great_expectations as gx
import polars as pl
from great_expectations.data_context.types.base import ProgressBarsConfig
from great_expectations.expectations.expectation import Expectation

from ..model.errors import RatecheckError

_EVERY_FAILING_ROW = {
    "result_format": "COMPLETE",
    "unexpected_index_column_names": ["row_number"],
    "return_unexpected_index_query": False,
    "partial_unexpected_count": 0,
}
_SCALE = 10**10


class ExpectationCrashed(RatecheckError):
    """An expectation could not be evaluated, so nothing is known of the rows that it should have checked."""

    exit_code = 4


def scaled(column: pl.Expr, limit: int = 900_000_000) -> pl.Expr:
    """A decimal as a whole number of ten-billionths, since the library would turn it into a float."""
    return (column.clip(-limit, limit) * _SCALE).cast(pl.Int64)


class Runner:
    def __init__(self) -> None:
        context = gx.get_context(mode="ephemeral")
        context.variables.progress_bars = ProgressBarsConfig(globally=False)
        asset = context.data_sources.add_pandas("warehouse").add_dataframe_asset("rows")
        self._batches = asset.add_batch_definition_whole_dataframe("changed documents")

    def failures(
        self, name: str, suite: Sequence[Expectation], frame: pl.DataFrame
    ) -> Iterator[tuple[Expectation, list[int]]]:
        """Each expectation that failed, with the numbers of its failing rows: none if it is about the whole frame."""
        if frame.is_empty():
            return
        for number, expectation in enumerate(suite):
            expectation.meta = {**(expectation.meta or {}), "number": number}
        batch = self._batches.get_batch({"dataframe": frame.with_row_index("row_number").to_pandas()})
        outcome = batch.validate(gx.ExpectationSuite(name, expectations=list(suite)), result_format=_EVERY_FAILING_ROW)
        for result in outcome.results:
            config = result.expectation_config
            assert config is not None
            if reason := _crash(result.exception_info):
                raise ExpectationCrashed(f"the expectation {config.type} in the suite '{name}' crashed: {reason}")
            if not result.success:
                rows = [int(row["row_number"]) for row in result.result.get("unexpected_index_list", ())]
                yield suite[config.meta["number"]], rows


def _crash(info: Any) -> str | None:
    """A crash also reads as `success=False`. It is reported at the top of `exception_info`, or under each metric."""
    reports = [info] if "raised_exception" in info else list(info.values())
    return next((str(report["exception_message"]) for report in reports if report["raised_exception"]), None)
