package org.spindrift.model.external;

import java.io.IOException;
import java.io.Writer;
import java.util.Map;
import java.util.SortedMap;

/**
 * A request to advance a block of members, in version 1 of the protocol of docs/models.md.
 *
 * @param states laid out as {@code [member][component]}
 */
record StepRequest(
    double[][] states, int steps, double time, double dt, SortedMap<String, Double> parameters) {
  /** Java writes each double with the digits that give the same bits back. */
  void write(Writer out) throws IOException {
    out.write(
        "advance %s %s %s %s %s %s\n"
            .formatted(states.length, states[0].length, steps, time, dt, parameters.size()));
    for (Map.Entry<String, Double> parameter : parameters.entrySet()) {
      out.write(parameter.getKey() + " " + parameter.getValue() + "\n");
    }
    for (double[] state : states) {
      for (int i = 0; i < state.length; i++) {
        out.write(Double.toString(state[i]));
        out.write(i + 1 < state.length ? ' ' : '\n');
      }
    }
    out.flush();
  }
}
