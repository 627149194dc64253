"""A quote as an e-mail that is ready to send."""

from email.message import EmailMessage
from email.policy import SMTP

from desktop.exhibits.letter.compose import greeting
from desktop.services.stored_quote import case_of, pdf_name
from desktop.text.phrases import where_to_call
from desktop.text.wording import wording
from rates_db.base.json_text import parse_json
from rates_db.storage.quotes.record import Quote
from rates_db.storage.settings import Settings


def email_draft(quote: Quote, settings: Settings) -> bytes:
    """An .eml file that Outlook opens as an unsent message, with the PDF attached."""
    heading, draft = quote.heading, EmailMessage(SMTP)
    say = wording(heading.language, letter=True)
    address = case_of(quote).customer.email
    if address:
        draft["To"] = address
    result = parse_json(quote.result)
    draft["Subject"] = f"{result.get('subject') or say.get('letter.title')} {heading.number}"
    draft["X-Unsent"] = "1"
    # A quote from release 1.0 did not keep its answer.
    to_call = say.get("mail.call", where=where_to_call(say, settings.phone))
    signature = (say.get("mail.closing"), settings.representative, settings.company)
    paragraphs = (
        greeting(say, heading.name),
        *result.get("mail", [to_call]),
        say.get("mail.body", number=heading.number, day=heading.valid_until),
        "\n".join(filter(None, signature)),
    )
    draft.set_content("\n\n".join(paragraphs), cte="quoted-printable")
    draft.add_attachment(quote.pdf, "application", "pdf", filename=pdf_name(quote))
    return draft.as_bytes()
