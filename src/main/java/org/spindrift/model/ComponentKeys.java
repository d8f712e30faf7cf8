package org.spindrift.model;

import java.util.ArrayList;
import java.util.List;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** The keys that every type of model has: the bounds and the units of its components. */
public final class ComponentKeys {
  public static final List<Key> KEYS =
      List.of(
          Key.optional(
              "bounds", "none", "{ lower, upper }: each a number, a list, or by state name"),
          Key.optional("units", "none", "one unit for all components, or units by state name"));
  public static final List<Key> BOUNDS =
      List.of(
          Key.optional("lower", "none", "lower bounds"),
          Key.optional("upper", "none", "upper bounds"));

  private ComponentKeys() {}

  public static ModelSetup read(Section model, ModelSetup setup) {
    if (!model.has("bounds") && !model.has("units")) {
      return setup;
    }
    Labels labels = setup.model().labels();
    Section limits = model.child("bounds").allow(BOUNDS);
    boolean isBounded = !limits.names().isEmpty();
    if (isBounded && model.text("type").equals("hmm")) {
      throw model.error("bounds", "has no use for hmm, whose state is a regime; remove it");
    }
    Model base = LabelledModel.strip(setup.model());
    Bounds bounds = isBounded ? bounds(limits, labels, base.dimension()) : Bounds.NONE;
    return setup.withModel(
        new LabelledModel(base, model.has("units") ? withUnits(model, labels) : labels, bounds));
  }

  private static Bounds bounds(Section bounds, Labels labels, int dimension) {
    double[] lower =
        limits(bounds, "lower", labels, Vectors.filled(dimension, Double.NEGATIVE_INFINITY));
    double[] upper =
        limits(bounds, "upper", labels, Vectors.filled(dimension, Double.POSITIVE_INFINITY));
    for (int i = 0; i < dimension; i++) {
      if (lower[i] > upper[i]) {
        throw bounds.error(
            "lower",
            "is %s for %s, above its upper bound %s; change one of them"
                .formatted(
                    CanonicalText.plain(lower[i]), labels.name(i), CanonicalText.plain(upper[i])));
      }
    }
    return new Bounds(lower, upper);
  }

  private static double[] limits(Section bounds, String key, Labels labels, double[] values) {
    if (!bounds.isSection(key)) {
      return bounds.has(key)
          ? new ArrayKeys(bounds).vector(key, values.length, ArrayKeys.PER_COMPONENT)
          : values;
    }
    Section named = byName(bounds, key, labels);
    int first = 0;
    for (Labels.Variable variable : labels.variables()) {
      if (named.has(variable.name())) {
        double[] own =
            new ArrayKeys(named)
                .vector(variable.name(), variable.size(), "one for each of its components");
        System.arraycopy(own, 0, values, first, own.length);
      }
      first += variable.size();
    }
    return values;
  }

  private static Section byName(Section parent, String key, Labels labels) {
    return parent
        .child(key)
        .allow(
            labels.variables().stream()
                .map(variable -> Key.optional(variable.name(), "none", "a state"))
                .toList());
  }

  private static Labels withUnits(Section model, Labels labels) {
    List<Labels.Variable> variables = new ArrayList<>();
    Section named = model.isSection("units") ? byName(model, "units", labels) : null;
    for (Labels.Variable old : labels.variables()) {
      String unit =
          named == null
              ? model.text("units")
              : named.has(old.name()) ? named.text(old.name()) : old.unit();
      variables.add(new Labels.Variable(old.name(), old.size(), old.isIndexed(), unit));
    }
    return new Labels(variables);
  }
}
