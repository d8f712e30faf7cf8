"""Lorenz-63 as an external model. To make it yours, change rates(); see docs/models.md."""

import sys


def rates(state, time, parameters):
    x, y, z = state
    return [
        parameters["sigma"] * (y - x),
        x * (parameters["rho"] - z) - y,
        x * y - parameters["beta"] * z,
    ]


def moved(state, factor, slope):
    return [value + factor * rate for value, rate in zip(state, slope)]


def step(state, time, dt, parameters):
    """One step of the classical Runge-Kutta scheme."""
    k1 = rates(state, time, parameters)
    k2 = rates(moved(state, dt / 2, k1), time + dt / 2, parameters)
    k3 = rates(moved(state, dt / 2, k2), time + dt / 2, parameters)
    k4 = rates(moved(state, dt, k3), time + dt, parameters)
    for factor, slope in (dt / 6, k1), (dt / 3, k2), (dt / 3, k3), (dt / 6, k4):
        state = moved(state, factor, slope)
    return state


def serve():
    print("spindrift 1", flush=True)
    for header in sys.stdin:
        _, members, _, steps, start, dt, count = header.split()
        start, dt = float(start), float(dt)
        parameters = {}
        for _ in range(int(count)):
            name, value = sys.stdin.readline().split()
            parameters[name] = float(value)
        for _ in range(int(members)):
            state = [float(word) for word in sys.stdin.readline().split()]
            for k in range(int(steps)):
                state = step(state, start + k * dt, dt, parameters)
            print(*state, flush=True)
        print("done", flush=True)


if __name__ == "__main__":
    serve()
