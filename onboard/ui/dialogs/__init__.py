"""What opens over a page to ask or to show something."""
