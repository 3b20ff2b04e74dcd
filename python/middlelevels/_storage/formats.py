"""The versions of what users store."""

#: Of the pickles of cycles, segments, views, certificates and settings.
PICKLE = 1
#: Of the pickles of segments and of the views of a cycle. Version 2 adds the direction.
DIRECTED_PICKLE = 2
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
