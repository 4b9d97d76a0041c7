"""Exact real numbers: how they are read, combined and compared. Knows nothing tropical."""
