"""The types and spellings that the other packages share. It depends on none of them."""
