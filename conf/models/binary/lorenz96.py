"""Lorenz-96 with model.exchange = binary. To make it yours, change rates(); see docs/models.md."""

import struct
import sys
from collections.abc import Mapping, Sequence

State = Sequence[float]


def rates(x: State, parameters: Mapping[str, float]) -> State:
    n, forcing = len(x), parameters["forcing"]
    return [(x[(i + 1) % n] - x[i - 2]) * x[i - 1] - x[i] + forcing for i in range(n)]


def moved(state: State, factor: float, slope: State) -> State:
    return [value + factor * rate for value, rate in zip(state, slope)]


def step(state: State, dt: float, parameters: Mapping[str, float]) -> State:
    """One step of the classical Runge-Kutta scheme."""
    k1 = rates(state, parameters)
    k2 = rates(moved(state, dt / 2, k1), parameters)
    k3 = rates(moved(state, dt / 2, k2), parameters)
    k4 = rates(moved(state, dt, k3), parameters)
    for factor, slope in (dt / 6, k1), (dt / 3, k2), (dt / 3, k3), (dt / 6, k4):
        state = moved(state, factor, slope)
    return state


def serve() -> None:
    requests, replies = sys.stdin.buffer, sys.stdout.buffer
    replies.write(b"spindrift binary 1\n")
    replies.flush()
    for header in requests:
        _, members, dimension, steps, _, dt, count = header.split()
        pairs = [requests.readline().split() for _ in range(int(count))]
        parameters = {name.decode(): float(value) for name, value in pairs}
        member = struct.Struct(f"<{int(dimension)}d")
        for _ in range(int(members)):
            state: State = member.unpack(requests.read(member.size))
            for _ in range(int(steps)):
                state = step(state, float(dt), parameters)
            replies.write(member.pack(*state))
        replies.write(b"done\n")
        replies.flush()


if __name__ == "__main__":
    serve()
