from collections.abc import Iterable
from typing import Any, TypeAlias

__all__ = ["MAX_N", "Refused", "check_array", "check_text", "prove_block"]

# n, start, the bytes that marks may take, the largest n whose cycle is given back
_Settings: TypeAlias = tuple[int | None, str | None, int, int | None]

MAX_N: int

class Refused(ValueError): ...

def check_text(chunks: Iterable[bytes], bare: bool, settings: _Settings) -> dict[str, Any]: ...
def check_array(
    chunks: Iterable[bytes], size: int, columns: int, known: str | None, settings: _Settings
) -> dict[str, Any]: ...
def prove_block(chunks: Iterable[bytes], settings: _Settings) -> dict[str, Any] | None: ...
