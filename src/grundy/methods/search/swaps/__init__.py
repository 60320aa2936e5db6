"""Run the weighted search on bit sets, where a vertex entering a class displaces its neighbor.

That neighbor is left out, or takes the other's place. Where classes are small, every member is
needed by many, and only such a swap is cheap.
"""
