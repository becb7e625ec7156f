"""From an assignment and a roster to a stored set of vetted problems."""
