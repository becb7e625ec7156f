"""The built-in families of problems."""
