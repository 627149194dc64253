"""The words that an account is found by, and the words of a search, spelled alike."""

import re
import unicodedata

_PHONE = re.compile(r"(?<!\d)(?:(?:1\W*)?(\d{3})\W*)?(\d{3})\W*(\d{4})(?!\d)")
_ACCENTS = re.compile("[\u0300-\u036f]")
_WITHIN_A_WORD = re.compile(r"['’`\u02bc]|(?<=\b[a-z])\.(?=[a-z]\b)")
"""The marks in O'Brien and P.O., which do not part two words."""
_WORD = re.compile(r"[^\W_]+")
_PLAIN_LETTERS = str.maketrans({"ł": "l", "ø": "o", "đ": "d", "æ": "ae", "œ": "oe"})
_POSTAL = {
    "apartment": "apt",
    "avenue": "ave",
    "boulevard": "blvd",
    "circle": "cir",
    "court": "ct",
    "drive": "dr",
    "east": "e",
    "highway": "hwy",
    "lane": "ln",
    "north": "n",
    "parkway": "pkwy",
    "place": "pl",
    "road": "rd",
    "south": "s",
    "street": "st",
    "suite": "ste",
    "west": "w",
}
"""A caller says "Street" where the billing system has "St"."""


def _plain_words(text: str) -> list[str]:
    """A text's words without capitals, accents or punctuation."""
    text = text.casefold()
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFKD", text)).translate(_PLAIN_LETTERS)
    return _WORD.findall(_WITHIN_A_WORD.sub("", text))


def search_words(text: str) -> set[str]:
    """The words to look for, with those of an address in their short forms."""
    return {_POSTAL.get(word, word) for word in _plain_words(text)}


def _phone_digits(text: str) -> str:
    """A phone number's digits, without the 1 before an area code."""
    digits = re.sub(r"\D", "", text)
    return digits.removeprefix("1") if len(digits) == 11 else digits


def account_words(name_and_addresses: str, phone: str) -> set[str]:
    """The words that find an account. A phone gives its whole, its last seven and its last four."""
    words = set(_plain_words(name_and_addresses))
    words.update([_POSTAL[word] for word in words if word in _POSTAL])
    numbers = {_phone_digits(phone), *("".join(parts) for parts in _PHONE.findall(phone))}
    for number in filter(None, numbers):
        words.update((number, number[-7:], number[-4:]))
    return words


def spellings(search: str) -> list[set[str]]:
    """The sets of words that a search may mean: with a phone number as one word, then as typed."""
    joined = _PHONE.sub(lambda phone: f" {''.join(phone.groups(''))} ", search)
    if is_like_a_phone(search):
        joined = _phone_digits(search)
    with_phone, as_typed = search_words(joined), search_words(search)
    return [as_typed] if with_phone == as_typed else [with_phone, as_typed]


def is_like_a_phone(text: str) -> bool:
    """Whether a text has a phone number's digits, or is laid out as one with a digit missed."""
    if re.search(r"[^\W\d]", text):
        return False
    has_its_digits = re.fullmatch(r"[2-9](\d{6}|\d{9})", _phone_digits(text))
    has_its_layout = re.fullmatch(r"[(+].*|(1\W)?[2-9]\d\d\W\d{3}\W\d+", text.strip())
    return bool(has_its_digits or has_its_layout)


def may_be_a_search(text: str) -> bool:
    """Whether a text may be a name, an address or a phone, as 0042-7 and SAMPLE-6 may not."""
    text = text.strip()
    if not re.search(r"[^\W\d]", text):
        return is_like_a_phone(text)
    return not re.search(r"\d", text) or bool(re.search(r"[\s,]", text))
