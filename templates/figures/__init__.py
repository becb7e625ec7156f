"""Figures, as scenes of shapes."""
