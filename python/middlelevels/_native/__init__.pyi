from . import check as check

__version__: str
