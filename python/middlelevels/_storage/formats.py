"""The versions of what users store."""

#: Of the pickles that have no version of their own below: cycles, splits and certificates.
PICKLE = 1
#: Of the pickles of segments and of the views of a cycle. Version 2 adds the direction.
DIRECTED_PICKLE = 2
#: Of the pickles of the views of splits. Version 2 adds gaps, and the precision of the weights.
SCORES_PICKLE = 2
#: Of the pickles of settings. Version 2 adds the threads.
SETTINGS_PICKLE = 2
#: Of the pickles of reports and faults.
REPORT = 1
CHECKPOINTS = 1
JOURNAL = 1


def check_version(found: object, known: int, what: str) -> None:
    if found != known:
        raise ValueError(
            f"{what} has format version {found!r}, and this release reads version {known}; "
            "upgrade middlelevels to open it"
        )
