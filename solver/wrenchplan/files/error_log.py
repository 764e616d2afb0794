"""Where the details of an unexpected error go, so that nobody is shown a traceback."""

import traceback
from datetime import datetime

import platformdirs


def logged(error: BaseException) -> str:
    """Appends the error to the user's log, and returns a sentence about it."""
    cause = "there is not enough memory" if isinstance(error, MemoryError) else f"{type(error).__name__}: {error}"
    sentence = f"Something unexpected went wrong ({cause})."
    try:
        log = platformdirs.user_log_path("Wrenchplan", appauthor=False, ensure_exists=True) / "errors.log"
        with log.open("a", encoding="utf-8", errors="replace") as file:
            file.write(f"{datetime.now():%Y-%m-%d %H:%M:%S}\n{''.join(traceback.format_exception(error))}\n")
    except OSError:
        return sentence
    return f"{sentence} The details are in {log}."
