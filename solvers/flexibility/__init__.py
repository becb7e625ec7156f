"""The general flexibility solver."""
