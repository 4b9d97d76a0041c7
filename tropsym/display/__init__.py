"""Typeset results, documents, plots and widgets."""
