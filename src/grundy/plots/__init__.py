"""Draw figures. These modules need the extra "plot", and are imported late."""
