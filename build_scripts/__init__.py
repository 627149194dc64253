"""Set-up, the Windows installer and the benchmarks. None of it is installed."""
