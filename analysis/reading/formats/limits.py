"""How large a file may be. Each limit is checked before the work that it guards."""

MAX_BYTES = 250_000_000
MAX_COLUMNS = 20_000
MAX_CELLS = 30_000_000


class TooLargeError(ValueError):
    pass


def check_limit(size: int, limit: int, unit: str) -> None:
    if size > limit:
        raise TooLargeError(f"its {size:,} {unit} are past the limit of {limit:,}")
