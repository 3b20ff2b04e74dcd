"""This process and machine: settings, memory, workers, progress, and extras."""

# Not on first use, because a fork in the middle of setting the native hook would leave it locked.
from . import cancellation as cancellation
