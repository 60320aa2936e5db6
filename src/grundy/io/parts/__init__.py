"""Sort out the parts of a data set, its files or sheets: graphs, and tables of vertices."""
