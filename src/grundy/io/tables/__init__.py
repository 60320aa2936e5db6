"""Tables of cells, from text, a worksheet or a DataFrame, and the graphs that they can mean."""
