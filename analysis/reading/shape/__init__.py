"""Step 2: a grid becomes numbers, each with its coordinates."""
