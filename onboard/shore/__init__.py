"""Ships' messages in; the shore database, the notices and the pages out.

    receiver → storage → ship_state → notices
                       → fleet → web

Start at `receiver.py`, then `ship_state.py` for what shore takes to be true of a ship.
"""
