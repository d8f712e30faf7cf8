"""A template for a real ocean model. To make it yours, change advance(); see docs/ocean-sst.md."""

import math
import sys


def advance(column, start, days, parameters):
    """Replace this with your model: here the surface alone relaxes to the air's temperature."""
    kept = math.exp(-days / parameters["relaxation"])
    column[0] = parameters["air"] + kept * (column[0] - parameters["air"])
    return column


def serve():
    print("spindrift 1", flush=True)
    for header in sys.stdin:
        _, members, _, steps, start, dt, count = header.split()
        pairs = [sys.stdin.readline().split() for _ in range(int(count))]
        parameters = {name: float(value) for name, value in pairs}
        size = 2 * int(parameters["levels"]) + 2
        for _ in range(int(members)):
            state = [float(word) for word in sys.stdin.readline().split()]
            for first in range(0, len(state), size):
                column = state[first : first + size]
                print(*advance(column, float(start), int(steps) * float(dt), parameters), end=" ")
            print(flush=True)
        print("done", flush=True)


if __name__ == "__main__":
    serve()
