"""One reader for every table that people save."""
