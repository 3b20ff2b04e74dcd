"""Positions: sizes, pieces of a block, tables, and look-ups."""
