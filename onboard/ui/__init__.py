"""The bridge screen: one widget or screen a file."""
