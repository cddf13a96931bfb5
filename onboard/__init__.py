"""rollwatch: an onboard stability monitor. The public names are in `onboard.api`; the rest is private."""
