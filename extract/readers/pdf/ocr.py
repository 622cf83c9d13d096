def runs_in(page):
    return None
