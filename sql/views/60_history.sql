CREATE OR REPLACE VIEW distributors AS
SELECT
    ldc, max(successor) AS successor, list_sort(list_distinct(list(ldc_as_filed))) AS spellings,
    list_sort(list_distinct(list(licence))) AS licences, count(DISTINCT filing_id) AS filings,
    min(effective_on) AS first_on, max(effective_on) AS last_on
FROM documents
WHERE ldc IS NOT NULL
GROUP BY ldc;

CREATE OR REPLACE VIEW charge_history AS
WITH tariff_line AS (
    SELECT
        ldc, territory, effective_on, tariff AS basis, docket, rate_class, class_key, class_id, description, charge_key,
        charge_name, unit, rate, ends_on, applies_to,
        arg_max(rate, (effective_on, implemented_on)) FILTER (tariff = 'approved') OVER earlier AS previous_rate,
        max(effective_on) FILTER (tariff = 'approved') OVER earlier AS previous_on,
        document_id, source, conflict
    FROM rates
    WHERE chosen AND effective_on IS NOT NULL AND rate IS NOT NULL AND NOT doubtful
    WINDOW earlier AS (
        PARTITION BY territory, class_id, charge_name, unit ORDER BY effective_on
        RANGE BETWEEN UNBOUNDED PRECEDING AND INTERVAL 1 DAY PRECEDING
    )
),
-- A document that is only a bill still tells what was charged. Of two sides, the proposed has the document's date.
bill_line AS (
    SELECT
        l.ldc, d.effective_on, CASE WHEN l.side = 'proposed' THEN 'proposed bill' ELSE 'bill' END AS basis,
        d.docket, l.rate_class,
        l.class_key, l.description, l.line_key AS charge_key, l.rate, document_id, l.source
    FROM bill_lines AS l
    JOIN documents AS d USING (document_id)
    WHERE l.rate IS NOT NULL AND l.doubt IS NULL AND d.effective_on IS NOT NULL AND l.version = d.versions
        AND document_id NOT IN (SELECT document_id FROM stored.class_printing)
        AND l.line_key IN (
            'service_charge', 'distribution_volumetric', 'low_voltage', 'smart_meter', 'smart_metering_entity', 'rider',
            'network', 'connection', 'wholesale_market', 'capacity_recovery', 'rural_protection', 'standard_supply'
        )
    QUALIFY l.side = max(l.side) OVER (PARTITION BY document_id, l.bill)
)
SELECT
    * EXCLUDE (conflict),
    round(100 * (rate - previous_rate) / nullif(abs(previous_rate), 0), 2)::DECIMAL(28, 2) AS change_percent, conflict
FROM (
    SELECT * FROM tariff_line
    UNION ALL BY NAME
    SELECT * EXCLUDE (source), min(source) AS source FROM bill_line GROUP BY ALL
);

CREATE OR REPLACE VIEW proposed_and_approved AS
WITH line AS (
    -- An order may come with another date than was asked for, so the two are matched by docket and year.
    SELECT *, concat_ws('|', territory, docket, year(effective_on), class_id) AS class_case
    FROM rates
    WHERE chosen AND tariff <> 'current' AND rate IS NOT NULL
    QUALIFY count(DISTINCT tariff) OVER (PARTITION BY class_case) = 2
        AND rank() OVER (PARTITION BY class_case, tariff ORDER BY effective_on DESC, implemented_on DESC) = 1
)
SELECT
    coalesce(a.ldc, p.ldc) AS ldc, coalesce(a.territory, p.territory) AS territory,
    coalesce(a.docket, p.docket) AS docket, coalesce(a.effective_on, p.effective_on) AS effective_on,
    coalesce(a.rate_class, p.rate_class) AS rate_class, coalesce(a.class_key, p.class_key) AS class_key,
    coalesce(a.description, p.description) AS description, coalesce(a.charge_key, p.charge_key) AS charge_key,
    coalesce(a.unit, p.unit) AS unit, p.rate AS proposed, a.rate AS approved, a.rate - p.rate AS difference,
    coalesce(a.doubtful, false) OR coalesce(p.doubtful, false) AS doubtful,
    p.document_id AS proposed_in, a.document_id AS approved_in, coalesce(a.conflict, p.conflict) AS conflict
FROM (SELECT * FROM line WHERE tariff = 'proposed') AS p
FULL JOIN (SELECT * FROM line WHERE tariff = 'approved') AS a USING (class_case, charge_name);

