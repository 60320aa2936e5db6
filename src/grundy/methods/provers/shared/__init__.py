"""What several provers are built from."""
