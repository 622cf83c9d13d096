"""The shape of the loaded rates: keys, units, plausible ranges, and each class complete."""

from collections.abc import Iterator
from decimal import Decimal

import polars as pl
from great_expectations import expectations as expect

from ..model.figure import show
from ..model.rate_classes import CLASS_KEYS
from ..transforms.checks.tariff import shape
from .findings import Finding, finding
from .runner import Runner, scaled

# Several times the extremes seen from 2009 to 2026, so that only a slipped point or a wrong row falls outside.
PLAUSIBLE = {
    ("service_charge", "$"): ("0", "200000"),
    ("distribution_volumetric", "$/kWh"): ("0", "1"),
    ("distribution_volumetric", "$/kW"): ("0", "300"),
    ("network", "$/kWh"): ("0", "0.05"),
    ("network", "$/kW"): ("0", "20"),
    ("connection", "$/kWh"): ("0", "0.05"),
    ("connection", "$/kW"): ("0", "20"),
    ("low_voltage", "$/kWh"): ("0", "0.03"),
    ("wholesale_market", "$/kWh"): ("0", "0.02"),
    ("capacity_recovery", "$/kWh"): ("0", "0.003"),
    ("rural_protection", "$/kWh"): ("0", "0.005"),
    ("standard_supply", "$"): ("0", "2"),
    ("rider", "$/kWh"): ("-0.5", "0.5"),
    ("loss_factor", ""): ("0.98", "1.2"),
}
_RANGES = pl.DataFrame(
    [(key, unit, Decimal(least), Decimal(most)) for (key, unit), (least, most) in PLAUSIBLE.items()],
    schema={"charge_key": pl.String, "unit": pl.String, "least": pl.Decimal(28, 10), "most": pl.Decimal(28, 10)},
    orient="row",
)
_TARIFF = ["document_id", "tariff", "rate_zone", "effective_on"]
_USUAL_CHARGES = {
    "network": "network transmission rate",
    "wholesale_market": "wholesale market rate",
    "rural_protection": "rural protection charge",
}


def shape_findings(runner: Runner, rates: pl.DataFrame) -> Iterator[Finding]:
    yield from _charges(runner, rates)
    yield from _classes(runner, rates)


def _charges(runner: Runner, rates: pl.DataFrame) -> Iterator[Finding]:
    rates = rates.with_columns(pl.col("unit").fill_null("")).join(
        _RANGES, on=["charge_key", "unit"], how="left", validate="m:1", maintain_order="left"
    )
    sure = pl.col("rate").is_not_null() & pl.col("doubt").is_null()
    # A figure that a comparison has already flagged is not flagged again for its size.
    ranged = sure & pl.col("least").is_not_null() & ~pl.col("reported")
    frame = rates.select(
        "document_id",
        "source",
        "tariff",
        "class_key",
        key=pl.concat_str([*_TARIFF, "rate_class", "charge_name"], separator="|", ignore_nulls=True),
        unit=pl.when(sure & (pl.col("charge_key") != "loss_factor")).then("unit"),
        **{name: scaled(pl.when(ranged).then(name).otherwise(0)) for name in ("rate", "least", "most")},
    )
    suite = {
        shape.KEYS: [
            expect.ExpectColumnValuesToBeUnique(column="key"),
            expect.ExpectColumnValuesToBeInSet(column="tariff", value_set=["current", "proposed", "approved"]),
            expect.ExpectColumnValuesToBeInSet(column="class_key", value_set=list(CLASS_KEYS)),
        ],
        shape.UNITS: [expect.ExpectColumnValuesToMatchRegex(column="unit", regex="^[$%]")],
        shape.RANGE: [
            expect.ExpectColumnPairValuesAToBeGreaterThanB(column_A="rate", column_B="least", or_equal=True),
            expect.ExpectColumnPairValuesAToBeGreaterThanB(column_A="most", column_B="rate", or_equal=True),
        ],
    }
    checks = {id(expectation): check for check, expectations in suite.items() for expectation in expectations}
    seen = set()
    for expectation, rows, _ in runner.failing_rows(
        "rates", [each for group in suite.values() for each in group], frame
    ):
        check = checks[id(expectation)]
        for row in rates[rows].iter_rows(named=True):
            problem = {shape.KEYS: "is not keyed as it should be", shape.UNITS: "has no unit"}.get(check)
            if problem is None:
                limits = f"{show(row['least'])} to {show(row['most'])}"
                problem = f"is {row['printed']} {row['unit']}, outside the plausible {limits}"
            found = finding(
                row,
                f"{check.id}|{row['rate_class']}|{row['charge_name']}|{row['printed']}",
                check_id=check.id,
                severity=check.severity,
                item=f"{row['tariff']} {row['description']}",
                filed=row["rate"],
                message=f"The {row['tariff']} {row['description']} {problem}.",
                expectation=expectation.expectation_type,
            )
            if found["finding_id"] not in seen:
                seen.add(found["finding_id"])
                yield found


def _classes(runner: Runner, rates: pl.DataFrame) -> Iterator[Finding]:
    """Standby, microFIT and other special classes have only some of the usual charges."""
    key = pl.col("charge_key")
    classes = (
        rates.filter(pl.col("class_key").is_not_null() & ~pl.col("class_key").is_in(["standby", "microfit", "other"]))
        .group_by([*_TARIFF, "rate_class"], maintain_order=True)
        .agg(
            pl.col("class_key", "source", "place").first(),
            distribution=key.is_in(["service_charge", "distribution_volumetric"]).any(),
            **{name: (key == name).any() for name in _USUAL_CHARGES},
        )
        .with_columns(pl.col(name) | (pl.col(name).mean().over(_TARIFF) <= 0.5) for name in _USUAL_CHARGES)
    )
    wanted = {"distribution": "service charge or volumetric rate", **_USUAL_CHARGES}
    suite = [expect.ExpectColumnValuesToBeInSet(column="complete", value_set=[True])]
    frame = classes.select(complete=pl.all_horizontal(list(wanted)))
    failing = [row for _, rows, _ in runner.failing_rows("classes", suite, frame) for row in rows]
    for row in classes[failing].iter_rows(named=True):
        lacking = ", ".join(words for name, words in wanted.items() if not row[name])
        yield finding(
            row,
            "|".join(
                str(part)
                for part in (shape.COMPLETE.id, row["tariff"], row["rate_zone"], row["effective_on"], row["rate_class"])
            ),
            check_id=shape.COMPLETE.id,
            severity=shape.COMPLETE.severity,
            item=f"charges of the class on the {row['tariff']} tariff",
            message=f"As read, the {row['tariff']} tariff has no {lacking} for {row['rate_class']}. "
            "The line may be missing, or its page.",
            expectation=suite[0].expectation_type,
        )
