"""A small billing extract."""

from tests.helpers import DINER, HOME, MONTHS, run

HEADER = "account,name,address,phone,email,utility,class,current_rate,meter,month,therms,billed"


def extract_text(scale=1):
    callers = [
        (
            "0042-7,Sample Diner,1 Sample St,555-0101,diner@example.com,westfield,commercial,D40,A",
            DINER,
        ),
        ("900,Sample Home,2 Sample St,,,nipsco,residential,211,A", HOME),
        ("900,Sample Home,2 Sample St,,,nipsco,residential,211,B", [5] * 12),
        ("13,Sample Fault,,,,nipsco,residential,211,A", [-1] * 12),
    ]
    rows = (
        f"{who},{month},{used * scale},{used * scale + 20}"
        for who, therms in callers
        for month, used in zip(MONTHS, therms, strict=True)
    )
    return "\n".join([HEADER, *rows])


def load_accounts(folder, text=None, code=0):
    (path := folder / "extract.csv").write_text(text or extract_text())
    return run("accounts", "load", path, code=code)


def numbered_accounts(count):
    rows = (f"{number},Sample {number},2024-01,5" for number in range(1, count + 1))
    return "\n".join(["account,name,month,therms", *rows])
