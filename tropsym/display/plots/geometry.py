"""Plots of geometry."""
