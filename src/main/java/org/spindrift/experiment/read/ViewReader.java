package org.spindrift.experiment.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.spindrift.math.TimeTable;
import org.spindrift.math.formula.Formula;
import org.spindrift.math.formula.Vocabulary;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.model.ModelKeys;
import org.spindrift.model.ModelSetup;
import org.spindrift.observation.FormulaOperator;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.TimeVaryingOperator;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** Reads what one sensor sees: components, a matrix or formulas. */
final class ViewReader {
  static final List<Key> KEYS =
      Key.join(
          GridKeys.VIEW,
          Key.optional("components", "all", "the components seen, from 0; with a formula, its i"),
          Key.of("every", "1", "see every k-th component, from 0"),
          Key.optional(
              "matrix", "identity", "see H x: a list of rows, or a table as { file = ... }"),
          Key.optional(
              "formula", "none", "see these formulas of the state; one with i, for each i"));
  private static final int MOST_FORMULAS = 1_000;

  private ViewReader() {}

  /** {@code noise} reads the variance of so many values. */
  static ObservationModel read(
      Section section, ModelSetup nature, ReadingContext around, IntFunction<Covariance> noise) {
    section.atMostOne("components", "every", "matrix");
    section.atMostOne("matrix", "formula");
    Optional<LinearMap> onGrid = Grids.view(around.root(), section, around.file());
    if (onGrid.isPresent()) {
      return nature.sensor().law().apply(onGrid.get(), noise.apply(onGrid.get().rows()));
    }
    if (section.has("formula") || section.isSection("matrix")) {
      GaussianObservationModel sensor =
          section.has("formula")
              ? formulas(section, nature, around)
              : changing(section, nature, around);
      return sensor.with(sensor.matrix(), noise.apply(sensor.size()));
    }
    LinearMap view =
        section.has("matrix")
            ? LinearMap.of(
                new ArrayKeys(section)
                    .rows("matrix", nature.sensor().size(), ModelKeys.PER_COMPONENT))
            : picked(section, nature.sensor().size());
    return nature.sensor().law().apply(view, noise.apply(view.rows()));
  }

  private static LinearMap picked(Section section, int dimension) {
    if (!section.has("components")) {
      return LinearMap.every(section.whole("every", 1, 1_000_000_000), dimension);
    }
    double[] components = new ArrayKeys(section).list("components");
    if (components.length == 0
        || Arrays.stream(components).anyMatch(i -> i != Math.rint(i) || i < 0 || i >= dimension)) {
      throw section.wrong("components", "a list of whole numbers from 0 to " + (dimension - 1));
    }
    return LinearMap.picking(Arrays.stream(components).mapToInt(i -> (int) i).toArray(), dimension);
  }

  private static GaussianObservationModel changing(
      Section section, ModelSetup nature, ReadingContext around) {
    int width = nature.sensor().size();
    LinearMap first = LinearMap.picking(new int[1], width);
    if (width != nature.model().dimension()
        || !nature.sensor().law().apply(first, Covariance.diagonal(1)).isLinear()) {
      throw section.error(
          "matrix", "cannot be a table under this model's own observation law; give its rows");
    }
    TimeTable table =
        TimeTableReader.table(section, "matrix", TimeTableReader.Use.OBSERVED, around);
    table.requireWidth(
        section.child("matrix"),
        "%d for each value that the sensor sees, by rows".formatted(width),
        table.width() - table.width() % width);
    return TimeVaryingOperator.sensor(
        table.timeline(), table.map(row -> LinearMap.of(TimeTable.split(row, width))));
  }

  private static GaussianObservationModel formulas(
      Section section, ModelSetup nature, ReadingContext around) {
    List<String> texts = section.texts("formula");
    if (texts.isEmpty() || texts.size() > MOST_FORMULAS) {
      throw section.error(
          "formula",
          "has %d formulas; give from 1 to %d, with an index for more values"
              .formatted(texts.size(), MOST_FORMULAS));
    }
    int dimension = nature.model().dimension();
    Vocabulary vocabulary =
        nature
            .vocabulary()
            .orElseGet(
                () ->
                    nature
                        .model()
                        .labels()
                        .vocabulary(isRing(around.root().child("model")), section))
            .withWholeState(dimension);
    List<GaussianObservationModel> parts = new ArrayList<>();
    boolean hasIndex = false;
    for (String text : texts) {
      String which = texts.size() == 1 ? "" : "number %d, ".formatted(parts.size() + 1);
      Formula formula = vocabulary.parse(section, "formula", which, scope -> scope.parse(text));
      if (formula.reads().isEmpty()) {
        throw section.error("formula", which + "does not depend on the state; name a state in it");
      }
      hasIndex |= formula.points() > 0;
      LinearMap picked =
          formula.points() == 0 ? LinearMap.identity(1) : picked(section, formula.points());
      int[] points = IntStream.range(0, picked.rows()).map(picked::column).toArray();
      parts.add(FormulaOperator.sensor(formula, vocabulary.inputs(), points, dimension));
    }
    if (!hasIndex) {
      section.forbid(
          List.of("components", "every"),
          "chooses values of i, which no formula here has; remove it, or write one as state[i]");
    }
    return GaussianObservationModel.stack(parts);
  }

  private static boolean isRing(Section model) {
    Section geometry = model.child("geometry");
    return geometry.has("type")
        ? geometry.text("type").equals("ring")
        : model.text("type").equals("lorenz96");
  }
}
