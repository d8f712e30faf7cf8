package org.spindrift.math.formula;

/** The arguments of a kernel. It reads and writes only those that its formulas need. */
public final class KernelArguments {
  private static final double[] NONE = {};
  private static final double[][] NO_ROWS = {};

  public double time;
  public double dt;
  public double[] parameters = NONE;
  public double[] forcing = NONE;
  public double[] state = NONE;
  public double[] weights = NONE;
  public double[][] members = NO_ROWS;

  /** The output for one state. */
  public double[] values = NONE;

  /** The output for an ensemble, {@code [component][member]}. */
  public double[][] rows = NO_ROWS;

  public KernelArguments ofState(double[] from, double[] to) {
    state = from;
    values = to;
    return this;
  }

  public KernelArguments ofMembers(double[][] from, double[][] to) {
    members = from;
    rows = to;
    return this;
  }
}
