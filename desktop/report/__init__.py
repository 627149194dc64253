"""The paper: the quote and the analyses, as PDF."""