CREATE OR REPLACE VIEW implied_adjustments AS
SELECT document_id, d.ldc, a.* EXCLUDE (document_id)
FROM stored.adjustment AS a
JOIN documents AS d USING (document_id);

CREATE OR REPLACE MACRO riders_expiring(day, days := 90) AS TABLE
SELECT
    ldc, territory, rate_class, class_key, description, unit, rate, applies_to, ends_on,
    ends_on - day::DATE AS days_left, document_id, source, conflict
FROM rates_on(day)
WHERE charge_key IN ('rider', 'smart_meter') AND ends_on <= day::DATE + days
ORDER BY ends_on, territory, position;

-- Only products and sums of decimals, which DuckDB keeps exact. A part that lacks a line is null, and has no rank.
CREATE OR REPLACE MACRO typical_bills(day, kwh := 750, class := 'residential') AS TABLE
WITH in_force AS (
    SELECT *, regexp_extract(applies_to, 'criteria \(\w+\)') AS criteria FROM rates_on(day) WHERE NOT outdated
),
customer AS (
    SELECT territory, rate_class, ldc, effective_on, criteria
    FROM in_force
    WHERE class_key = class
    WINDOW whole AS (PARTITION BY territory, rate_class)
    QUALIFY NOT bool_or(unit IN ('$/kW', '$/kVA')) OVER whole AND (criteria <> '' OR max(criteria) OVER whole = '')
),
losses AS (
    SELECT territory, min(rate)::DECIMAL(9, 6) AS loss_factor
    FROM in_force
    WHERE charge_name IN ('loss_factor total secondary', 'loss_factor total secondary <') AND NOT doubtful
        -- A class that has a factor of its own does not take the general one.
        AND territory NOT IN (
            SELECT territory FROM in_force
            WHERE charge_key = 'loss_factor' AND contains(lower(description), split_part(class, '_', 1))
                AND territory IS NOT NULL
        )
    GROUP BY territory
    HAVING count(*) = 1
),
line AS (
    SELECT
        c.*, losses.loss_factor, r.charge_key, r.conflict, r.doubtful OR r.rate IS NULL AS unsure,
        CASE
            WHEN r.charge_key IN ('network', 'connection') THEN 'transmission'
            WHEN r.charge_key IN ('wholesale_market', 'capacity_recovery', 'rural_protection', 'standard_supply')
                THEN 'regulatory'
            ELSE 'distribution'
        END AS part,
        (r.rate - coalesce(r.credit, 0))::DECIMAL(20, 6) * CASE
            WHEN r.unit = '$' THEN 1
            WHEN part = 'distribution' THEN kwh::DECIMAL(10, 2)
            ELSE kwh::DECIMAL(10, 2) * losses.loss_factor
        END AS amount
    FROM (SELECT DISTINCT * FROM customer) AS c
    JOIN in_force AS r ON r.territory = c.territory AND r.rate_class = c.rate_class AND r.criteria IN ('', c.criteria)
    LEFT JOIN losses ON losses.territory = c.territory
    WHERE NOT regexp_matches(r.applies_to, '(^|, )(non_rpp|class_a|wmp|interval_metered|ev_charging|seasonal|primary_metered|within |only |over |from )')
),
part AS (
    SELECT
        ldc, territory, rate_class, criteria, effective_on, loss_factor, part,
        CASE
            WHEN NOT bool_or(unsure OR amount IS NULL)
            AND count(*) FILTER (charge_key = 'service_charge') < 2
            AND bool_or(charge_key IN ('service_charge', 'network', 'wholesale_market'))
            THEN round(sum(amount), 2)
        END AS amount,
        min(conflict) AS conflict
    FROM line
    GROUP BY ALL
),
bill AS (
    SELECT
        ldc, territory, rate_class, nullif(criteria, '') AS criteria, effective_on, loss_factor,
        max(amount) FILTER (part = 'distribution') AS distribution,
        max(amount) FILTER (part = 'transmission') AS transmission,
        max(amount) FILTER (part = 'regulatory') AS regulatory,
        min(conflict) AS conflict
    FROM part
    GROUP BY ALL
)
SELECT
    * EXCLUDE (conflict), distribution + transmission + regulatory AS total,
    CASE WHEN total IS NOT NULL THEN rank() OVER (ORDER BY total NULLS LAST) END AS rank,
    CASE WHEN distribution IS NOT NULL THEN rank() OVER (ORDER BY distribution NULLS LAST) END AS distribution_rank,
    conflict
FROM bill
ORDER BY distribution_rank NULLS LAST, territory, rate_class;
