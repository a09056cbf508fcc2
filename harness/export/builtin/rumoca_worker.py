"""Runs rumoca, as a script in a process of its own, because odd input can crash or hang it.

It reads a request as JSON, and writes either the model's DAE or ``{"error": message}``.
"""

import json
import sys
import threading


def _answer() -> None:
    import rumoca

    request = json.load(sys.stdin)
    try:
        model = rumoca.Session([]).loads(request["text"], model=request["model"])
        answer = model.to_json("dae", pretty=False)
    except rumoca.RumocaError as error:
        answer = json.dumps({"error": str(error)})
    # Under PYTHONUNBUFFERED, sys.stdout drops the rest of a write that Ctrl-Z interrupts.
    with open(sys.stdout.fileno(), "wb", closefd=False) as output:
        output.write(answer.encode())


if __name__ == "__main__":
    threading.stack_size(2**29)  # rumoca recurses once for each term of a sum
    threading.Thread(target=_answer).start()
