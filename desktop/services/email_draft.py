"""A quote as an e-mail that is ready to send."""

from email.message import EmailMessage
from email.policy import SMTP

from desktop.services.stored_quote import pdf_name
from desktop.text.phrases import how_to_call
from desktop.text.wording import wording
from rates_db.storage.quotes.record import Quote
from rates_db.storage.settings import Settings


def email_draft(quote: Quote, settings: Settings) -> bytes:
    """An .eml file that Outlook opens as an unsent message, with the PDF attached."""
    say, heading = wording(quote.heading.language), quote.heading
    draft = EmailMessage(SMTP)
    draft["Subject"] = f"{say.get('quote.title')} {heading.number}"
    draft["X-Unsent"] = "1"
    paragraphs = (
        say.get("mail.body", number=heading.number, day=heading.valid_until),
        how_to_call(say, settings.phone, can_go_ahead=False),
        "\n".join(filter(None, (heading.representative, settings.company))),
    )
    draft.set_content("\n\n".join(paragraphs), cte="quoted-printable")
    draft.add_attachment(quote.pdf, "application", "pdf", filename=pdf_name(quote))
    return draft.as_bytes()
