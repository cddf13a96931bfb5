"""A length of time, as it is said in a sentence."""

from onboard.language import Message, english


def spoken(duration_s: float) -> Message:
    if duration_s < 90:
        return english("{seconds:.0f} s", seconds=duration_s)
    if duration_s < 7200:
        return english("{minutes:.0f} minutes", minutes=duration_s / 60)
    if duration_s < 72 * 3600:
        return english("{hours:.0f} hours", hours=duration_s / 3600)
    return english("{days:.0f} days", days=duration_s / 86400)
