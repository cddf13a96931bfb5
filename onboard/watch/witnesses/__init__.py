"""Each witness turns signals into a finding. None holds policy or knows the required GM. Start at `findings.py`."""
