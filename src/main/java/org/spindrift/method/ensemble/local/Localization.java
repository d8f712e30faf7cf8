package org.spindrift.method.ensemble.local;

import java.io.Serializable;
import java.util.List;
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.GridGeometry;
import org.spindrift.math.kernel.BlockProduct;
import org.spindrift.method.MethodContext;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/**
 * Observation localisation (Hunt et al. 2007): each value's inverse error variance is multiplied by
 * the Gaspari-Cohn function of its distance, which is zero from twice the half-width.
 *
 * @param verticalHalfWidth infinite if a column shares one transform
 * @param stride transforms are computed on every so many rows and columns of a grid
 * @param nodeDistance how far a column may lie from those whose transforms it uses
 */
public record Localization(
    Geometry geometry, double halfWidth, double verticalHalfWidth, int stride, double nodeDistance)
    implements Serializable {
  private static final String VERTICAL = "vertical-half-width";
  private static final String STRIDE = "stride";

  public static final List<Key> KEYS =
      List.of(
          Key.required("half-width", "Gaspari-Cohn half-width c; the weight is zero from 2c"),
          Key.optional(VERTICAL, "none", "half-width of a second taper, in the levels' unit"),
          Key.optional(
              STRIDE, "1", "compute transforms on every k-th row and column, and interpolate"));

  /** The key of a method that can do without. */
  public static final Key OPTIONAL =
      Key.optional("localization", "none", "analyse each component with the observations near it");

  /** How many components on each side {@link #reach} counts one by one. */
  private static final int COUNTED = 256;

  /** From this many components on, the kernels are compiled while the inputs are read. */
  private static final int LARGE_GRID = 200_000;

  public Localization(Geometry geometry, double halfWidth) {
    this(geometry, halfWidth, Double.POSITIVE_INFINITY, 1, 0);
  }

  public Localization(GridGeometry grid, double halfWidth, double verticalHalfWidth, int stride) {
    this(
        grid,
        halfWidth,
        verticalHalfWidth,
        stride,
        stride == 1 ? 0 : new StrideNodes(grid, stride).farthest());
  }

  public static Localization read(Section method, MethodContext context) {
    Section own = method.child("localization").allow(KEYS);
    double halfWidth = own.positive("half-width");
    int stride = own.has(STRIDE) ? own.whole(STRIDE, 1, 1_000_000) : 1;
    boolean isVertical = own.has(VERTICAL);
    own.require(
        !isVertical
            || (context.geometry() instanceof GridGeometry grid
                && grid.layout().levels().values().length > 0),
        VERTICAL,
        "needs a state with levels, and this one has none; remove it");
    if (context.geometry() instanceof GridGeometry grid) {
      if (grid.size() >= LARGE_GRID) {
        BlockProduct.prepareForMany();
      }
      double vertical = isVertical ? own.positive(VERTICAL) : Double.POSITIVE_INFINITY;
      return new Localization(grid, halfWidth, vertical, stride);
    }
    own.require(stride == 1, STRIDE, "needs model.geometry.type = grid; remove it");
    return new Localization(context.geometry(), halfWidth);
  }

  /** For a method that has no transforms, and so takes the half-width alone. */
  public static double readHalfWidth(Section method) {
    Section own = method.child("localization").allow(KEYS);
    own.forbid(List.of(VERTICAL, STRIDE), "applies only to the ensemble Kalman filters; remove it");
    return own.positive("half-width");
  }

  /** Whether weights also fall with the distance between levels. */
  public boolean isVertical() {
    return verticalHalfWidth < Double.POSITIVE_INFINITY;
  }

  /** How far from a range of components an observation with this half-width may still matter. */
  public double radius(double ownHalfWidth) {
    return 2 * ownHalfWidth + nodeDistance;
  }

  /**
   * About how many components lie within reach of the middle one. They are sampled, more thinly the
   * further their index is from the middle.
   */
  public double reach() {
    int middle = geometry.size() / 2;
    double count = 1;
    for (int offset = 1; offset <= middle; offset += 1 + offset / COUNTED) {
      int step = Math.min(1 + offset / COUNTED, middle + 1 - offset);
      for (int other : new int[] {middle - offset, middle + offset}) {
        if (other < geometry.size() && geometry.distance(middle, other) < 2 * halfWidth) {
          count += step;
        }
      }
    }
    return count;
  }
}
