-- A territory's approved rates in force on a day.
SELECT * FROM rates_on($day) WHERE territory = $territory
