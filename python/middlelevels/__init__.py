"""Symmetric middle-levels Gray codes.

A cycle lists the (n+1)-subsets of 2n+2 elements so that each step swaps element 0 with one other,
and so that its 2n+1 blocks are shifted copies of each other.

>>> list(Cycle(1).subsets())
[(0, 3), (1, 3), (0, 1), (1, 2), (0, 2), (2, 3)]
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from ._access.positions import NoCheckpointsError
from ._inputs.shifts import shifts
from ._native import __version__ as __version__
from ._runtime.settings import Settings, configure, settings
from .cycle import Cycle
from .segment import Segment

__all__ = [
    "Certificate",
    "Checkpoints",
    "Cycle",
    "Fault",
    "NoCheckpointsError",
    "Report",
    "Segment",
    "Settings",
    "Splits",
    "certify",
    "configure",
    "settings",
    "shifts",
    "validate",
    "validate_file",
]

# Stored pickles name these modules.
for _name, _member in (
    ("_positions", NoCheckpointsError),
    ("_settings", Settings),
    ("_shifts", shifts),
):
    sys.modules[f"{__name__}.{_name}"] = sys.modules[_member.__module__]

# What is not needed to generate is imported on first use, which keeps the start quick.
_HOMES = {
    "Certificate": "certificate",
    "certify": "certificate",
    "Checkpoints": "checkpoints",
    "Splits": "splits",
    "Fault": "validation",
    "Report": "validation",
    "validate": "validation",
    "validate_file": "validation",
}

if TYPE_CHECKING:
    from . import plot as plot
    from . import reference as reference
    from .certificate import Certificate, certify
    from .checkpoints import Checkpoints
    from .splits import Splits
    from .validation import Fault, Report, validate, validate_file
else:

    def __getattr__(name: str) -> object:
        if name in ("plot", "reference"):
            return import_module(f"{__name__}.{name}")
        if name in _HOMES:
            return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
