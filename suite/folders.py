"""Names within the output folder."""

STORE_NAME = "store.sqlite"
