"""Questions about any constraints: whether a claim holds, what solves them, and which cases there are."""
