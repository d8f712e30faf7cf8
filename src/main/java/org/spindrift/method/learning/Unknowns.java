package org.spindrift.method.learning;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.spindrift.math.Vectors;

/** Several keys to be learnt, as one point in their coordinates. */
public record Unknowns(List<Unknown> all) implements Serializable {
  public double[] coordinates() {
    return all.stream().map(Unknown::coordinates).reduce(new double[0], Vectors::concat);
  }

  /** The free entries of every key, in turn. */
  public double[] numbers() {
    return all.stream().map(Unknown::numbers).reduce(new double[0], Vectors::concat);
  }

  public List<String> names() {
    return all.stream().flatMap(unknown -> unknown.names().stream()).toList();
  }

  public Unknowns at(double[] coordinates) {
    List<Unknown> moved = new ArrayList<>();
    int from = 0;
    for (Unknown unknown : all) {
      moved.add(unknown.at(coordinates, from));
      from += unknown.entries().size();
    }
    return new Unknowns(moved);
  }

  /** Whether each coordinate is a log. */
  List<Boolean> logs() {
    return all.stream().flatMap(each -> each.entries().stream().map(each::isLog)).toList();
  }
}
