"""The palettes, as Textual's own widgets need them."""

from textual.theme import Theme

from onboard.ui.draw.palette import DAY, NIGHT, Palette

PALETTES = {palette.name: palette for palette in (DAY, NIGHT)}


def textual_theme(palette: Palette) -> Theme:
    """Every colour is named, because those that Textual derives are greys, which would glare at night."""
    return Theme(
        name=palette.name,
        primary=palette.accent,
        secondary=palette.accent,
        accent=palette.accent,
        warning=palette.caution,
        error=palette.danger,
        success=palette.ok,
        foreground=palette.text,
        background=palette.ground,
        surface=palette.bar,
        panel=palette.bar,
        variables={
            "text": palette.text,
            "text-muted": palette.dim,
            "text-disabled": palette.dim,
            "border": palette.accent,
            "border-blurred": palette.line,
            "input-cursor-background": palette.text,
            "input-cursor-foreground": palette.ground,
            "input-selection-background": palette.line,
            **dict.fromkeys(("scrollbar", "scrollbar-hover", "scrollbar-active"), palette.line),
            **{f"scrollbar-background{state}": palette.ground for state in ("", "-hover", "-active")},
        },
    )
