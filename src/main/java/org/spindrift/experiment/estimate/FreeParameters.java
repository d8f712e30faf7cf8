package org.spindrift.experiment.estimate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.spindrift.math.kernel.Vectors;

/** Several keys to be learnt, as one point in their coordinates. */
public record FreeParameters(List<FreeParameter> all) implements Serializable {
  public double[] coordinates() {
    return all.stream().map(ParameterCoordinates::of).reduce(new double[0], Vectors::concat);
  }

  /** The free entries of every key, in turn. */
  public double[] numbers() {
    return all.stream().map(FreeParameter::numbers).reduce(new double[0], Vectors::concat);
  }

  public List<String> names() {
    return all.stream().flatMap(each -> each.entries().stream().map(each::name)).toList();
  }

  public FreeParameters at(double[] coordinates) {
    List<FreeParameter> moved = new ArrayList<>();
    int from = 0;
    for (FreeParameter parameter : all) {
      moved.add(ParameterCoordinates.at(parameter, coordinates, from));
      from += parameter.entries().size();
    }
    return new FreeParameters(moved);
  }

  /** Whether each coordinate is a log. */
  public List<Boolean> logs() {
    return all.stream()
        .flatMap(each -> each.entries().stream().map(at -> ParameterCoordinates.isLog(each, at)))
        .toList();
  }
}
