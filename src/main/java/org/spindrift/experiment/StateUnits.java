package org.spindrift.experiment;

import static org.spindrift.settings.TextValues.quoted;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.spindrift.experiment.grid.Grids;
import org.spindrift.geometry.GridLayout;
import org.spindrift.model.Model;
import org.spindrift.model.ocean.Ocean;
import org.spindrift.settings.Section;
import org.spindrift.settings.Unit;
import org.spindrift.settings.Unit.Conversion;

/** The units of the state: the model's, or else those of the prior's field or the state's grid. */
record StateUnits(Model model, ExperimentReader context) {
  /**
   * A unit, and what states it.
   *
   * @param isCertain false where the unit may be another quantity's, as that of a grid's variable
   *     that only gives the cells
   */
  record Stated(String unit, String source, boolean isCertain) {
    @Override
    public String toString() {
      return source + " is in " + quoted(unit);
    }
  }

  Optional<Stated> of(int component) {
    Optional<GridLayout> grid = grid();
    return ofState(component)
        .or(() -> grid.flatMap(layout -> ofPrior(layout.field(component))))
        .or(() -> grid.flatMap(layout -> stated(layout.units(), "model.geometry.variable", false)));
  }

  /** The unit in which the state is held: the model's, or else that of the field's variable. */
  private Optional<Stated> ofState(int component) {
    return ofModel(component)
        .or(
            () ->
                grid()
                    .filter(layout -> keys().child("geometry").has("variables"))
                    .map(layout -> layout.gridField(layout.field(component)))
                    .flatMap(field -> stated(field.units(), "the state's " + field.name(), true)));
  }

  /** A number that the components of one quantity share: a grid's field, or the component. */
  int quantity(int component) {
    return grid().map(layout -> layout.field(component)).orElse(component);
  }

  private Optional<GridLayout> grid() {
    return context.grid(keys()).filter(layout -> layout.size() == model.dimension());
  }

  private Section keys() {
    return context.root().child("model");
  }

  private Optional<Stated> ofModel(int component) {
    Section keys = keys();
    String unit = model.labels().unit(component);
    if (unit.isEmpty() && keys.text("type").equals(Ocean.KIND.name())) {
      return stated(Ocean.UNITS.get(quantity(component)), "the ocean model", true);
    }
    // One unit for a position and its rate, say, only labels the figures.
    boolean isShared =
        keys.has("units")
            && !keys.isSection("units")
            && !keys.isList("units")
            && quantity(model.dimension() - 1) > 0;
    return stated(unit, "the model's " + model.labels().name(component), !isShared);
  }

  private Optional<Stated> ofPrior(int field) {
    List<String> units = Grids.priorUnits(context.root(), context.file());
    return field < units.size() ? stated(units.get(field), "prior.mean", true) : Optional.empty();
  }

  private static Optional<Stated> stated(String unit, String source, boolean isCertain) {
    return unit.isEmpty() ? Optional.empty() : Optional.of(new Stated(unit, source, isCertain));
  }

  /** The prior's mean as it was read from fields, in the model's units. */
  double[] convertedPrior(double[] mean) {
    GridLayout layout = grid().orElseThrow();
    List<Conversion> byField =
        IntStream.range(0, layout.fields().size())
            .mapToObj(field -> priorConversion(layout, field))
            .toList();
    if (byField.stream().allMatch(Conversion::isNone)) {
      return mean;
    }
    double[] converted = new double[mean.length];
    Arrays.setAll(converted, i -> byField.get(layout.field(i)).apply(mean[i]));
    return converted;
  }

  private Conversion priorConversion(GridLayout layout, int field) {
    int first =
        IntStream.range(0, layout.size())
            .filter(i -> layout.field(i) == field)
            .findFirst()
            .orElse(0);
    Stated target = ofState(first).orElse(null);
    String unit = ofPrior(field).map(Stated::unit).orElse("");
    if (target == null || unit.isEmpty() || Unit.isSame(unit, target.unit)) {
      return Conversion.NONE;
    }
    Section mean = context.prior().child("mean");
    Optional<Conversion> conversion = Unit.conversion(unit, target.unit);
    boolean areKnown = Unit.parse(unit).isPresent() && Unit.parse(target.unit).isPresent();
    mean.require(
        conversion.isPresent() || !areKnown || !target.isCertain,
        "variable",
        "is in %s, and %s; name another variable, or mend model.units",
        quoted(unit),
        target);
    String outcome = conversion.isPresent() ? "it is converted" : "it is used as it stands";
    mean.warn("variable", "is in %s, and %s; %s", quoted(unit), target, outcome);
    return conversion.orElse(Conversion.NONE);
  }
}
