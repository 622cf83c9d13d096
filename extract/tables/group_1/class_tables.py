"""The billing determinants with the threshold test, and the allocation of each account to the classes."""

from ....model.accounts import NUMBER, account_of
from ....model.tables.group_1 import Allocated, Allocations, Determinants, Volumes
from ...layout.fit import Fit
from ...layout.kinds import MONEY, PERCENT, PRICE_CAP_IR, Kind, Role
from ...layout.relations import Sum
from ..classes import ONE_A_CLASS, addends

VOLUMES = ("kwh", "kw", "non_rpp_kwh", "non_rpp_kw", "wmp_kwh", "wmp_kw", "net_kwh", "net_kw")


def _accounts(fit: Fit, role: str, number: str | None = None) -> dict[int, str]:
    """By the lowest words of each heading that give a number."""
    found = {}
    for at in (at for at, name in fit.names.items() if name == role):
        parts = [part.text for part in fit.columns[at].parts]
        texts = (" ".join(parts[top:]) for top in reversed(range(len(parts))))
        text = next((text for text in texts if NUMBER.search(text)), " ".join(parts))
        found[at] = account_of(text, number) or ""
    return found


def _build_determinants(fit: Fit) -> None:
    test = fit.labelled_below("rows.threshold", 10)
    entries = addends(fit, Volumes, _accounts(fit, "recovery_share", "1595"))
    sheet = Determinants(source=fit.source, title=fit.kind.title, entries=entries)
    sheet.claim, sheet.kwh, sheet.claim_per_kwh = map(test.get, ("claim", "kwh", "claim_per_kwh"))
    fit.add(sheet)


def _build_allocation(fit: Fit) -> str | None:
    accounts = _accounts(fit, "account")
    if not all(accounts.values()) or len(set(accounts.values())) < len(accounts):
        return "nothing says which account a column is for"
    fit.add(Allocations(source=fit.source, title=fit.kind.title, entries=addends(fit, Allocated, accounts)))
    return None


DETERMINANTS = Kind(
    "group_1_determinants",
    "the billing determinants",
    ONE_A_CLASS,
    _build_determinants,
    roles=(
        *(Role(name, MONEY, needed=name in ("kwh", "non_rpp_kwh")) for name in VOLUMES),
        Role("customers", MONEY),
        Role("recovery_share", PERCENT, many=True),
    ),
    relations=(Sum("kwh", ("net_kwh",), ("wmp_kwh",)), Sum("kw", ("net_kw",), ("wmp_kw",))),
    spelled="volumes",
    least=5,
    spare=2,
    years=PRICE_CAP_IR,
    subject="non_rpp",
    grouped=True,
)
ALLOCATION = Kind(
    "group_1_allocation",
    "the allocation",
    ONE_A_CLASS,
    _build_allocation,
    roles=(Role("share", PERCENT, many=True), Role("account", MONEY, needed=True, many=True), Role("total", MONEY)),
    least=4,
    spare=4,
    years=PRICE_CAP_IR,
    subject="account",
    admits=lambda fit: [*fit.names.values()].count("account") > 2,
)
