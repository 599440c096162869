"""What searches are made of: operators, ranking, random draws, and the state of CMA-ES."""
