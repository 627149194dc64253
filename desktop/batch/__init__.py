"""Doing one thing for every account in a billing extract."""
