"""What HTML pages share: their style, templates and charts."""
