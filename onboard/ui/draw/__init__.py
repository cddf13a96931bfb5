"""Plain data in, pictures made of characters out.

They need only Rich, so that commands can print them too. Start at `canvas.py`. The charts are our own because
textual-plot draws only inside a Textual app, and we also need shaded bands and a polar diagram.
"""
