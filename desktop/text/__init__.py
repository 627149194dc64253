"""Messages as sentences in English or Spanish, and the typeface that shows them."""
