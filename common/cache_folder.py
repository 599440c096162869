"""Where Memetica keeps what it can make or fetch again."""

import os
from pathlib import Path

import platformdirs


def cache_folder() -> Path:
    """For downloads and compiled kernels: $MEMETICA_CACHE, or the user's cache folder."""
    return Path(os.environ.get("MEMETICA_CACHE") or platformdirs.user_cache_dir("memetica"))
