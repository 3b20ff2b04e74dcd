"""The diagram in the architecture's page has exactly the arrows that the imports make."""

import ast
import re

from support import ROOT

PACKAGE, CRATE = ROOT / "python" / "middlelevels", ROOT / "rust" / "src"
PRIVATE = {"_access", "_inputs", "_runtime", "_storage"}
APART = {"cli", "plot", "reference", "validation"}
BASICS = {"combination", "cycle", "error"}


def python_box(name):
    if name in PRIVATE:
        return "private"
    return "python" if name == "_native" else name if name in APART else "api"


def python_arrows():
    # The package's own __init__ only gathers names, and its __main__ only starts the command.
    for path in set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py", PACKAGE / "__main__.py"}:
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                names = [node.module] if node.module else [alias.name for alias in node.names]
                yield from ((python_box(parts[0]), python_box(n.split(".")[0])) for n in names)


def rust_arrows():
    """Also follows the names that lib.rs hands on. Unit tests and comments do not count."""
    root = (CRATE / "lib.rs").read_text("utf-8")
    homes = {module: module for module in re.findall(r"mod (\w+);", root)}
    for module, names in re.findall(r"pub use (\w+)::(.*);", root):
        homes |= dict.fromkeys(re.findall(r"\w+", names), module)
    homes = {name: "cycle" if home in BASICS else home for name, home in homes.items()}
    for path in set(CRATE.rglob("*.rs")) - {CRATE / "lib.rs"}:
        code = re.sub(r"//.*", "", path.read_text("utf-8").split("#[cfg(test)]\nmod ")[0])
        source = homes[path.relative_to(CRATE).with_suffix("").parts[0]]
        for names in re.findall(r"crate::(\{.*?\}|\w+)", code, re.S):
            yield from ((source, homes[n]) for n in re.findall(r"\w+", names) if n in homes)


def drawn_arrows():
    page = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    for source, targets in re.findall(r"^ +(\w+) --> (.*)", page, re.M):
        yield from ((source, target) for target in targets.split(" & "))


def test_the_diagram_matches_the_imports():
    arrows = {(a, b) for a, b in [*python_arrows(), *rust_arrows()] if a != b}
    assert sorted(drawn_arrows()) == sorted(arrows)
