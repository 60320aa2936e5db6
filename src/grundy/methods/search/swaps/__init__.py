"""Weighted search on bit sets. A vertex that enters a class displaces its one neighbor there.

That neighbor is left out, or takes the other's place. Where classes are small, every member is
needed by many, and only such a swap is cheap.
"""
