"""What all readers share: opening, decoding and scanning an input, and saying where it fails."""
