package org.spindrift.model;

import static org.spindrift.settings.CanonicalText.plain;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.spindrift.geometry.GridLayout;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** The keys that every type of model has: the bounds and the units of its components. */
public final class ComponentKeys {
  public static final List<Key> KEYS =
      List.of(
          Key.optional(
              "bounds", "none", "{ lower, upper }: a number, a list, or by state name or field"),
          Key.optional(
              "units", "none", "one unit for all components, a list, or units by state name"));
  public static final List<Key> BOUNDS =
      List.of(
          Key.optional("lower", "none", "lower bounds"),
          Key.optional("upper", "none", "upper bounds"));

  private ComponentKeys() {}

  public static ModelSetup read(Section model, ModelSetup setup, ModelContext context) {
    if (!model.has("bounds") && !model.has("units")) {
      return setup;
    }
    Labels labels = setup.model().labels();
    Section limits = model.child("bounds").allow(BOUNDS);
    boolean isBounded = !limits.names().isEmpty();
    boolean isValid = !isBounded || !model.text("type").equals("hmm");
    model.require(isValid, "bounds", "has no use for hmm, whose state is a regime; remove it");

    Optional<GridLayout> grid = context.grid(model).filter(each -> each.size() == labels.size());
    Bounds bounds = isBounded ? bounds(limits, labels, grid) : Bounds.NONE;
    Labels named = model.has("units") ? withUnits(model, labels) : labels;
    return setup.withModel(new LabelledModel(LabelledModel.strip(setup.model()), named, bounds));
  }

  private static Bounds bounds(Section bounds, Labels labels, Optional<GridLayout> grid) {
    GridLayout fields = grid.filter(each -> !each.fields().contains("")).orElse(null);
    Predicate<String> namesFields =
        key ->
            bounds.isSection(key)
                && !Key.names(labels.keys("a state")).containsAll(bounds.child(key).names());
    Predicate<String> isByField =
        namesFields.or(key -> !bounds.has(key) || (!bounds.isSection(key) && !bounds.isList(key)));
    GridLayout byField = isByField.test("lower") && isByField.test("upper") ? fields : null;
    double[] lower = limits(bounds, "lower", labels, byField, Double.NEGATIVE_INFINITY);
    double[] upper = limits(bounds, "upper", labels, byField, Double.POSITIVE_INFINITY);
    for (int i = 0; i < lower.length; i++) {
      if (lower[i] > upper[i]) {
        String name = byField == null ? labels.name(i) : byField.fields().get(i);
        String complaint = "is %s for %s, above its upper bound %s; change one of them";
        throw bounds.error("lower", complaint, plain(lower[i]), name, plain(upper[i]));
      }
    }
    return new Bounds(lower, upper, byField);
  }

  /** One for each of the grid's fields, or without a grid for each component. */
  private static double[] limits(
      Section bounds, String key, Labels labels, @Nullable GridLayout grid, double none) {
    if (bounds.has(key) && !bounds.isSection(key)) {
      return new ArrayKeys(bounds)
          .vector(
              key, grid == null ? labels.size() : grid.fields().size(), ArrayKeys.PER_COMPONENT);
    }
    if (grid != null) {
      return limitsByField(bounds.child(key), grid, none);
    }
    Section named = bounds.child(key).allow(labels.keys("a state"));
    Function<Labels.Variable, double[]> read =
        each ->
            named.has(each.name())
                ? new ArrayKeys(named)
                    .vector(each.name(), each.size(), "one for each of its components")
                : Vectors.filled(each.size(), none);
    return labels.variables().stream().map(read).flatMapToDouble(Arrays::stream).toArray();
  }

  private static double[] limitsByField(Section named, GridLayout grid, double none) {
    named.allow(grid.fields().stream().map(name -> Key.required(name, "a field")).toList());
    return grid.fields().stream()
        .mapToDouble(name -> named.has(name) ? named.number(name) : none)
        .toArray();
  }

  private static Labels withUnits(Section model, Labels labels) {
    if (model.isList("units")) {
      List<String> units = model.texts("units");
      model.expect(
          units.size() == labels.size(),
          "units",
          "a list of %d, one for each component".formatted(labels.size()));
      return new Labels(labels.variables(), units);
    }
    if (!model.isSection("units")) {
      return labels.withUnits(variable -> model.text("units"));
    }
    Section named = model.child("units").allow(labels.keys("a state"));
    return labels.withUnits(old -> named.has(old.name()) ? named.text(old.name()) : old.unit());
  }
}
