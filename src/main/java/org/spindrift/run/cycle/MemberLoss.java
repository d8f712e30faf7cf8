package org.spindrift.run.cycle;

import static java.util.stream.Collectors.joining;

import com.typesafe.config.ConfigUtil;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.experiment.Experiment;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Rows;
import org.spindrift.method.LostMembers;
import org.spindrift.method.NonFiniteMembers;
import org.spindrift.model.Labels;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;
import org.spindrift.observation.Sensor;

/**
 * Members, or observed values, that a cycle did without because a formula had no value.
 *
 * @param source the formulas, by their keys and their texts
 */
public record MemberLoss(Outcome outcome, int count, String source) {
  private static final int MOST_NAMED = 5;

  /** What the method did about it. */
  public enum Outcome {
    NO_WEIGHT,
    REPLACED,
    /** The count is of observed values. */
    LEFT_OUT,
    /** The forecast past the last observation could not go on. The count is 0 if unknown. */
    FORECAST_ENDED
  }

  /** One for the model and one for the sensors, if they lost any. */
  static List<MemberLoss> of(Outcome outcome, LostMembers lost, Experiment experiment) {
    if (lost.isEmpty()) {
      return List.of();
    }
    List<MemberLoss> losses = new ArrayList<>();
    if (lost.byModel() > 0) {
      losses.add(new MemberLoss(outcome, lost.byModel(), ofModel(lost.components(), experiment)));
    }
    if (lost.bySensors() > 0) {
      losses.add(
          new MemberLoss(
              outcome, lost.bySensors(), ofSensors(lost.entries().stream(), experiment)));
    }
    return losses;
  }

  /** Of some values of a batch that has these entries. */
  static List<MemberLoss> leftOut(BitSet indices, int[] entries, Experiment experiment) {
    if (indices.isEmpty()) {
      return List.of();
    }
    String source = ofSensors(indices.stream().map(k -> entries[k]), experiment);
    return List.of(new MemberLoss(Outcome.LEFT_OUT, indices.cardinality(), source));
  }

  /** Of a forecast past the last observation that has failed. */
  static List<MemberLoss> ending(DivergenceException failure, Experiment experiment) {
    return failure instanceof LostMembers.AllLostException all
        ? of(Outcome.FORECAST_ENDED, all.lost(), experiment)
        : List.of(new MemberLoss(Outcome.FORECAST_ENDED, 0, "the model"));
  }

  /** Why a run that has lost these members cannot go on. */
  static String reason(LostMembers lost, Experiment experiment) {
    List<MemberLoss> losses = of(Outcome.NO_WEIGHT, lost, experiment);
    if (lost.byModel() + lost.bySensors() == 1) {
      return losses.get(0).source + " gave NaN or overflowed at the forecast";
    }
    return losses.stream()
        .map(loss -> "%s gave NaN or overflowed for %d".formatted(loss.source, loss.count))
        .collect(joining(", and ", "too few members have a value: ", " of them"));
  }

  /** Names the formula, if a method without members failed where one has no value at its mean. */
  static DivergenceException explain(
      DivergenceException failure,
      BeliefView<?> forecast,
      Observations observations,
      Experiment experiment) {
    if (failure instanceof LostMembers.AllLostException || forecast.estimate().hasMembers()) {
      return failure;
    }
    double[][] mean = Rows.filled(forecast.estimate().moments().mean(), 1);
    LostMembers lost = LostMembers.toModel(NonFiniteMembers.in(mean), 0);
    if (lost.isEmpty() && observations.model().asNormal().isPresent()) {
      lost =
          LostMembers.toSensors(
              NonFiniteMembers.in(observations.gaussian().predict(mean)), observations);
    }
    return lost.isEmpty() ? failure : new LostMembers.AllLostException(lost);
  }

  /** Whether any sensor has a formula that is not linear. */
  static boolean hasFormulas(ObservationModel sensors) {
    return !formulas(sensors).isEmpty();
  }

  private static List<String> formulas(ObservationModel sensors) {
    return sensors.asNormal().map(normal -> normal.operator().formulas()).orElse(List.of());
  }

  private static String ofModel(BitSet components, Experiment experiment) {
    Labels labels = experiment.model().labels();
    List<String> sources = new ArrayList<>();
    int first = 0;
    for (Labels.Variable state : labels.variables()) {
      if (!components.get(first, first + state.size()).isEmpty()) {
        sources.add(state.formula().isEmpty() ? "the model" : state.formula());
      }
      first += state.size();
    }
    return list(sources.stream());
  }

  private static String ofSensors(IntStream entries, Experiment experiment) {
    return list(entries.mapToObj(entry -> ofEntry(entry, experiment)));
  }

  private static String ofEntry(int entry, Experiment experiment) {
    Sensor sensor = experiment.sensors().get(Sensor.indexOf(experiment.sensors(), entry));
    List<String> formulas = formulas(experiment.observationModel().select(new int[] {entry}));
    return formulas.isEmpty() ? ConfigUtil.joinPath("sensors", sensor.name()) : formulas.get(0);
  }

  private static String list(Stream<String> sources) {
    List<String> all = sources.distinct().limit(MOST_NAMED + 1L).toList();
    String named = all.stream().limit(MOST_NAMED).collect(joining(" or "));
    return all.size() > MOST_NAMED ? named + " or another formula" : named;
  }
}
