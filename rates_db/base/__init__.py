"""What everything else is built on: money, dates, errors, messages, records and files."""
