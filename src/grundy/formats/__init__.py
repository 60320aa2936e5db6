"""Graph files: a module for each format, and `reading` and `writing` to choose among them."""
