"""Figures. They need the extra "plot", and are imported late."""
