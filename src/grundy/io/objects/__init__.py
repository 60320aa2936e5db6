"""Read graphs from Python objects, without importing the libraries that made them."""
