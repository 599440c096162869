"""Step 3: each coordinate gets a role, and the numbers become runs."""
