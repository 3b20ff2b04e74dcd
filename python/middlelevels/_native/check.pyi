from collections.abc import Iterable
from typing import Any, TypeAlias

from ..validation._checker import Settings

__all__ = ["check_array", "check_items", "check_table", "check_text", "largest_n", "prove_block"]

# The fields of a verdict. Its first note names the form.
_Verdict: TypeAlias = dict[str, Any]

def check_text(chunks: Iterable[bytes], settings: Settings) -> _Verdict: ...
def check_array(
    chunks: Iterable[bytes], size: int, columns: int, known: str | None, settings: Settings
) -> _Verdict: ...
def check_items(items: Iterable[Any], settings: Settings) -> _Verdict: ...
def check_table(
    rows: Iterable[Iterable[Any]], names: list[str] | None, remarks: list[str], settings: Settings
) -> _Verdict: ...
def largest_n(memory: int) -> tuple[int, int]: ...
def prove_block(chunks: Iterable[bytes], settings: Settings) -> _Verdict | None: ...
