"""Deal with the operating system: cores, memory, processes, files and the terminal."""
