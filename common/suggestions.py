"""The message for a mistyped name."""

from collections.abc import Iterable
from difflib import get_close_matches


def unknown(kind: str, name: object, known: Iterable[str]) -> str:
    names = list(known)
    by_fold = {candidate.casefold(): candidate for candidate in names}
    nearest = get_close_matches(str(name).casefold(), by_fold, n=1, cutoff=0.5)
    hint = f" Did you mean {by_fold[nearest[0]]!r}?" if nearest else ""
    choices = f" Choose from {', '.join(names)}." if len(names) <= 24 else " `memetica list` shows all."
    return f"Unknown {kind} {name!r}.{hint}{choices}"
