"""The general stiffness solver."""
