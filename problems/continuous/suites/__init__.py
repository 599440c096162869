"""The suites of test functions, and those of the libraries `ioh` and `cocoex`."""
