"""The loading options, by the name under which `gm` and `calibrate` import them."""

from onboard.cli.vessel_options import condition_option, draught_option

__all__ = ["condition_option", "draught_option"]
