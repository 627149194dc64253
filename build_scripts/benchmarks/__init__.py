"""Benchmarks. Each is a ratio of two things measured side by side, in turns, in one run."""
