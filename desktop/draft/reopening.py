"""A stored quote, or a caller who was looked up, as a draft."""

from msgspec.structs import asdict, replace

from desktop.draft.from_case import draft_of
from desktop.draft.model import Draft, PaperChoices
from desktop.services.look_up import Caller
from rates_db.model.case import ANY_UTILITY
from rates_db.model.case_file import parse_case
from rates_db.storage.quotes.record import Quote


def draft_of_quote(quote: Quote, keep_date: bool) -> Draft:
    """The call as it was quoted: its unit, its language and its added pages too."""
    from desktop.exhibits.analyses import ANALYSES  # Not needed to start.
    from desktop.services import stored_quote

    case, paper = stored_quote.case_of(quote), stored_quote.paper_of(quote)
    if case.assumed_btu_factor and case.given_in == "therms":
        # Release 1.0 kept no unit. CCF is used only if it brings back the same therms.
        case = replace(case, given_in="ccf")
    return replace(
        draft_of(case, keep_date),
        paper=PaperChoices(
            quote.heading.language, paper.large_print, paper.rate or "", paper.every_line
        ),
        pages={name: True for name in paper.analyses if name in ANALYSES},
        quote=quote.heading.number,
    )


def draft_of_caller(caller: Caller, typed: Draft | None = None) -> Draft:
    """The billing system's caller. What has been `typed` of them meanwhile is kept."""
    draft = draft_of(parse_case(caller.case), keep_date=False)
    draft = replace(draft, source=caller.age, notes=tuple(filter(None, [caller.notes])))
    if typed is None:
        return draft
    blanks = ("", None, ANY_UTILITY)
    own = {key: value for key, value in asdict(typed.customer).items() if value not in blanks}
    found = {key: value for key, value in asdict(draft.customer).items() if value not in blanks}
    # The billing system knows the account and the rate best, and the caller how to be reached.
    reached = {key: own[key] for key in ("phone", "email", "mailing_address") if key in own}
    paper = typed.paper if typed.paper != PaperChoices() else draft.paper
    return replace(
        draft,
        customer=replace(draft.customer, **own | found | reached),
        reason=typed.reason,
        paper=paper,
        quote=typed.quote,
        offers=typed.offers,
        factors=draft.factors | {name: each for name, each in typed.factors.items() if each},
        answers=typed.answers | draft.answers,
    )
