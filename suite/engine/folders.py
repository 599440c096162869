"""Where runs are kept."""

from pathlib import Path

STORE_NAME = "store.sqlite"  # within the output folder
RESERVED_NAMES = ("figures", "tables", "export", "index.html", STORE_NAME)  # what else stands there
STUDIES = Path(__file__).parents[1] / "studies"  # each has its shipped runs in a folder `reference`
