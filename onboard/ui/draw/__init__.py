"""Pictures made of characters. They need only Rich, so that commands can print them too."""
