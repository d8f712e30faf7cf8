package org.spindrift.method.ensemble.local;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.geometry.Geometry;
import org.spindrift.method.MethodContext;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/**
 * Observation localisation (Hunt et al. 2007): each value's inverse error variance is multiplied by
 * the Gaspari-Cohn function of its distance, which is zero from twice the half-width.
 */
public record Localization(Geometry geometry, double halfWidth) implements Serializable {
  public static final List<Key> KEYS =
      List.of(Key.required("half-width", "Gaspari-Cohn half-width c; the weight is zero from 2c"));

  /** The key of a method that can do without. */
  public static final Key OPTIONAL =
      Key.optional("localization", "none", "analyse each component with the observations near it");

  public static Localization read(Section method, MethodContext context) {
    return new Localization(
        context.geometry(), method.child("localization").allow(KEYS).positive("half-width"));
  }

  /** How far from a range of components an observation with this half-width may still matter. */
  public double radius(double ownHalfWidth) {
    return 2 * ownHalfWidth;
  }

  /** How many components lie within reach of the middle one. */
  public double reach() {
    int middle = geometry.size() / 2;
    return (double)
        IntStream.range(0, geometry.size())
            .filter(other -> geometry.distance(middle, other) < 2 * halfWidth)
            .count();
  }
}
