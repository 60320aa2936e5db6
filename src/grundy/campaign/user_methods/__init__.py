"""Run users' own methods, each in a process of its own, whose orders we time and replay."""
