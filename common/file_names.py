"""Names of files that every system takes."""

import re

_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\..*)?", re.IGNORECASE)


def is_refused_by_windows(name: str) -> bool:
    """It keeps some names for devices, and drops a dot or a space at the end."""
    return bool(_DEVICE.fullmatch(name)) or name.endswith((".", " "))
