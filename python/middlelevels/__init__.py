"""Symmetric middle-levels Gray codes."""
