"""Published memetic algorithms that are more than a global search with a local one."""
