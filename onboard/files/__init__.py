"""Reading and writing users' files, so that the physics need not."""
