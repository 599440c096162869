"""Names and numbers as a sentence has them."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

_style = ContextVar("style", default="arguments")
_ASIDE = re.compile(
    r"\([^()]*\)|\[[^][]*\]|'[^']*'|\d,\d{3}"
)  # where a comma cannot be taken for that of a list


def option(name: str, value: object = None) -> str:
    """An option in a message, as its reader would write it: `layout='wide'` in Python, `--layout wide` in a shell."""
    if _style.get() == "flags":
        flag = f"--{name.replace('_', '-')}"
        if isinstance(value, dict):
            return " ".join(f"{flag} {key}={item}" for key, item in value.items())
        return (
            flag
            if value is None or value is True
            else f"{flag} {value[0] if isinstance(value, list) else value}"
        )
    if _style.get() == "keys":
        return f"the key {name}"
    return f"the argument {'roles' if name == 'as' else name}" if value is None else f"{name}={value!r}"


@contextmanager
def naming_options_as(style: str) -> Iterator[None]:
    """As "flags" of the command line, or "keys" of a TOML file. Otherwise they are Python's arguments."""
    token = _style.set(style)
    try:
        yield
    finally:
        _style.reset(token)


def listing(names: Sequence[str], most: int = 8) -> str:
    """Names for a sentence: "A", "A and B", "A, B and 7 more". If a name has a comma: "A; B, tuned; and C"."""
    shown = list(names) if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1} more"]
    if len(shown) > 1 and any("," in _ASIDE.sub("", name) for name in shown):
        return "; ".join([*shown[:-1], f"and {shown[-1]}"])
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def format_p(p: float) -> str:
    """Three significant digits, however small, until a double can hold no more."""
    if p < 1e-300:
        return "< 1e-300"
    return f"{p:#.3g}" if p >= 1e-3 else f"{p:.2e}"


def percent(rate: float) -> str:
    """Only none is 0%, and only all is 100%."""
    return f"{min(max(rate, 0.01), 0.99) if 0 < rate < 1 else rate:.0%}"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
