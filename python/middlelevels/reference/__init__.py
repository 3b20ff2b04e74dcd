"""The construction in plain Python, to read and to experiment with."""

from .successor import flips, next_flip

__all__ = ["flips", "next_flip"]
