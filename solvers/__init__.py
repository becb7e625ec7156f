"""A structure and its response."""
