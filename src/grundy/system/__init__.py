"""What the operating system and the user give us: cores, memory, processes, files and options."""
