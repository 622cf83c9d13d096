"""The checks across filings."""

from ..engine.rules import define

FILES = define(
    "history.files",
    "warning",
    "Copies of a tariff agree",
    "The files of one docket, and a later application that attaches its order, give the same rates. "
    "A file that a later version replaces is left out.",
)
CURRENT = define(
    "history.current",
    "error",
    "Current rates are the last approved ones",
    "An application starts from the distributor's own rates as the previous order approved them. "
    "Province-wide charges are left out, since they change between a distributor's orders.",
)
EXPIRED = define(
    "history.expired_rider",
    "warning",
    "An expired rider is gone",
    "No rider ends before its tariff begins, or comes back at the same rate with a later end date.",
)
MOVEMENT = define(
    "history.movement",
    "warning",
    "A rate moved with the rest",
    "From one approved tariff to the next, most distribution rates imply one adjustment, as do the network and the "
    "connection rates. A line that did not follow it is pointed out.",
)
PEERS = define(
    "history.peers",
    "note",
    "A rate is near its peers'",
    "Lists a rate that is six times, or a sixth of, the median of three or more other distributors in that year.",
)
FEED = define(
    "history.feed",
    "note",
    "The OEB's bill feed agrees with the tariff",
    "Each figure of the feed is the sum of the approved tariff's lines. A difference is held against the feed.",
)
