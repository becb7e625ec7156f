"""How things look. Nothing here knows any mechanics."""
