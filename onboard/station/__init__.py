"""The running watch: it joins the sources, the watch, the logbook and the outputs."""
