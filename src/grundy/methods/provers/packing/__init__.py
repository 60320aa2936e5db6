"""Colorings as packings of independent sets."""
