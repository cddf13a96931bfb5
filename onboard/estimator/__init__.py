"""Measures stability from the vessel's motions. It holds no policy, and does not know the required GM.

`motions.py` keeps the signals. `resonance/` fits one span of them, `tracking/` follows the natural period through a
voyage, and `gm.py` turns the period into GM. `slow_heel.py` measures GM from turns.
"""
