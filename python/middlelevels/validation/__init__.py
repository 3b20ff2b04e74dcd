"""Judging a middle-levels listing, from this package or from anywhere else."""

from ._api import read_listing, validate, validate_file
from ._report import Fault, Report

__all__ = ["Fault", "Report", "read_listing", "validate", "validate_file"]
