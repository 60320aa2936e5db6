"""Provide what several provers are built from."""
