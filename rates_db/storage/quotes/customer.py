"""Whether two account numbers, or two names, are one customer's."""

import re

from rates_db.storage.accounts import number_key


def account_key(number: str) -> str:
    """The key that every way of writing an account's number has, as a look-up takes it."""
    return number_key(number) or number.strip()


def is_same_account(one: str, other: str) -> bool:
    """Whether two numbers name one account, as 0042-7 and 427 do."""
    return account_key(one) == account_key(other)


def names_agree(one: str, other: str) -> bool:
    """Whether one name has every word of the other, as "Ana Peña" has of "peña" and of no name."""
    words = set(re.findall(r"\w+", one.casefold()))
    other_words = set(re.findall(r"\w+", other.casefold()))
    return words <= other_words or other_words <= words
