"""Plots of applications."""
