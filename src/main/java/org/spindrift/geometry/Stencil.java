package org.spindrift.geometry;

/** The components around a point, with their weights. One is reused for many points. */
public final class Stencil {
  /** The corners of a cell on two levels. */
  public static final int MAX_SIZE = 8;

  /** In rising order. */
  public final int[] components = new int[MAX_SIZE];

  /** Each is positive, and they add up to 1. */
  public final double[] weights = new double[MAX_SIZE];

  public int size;

  /** The component in whose grid cell the point lies. It is one of {@link #components}. */
  public int nearest;
}
