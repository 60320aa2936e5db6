"""Connected orders, followed over the tree of blocks."""
