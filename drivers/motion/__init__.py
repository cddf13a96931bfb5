"""From what a motion sensor measures to the roll and pitch of the ship."""
