package org.spindrift.run.store;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.experiment.estimate.FreeParameters;

/**
 * What a method learnt before it ran.
 *
 * @param values of each key, as rows
 * @param errors the standard error of each free entry, or NaN
 * @param history the log-likelihood at the start, and after each iteration
 */
public record LearntParameters(
    List<double[][]> values, double[] errors, double[] history, boolean hasConverged)
    implements Serializable {

  /** The free parameters, set to the learnt values. */
  public FreeParameters applyTo(FreeParameters start) {
    return new FreeParameters(
        IntStream.range(0, values.size())
            .mapToObj(k -> start.all().get(k).with(values.get(k)))
            .toList());
  }

  void write(DataOutputStream out) throws IOException {
    out.writeInt(values.size());
    for (double[][] rows : values) {
      out.writeInt(rows.length);
      for (double[] row : rows) {
        CheckpointEnvelope.writeNumbers(out, row);
      }
    }
    CheckpointEnvelope.writeNumbers(out, errors);
    CheckpointEnvelope.writeNumbers(out, history);
    out.writeBoolean(hasConverged);
  }

  static LearntParameters read(DataInputStream in) throws IOException {
    List<double[][]> values = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      double[][] rows = new double[in.readInt()][];
      for (int i = 0; i < rows.length; i++) {
        rows[i] = CheckpointEnvelope.readNumbers(in);
      }
      values.add(rows);
    }
    return new LearntParameters(
        values,
        CheckpointEnvelope.readNumbers(in),
        CheckpointEnvelope.readNumbers(in),
        in.readBoolean());
  }
}
