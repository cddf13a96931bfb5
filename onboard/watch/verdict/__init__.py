"""All that decides a verdict. Every function is pure, and every threshold is in `thresholds.py`.

Read in this order: `grading.py` says what each finding is worth, `gm_news.py` and `state_news.py` what they say about
each thing that may be wrong, `concerns.py` sums that over time, and `grounds.py` lists what else OK needs. `model.py`
joins them into one step.

1. OK needs firm evidence that GM is enough, sound grounds, and no open concern.
2. Firm bad news rings. Weak bad news opens a doubt, which rings if it keeps coming.
3. Only firm good news from a witness that can see it, or the master's word, closes a concern.
4. A change of loading moves the limit, and moves the baseline by the calculated change. It says nothing about water.
"""
