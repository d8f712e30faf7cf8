package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.method.Lag;
import org.spindrift.method.MethodContext;
import org.spindrift.method.ensemble.local.Localization;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/**
 * What the ensemble Kalman filters' common keys set.
 *
 * @param localization null for one global analysis
 */
public record EnsembleOptions(
    int members, @Nullable Localization localization, Inflation inflation, Lag lag)
    implements Serializable {
  /** The analysis on tiles has matrices of this order. */
  static final int MOST_MEMBERS = 100_000;

  static final Key MEMBERS = Key.of("members", "20", "ensemble size");

  /** A variant's own keys, and then those of smoothing and inflation. */
  static List<Key> keys(Key... own) {
    return Key.join(Key.join(Lag.KEYS, Inflation.KEYS.toArray(Key[]::new)), own);
  }

  static EnsembleOptions read(Section method, MethodContext context) {
    return read(method, context, MOST_MEMBERS);
  }

  /** For a variant that cannot do without a localisation. */
  static EnsembleOptions readLocal(Section method, MethodContext context) {
    EnsembleOptions own = read(method, context);
    return new EnsembleOptions(
        own.members, Localization.read(method, context), own.inflation, own.lag);
  }

  static EnsembleOptions read(Section method, MethodContext context, int mostMembers) {
    return new EnsembleOptions(
        method.whole("members", 2, mostMembers),
        method.has("localization") ? Localization.read(method, context) : null,
        Inflation.read(method),
        Lag.read(method, context));
  }
}
