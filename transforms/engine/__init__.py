"""Terms, the rules that checks state in them, the judge that gives their verdicts, and its proof."""
