"""Users' own methods. Each runs in a process of its own, whose orders we time and replay."""
