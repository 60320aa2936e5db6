"""Get from a path to bytes and text, and define what a reader makes of them."""
