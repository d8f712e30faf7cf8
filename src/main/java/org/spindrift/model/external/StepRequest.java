package org.spindrift.model.external;

import java.util.SortedMap;

/**
 * A request to advance a block of members.
 *
 * @param states laid out as {@code [member][component]}
 * @param mayLoseMembers whether the caller can go on if only some of them come back finite
 */
record StepRequest(
    double[][] states,
    int steps,
    double time,
    double dt,
    SortedMap<String, Double> parameters,
    boolean mayLoseMembers) {
  /** The lines that come before the members, in either protocol. */
  String header() {
    StringBuilder lines =
        new StringBuilder(
            "advance %s %s %s %s %s %s\n"
                .formatted(states.length, states[0].length, steps, time, dt, parameters.size()));
    parameters.forEach((name, value) -> lines.append(name).append(' ').append(value).append('\n'));
    return lines.toString();
  }
}
