package org.spindrift.method;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.spindrift.geometry.Geometry;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.MemberSource;
import org.spindrift.observation.Sensor;
import org.spindrift.settings.Section;

/**
 * What a method's keys are read against.
 *
 * @param prior may run a spin-up, so it is asked for only while the method runs
 * @param isAsynchronous whether any values have places, or come before their cycle's time
 * @param storedMembers the size of prior.ensemble; 0 without one
 * @param ensembles opens the members that a section's key file names, on the state's grid
 * @param isForLikelihood whether only the log-likelihood is wanted, as in a search for parameters,
 *     so that the method can leave out its smoother and its genealogy
 */
public record MethodContext(
    Problem problem,
    Geometry geometry,
    PriorSource prior,
    int storedMembers,
    Function<Section, MemberSource> ensembles,
    List<Sensor> sensors,
    boolean isAsynchronous,
    long seed,
    boolean isForLikelihood) {

  public boolean hasGate() {
    return sensors.stream().anyMatch(each -> Double.isFinite(each.gate()));
  }

  /** The largest ensemble that is kept in blocks of members. */
  public static final int MOST_MEMBERS = 2_000_000_000;

  /** Gives the law of the first state, in any JVM. */
  @FunctionalInterface
  public interface PriorSource extends Serializable {
    Law law();
  }
}
