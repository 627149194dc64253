"""Comparing every account in a billing extract."""
