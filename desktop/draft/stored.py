"""A draft as the file that keeps an unfinished call."""

import msgspec

from desktop.draft.from_case import as_typed, with_terms_in_place
from desktop.draft.model import Draft

FORMAT = 2


def encode_draft(draft: Draft) -> bytes:
    return msgspec.json.encode({"format": FORMAT, "draft": draft})


def decode_draft(content: bytes) -> Draft | None:
    """The stored draft, or None if the file is damaged or from a newer release."""
    try:
        match msgspec.json.decode(content):
            case {"format": 1, "draft": {"at": showing, "sites": buildings, **rest}}:
                data = as_typed(rest | {"buildings": buildings}) | {"showing": showing}
            case {"format": 2, "draft": data}:
                pass
            case _:
                return None
        draft = msgspec.convert(data, Draft)
    except (msgspec.DecodeError, UnicodeDecodeError):
        return None
    return with_terms_in_place(draft) if 0 <= draft.showing < len(draft.buildings) else None
