package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Split;
import org.spindrift.method.Lag;
import org.spindrift.method.MethodContext;
import org.spindrift.method.ensemble.local.Localization;
import org.spindrift.observation.placed.PlacedValues;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/**
 * What the ensemble Kalman filters' common keys set.
 *
 * @param localization null for one global analysis
 * @param hybrid null for the members' covariance alone
 * @param isAsynchronous whether the state lies in {@link PlacedValues#tiles}
 */
public record EnsembleOptions(
    int members,
    @Nullable Localization localization,
    Inflation inflation,
    Lag lag,
    SensorLocalization sensors,
    @Nullable StaticMembers hybrid,
    boolean isAsynchronous)
    implements Serializable {
  /** The analysis on tiles has matrices of this order. */
  static final int MOST_MEMBERS = 100_000;

  static final Key MEMBERS =
      Key.of("members", "20", "ensemble size; with prior.ensemble, the default is all of that");

  public EnsembleOptions(
      int members, @Nullable Localization localization, Inflation inflation, Lag lag) {
    this(members, localization, inflation, lag, SensorLocalization.NONE, null, false);
  }

  /** A variant's own keys, and then those of smoothing and inflation. */
  static List<Key> keys(Key... own) {
    return Key.join(Key.join(Lag.KEYS, Inflation.KEYS.toArray(Key[]::new)), own);
  }

  static EnsembleOptions read(Section method, MethodContext context) {
    return read(method, context, MOST_MEMBERS, method.has("localization"));
  }

  /** For a variant that cannot do without a localisation. */
  static EnsembleOptions readLocal(Section method, MethodContext context) {
    return read(method, context, MOST_MEMBERS, true);
  }

  static EnsembleOptions read(
      Section method, MethodContext context, int mostMembers, boolean isLocal) {
    int members = members(method, context, 2, mostMembers);
    Localization localization = isLocal ? Localization.read(method, context) : null;
    Inflation inflation = Inflation.read(method);
    Lag lag = Lag.read(method, context);
    StaticMembers hybrid = method.has("static") ? StaticMembers.read(method, context) : null;
    method.require(hybrid == null || isLocal, "static", "needs a localization; add one");
    method.require(
        hybrid == null || (lag.equals(Lag.NONE) && !inflation.isAdaptive()),
        "static",
        "cannot stand beside smooth or adaptive-inflation, which know only the members' own"
            + " covariance; remove one");
    return new EnsembleOptions(
        members,
        localization,
        inflation,
        lag,
        isLocal ? SensorLocalization.of(context) : SensorLocalization.NONE,
        hybrid,
        hybrid != null || isAsynchronous(context));
  }

  /** Stored members are read in the same tiles as values that have places. */
  static boolean isAsynchronous(MethodContext context) {
    return context.isAsynchronous() || context.storedMembers() > 0;
  }

  static int members(Section method, MethodContext context, int least, int most) {
    int stored = context.storedMembers();
    if (stored == 0) {
      return method.whole("members", least, most);
    }
    int members = method.has("members") ? method.whole("members", least, most) : stored;
    method.require(
        members <= stored,
        "members",
        "is %d, and the prior's files hold %d; lower it, or remove it",
        members,
        stored);
    method.require(
        members >= least,
        "type",
        "needs %d or more members, and the prior's files hold one; name more in"
            + " prior.ensemble.file, or use type = enoi",
        least);
    return members;
  }

  Split tiles(int dimension) {
    return isAsynchronous ? PlacedValues.tiles(dimension) : Tiling.tiles(dimension);
  }
}
