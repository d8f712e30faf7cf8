package org.spindrift.experiment.grid;

import static org.spindrift.experiment.grid.StateVariables.name;
import static org.spindrift.settings.TextValues.quoted;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;
import org.spindrift.geometry.GridField;
import org.spindrift.geometry.Levels;
import org.spindrift.io.grid.GridVariable;
import org.spindrift.io.grid.VerticalAxis;
import org.spindrift.settings.Section;

/**
 * The union of several variables' levels.
 *
 * @param first the levels of the first variable that has several, whose unit and sign all take
 */
record SharedLevels(Levels first, Levels levels) {
  static SharedLevels of(Section geometry, List<GridVariable> variables) {
    List<GridVariable> deep = variables.stream().filter(v -> v.levels().count() > 1).toList();
    if (deep.isEmpty()) {
      return new SharedLevels(variables.get(0).levels(), variables.get(0).levels());
    }
    Levels first = deep.get(0).levels();
    for (GridVariable each : deep) {
      double[] values = each.levels().values();
      geometry.require(
          Arrays.stream(values).filter(Double::isFinite).distinct().count() == values.length,
          "variables",
          "has %s, whose levels repeat or are missing; mend its vertical coordinate",
          name(each));
      geometry.require(
          !Double.isNaN(factor(each.levels(), first)),
          "variables",
          "has %s on levels in %s and %s on levels in %s, which cannot be put in one order; leave"
              + " one of them out",
          name(deep.get(0)),
          quoted(first.units()),
          name(each),
          quoted(each.levels().units()));
    }
    double[] union =
        deep.stream()
            .flatMapToDouble(each -> Arrays.stream(converted(each.levels(), first)))
            .distinct()
            .sorted()
            .toArray();
    if (union.length == first.count()) {
      return new SharedLevels(first, first);
    }
    double top = first.values()[first.surface()];
    boolean isSurfaceLast = Arrays.stream(first.values()).allMatch(each -> each <= top);
    int surface = isSurfaceLast ? union.length - 1 : 0;
    return new SharedLevels(first, new Levels(union, first.units(), first.positive(), surface));
  }

  /** A variable with a single level that is not among the others' is a surface field. */
  GridField field(GridVariable variable) {
    String name = variable.request().variable();
    int[] own =
        Arrays.stream(converted(variable.levels(), first))
            .mapToInt(value -> ArrayUtils.indexOf(levels.values(), value, 0.0))
            .toArray();
    return own.length == 0 || own[0] < 0
        ? GridField.atSurface(name, variable.units(), levels)
        : new GridField(name, variable.units(), own, true);
  }

  private static double[] converted(Levels own, Levels first) {
    double factor = factor(own, first);
    // Adding zero turns -0.0 into 0.0.
    return Arrays.stream(own.values()).map(value -> value * factor + 0.0).toArray();
  }

  /** NaN if the levels measure different things. */
  private static double factor(Levels from, Levels to) {
    int sign = from.isNegative() == to.isNegative() ? 1 : -1;
    if (from.units().equalsIgnoreCase(to.units())) {
      return sign;
    }
    double lengths = VerticalAxis.metres(from.units()) / VerticalAxis.metres(to.units());
    return Double.isNaN(lengths)
        ? VerticalAxis.pascals(from.units()) / VerticalAxis.pascals(to.units())
        : sign * lengths;
  }
}
