"""Speed loss and motions in a seaway, and advice on course and speed."""
