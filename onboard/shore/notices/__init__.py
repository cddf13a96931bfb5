"""Changes in a vessel's state in; mail, webhooks and commands out.

rules → queue → notifier → targets
"""
