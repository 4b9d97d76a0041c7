"""Semifields, tropical expressions and their printers."""
