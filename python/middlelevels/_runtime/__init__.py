"""This process and machine: settings, memory, workers, progress, and extras."""
