"""Weighted directed graphs: heaviest paths, cycles and assignments, exactly. Nothing here is tropical."""
