"""`python -m onboard` is the `rollwatch` command."""

from onboard.cli.main import main

main()
