"""Printers for tropical expressions: plain text, Unicode and LaTeX, in either notation."""
