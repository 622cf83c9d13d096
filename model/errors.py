"""The errors that we show to a user in plain words, without a traceback."""


class RatecheckError(Exception):
    """Something that the user can put right. The message says what."""

    exit_code = 2


class UnreadableFile(RatecheckError):
    """A file cannot be read. The message gives the cause; the caller adds the file's name."""
