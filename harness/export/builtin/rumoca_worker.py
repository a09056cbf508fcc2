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
        sys.stdout.buffer.write(model.to_json("dae", pretty=False).encode())
    except rumoca.RumocaError as error:
        print(json.dumps({"error": str(error)}))


if __name__ == "__main__":
    threading.stack_size(2**29)  # rumoca recurses once for each term of a sum
    threading.Thread(target=_answer).start()
