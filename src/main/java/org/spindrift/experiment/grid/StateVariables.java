package org.spindrift.experiment.grid;

import static org.spindrift.settings.TextValues.quoted;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import org.apache.commons.lang3.ArrayUtils;
import org.spindrift.geometry.GridField;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Levels;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.grid.GridVariable;
import org.spindrift.model.ModelKeys;
import org.spindrift.settings.Section;

/** Reads model.geometry.variables: a state of several variables, each with its mask and levels. */
final class StateVariables {
  private static final String KEY = "variables";

  private StateVariables() {}

  static GridLayout read(Section geometry, GridFiles files) {
    geometry.forbid(
        List.of("variable", "fields", "surface-fields", "levels"),
        "cannot stand beside variables, which give the fields and their levels; remove it");
    List<String> names = geometry.texts(KEY);
    geometry.expect(
        !names.isEmpty() && Set.copyOf(names).size() == names.size(),
        KEY,
        "the names of one or more different variables");
    List<GridVariable> variables =
        names.stream().map(name -> files.field(geometry, KEY, name)).toList();
    Mesh mesh = variables.get(0).mesh();
    for (GridVariable each : variables) {
      geometry.require(
          each.mesh().matches(mesh),
          KEY,
          "has %s on another horizontal grid than %s; leave it out, or move it to the same cells",
          name(each),
          name(variables.get(0)));
    }
    SharedLevels shared = SharedLevels.of(geometry, variables);
    Levels levels = shared.levels();
    requireSize(geometry, (double) mesh.cells() * levels.count() * names.size(), Integer.MAX_VALUE);
    List<GridField> fields = variables.stream().map(shared::field).toList();
    List<BitSet> present = variables.stream().map(GridVariable::nonMissingAtFirst).toList();
    applyMask(files, variables, present);
    List<IntPredicate> masks = new ArrayList<>();
    for (int field = 0; field < names.size(); field++) {
      geometry.require(
          !present.get(field).isEmpty(),
          KEY,
          "has %s, which is missing or masked in every cell; leave it out, or check mask and box",
          name(variables.get(field)));
      masks.add(present.get(field)::get);
    }
    GridLayout layout = GridLayout.of(mesh, levels, fields, masks);
    requireSize(geometry, layout.size(), ModelKeys.MAX_COMPONENTS);
    return layout;
  }

  static String name(GridVariable variable) {
    return quoted(variable.request().variable());
  }

  private static void requireSize(Section geometry, double points, int limit) {
    geometry.require(
        points <= limit,
        KEY,
        "gives a grid of %,.0f points, and the limit is %,d; choose a smaller box",
        points,
        limit);
  }

  /** A mask with levels applies to each variable at its own, and at the surface if it has none. */
  private static void applyMask(
      GridFiles files, List<GridVariable> variables, List<BitSet> present) {
    Section geometry = files.section();
    if (!geometry.has("mask")) {
      geometry.forbid(List.of("mask-values"), "has no use without mask; name the mask's variable");
      return;
    }
    GridVariable mask = files.field("mask");
    geometry.require(
        mask.mesh().matches(variables.get(0).mesh()),
        "mask",
        "is not on the grid of %s; name a variable that is",
        name(variables.get(0)));
    GridVariable main =
        variables.stream()
            .filter(each -> mask.levels().count() == 1 || mask.hasGridOf(each))
            .findFirst()
            .orElse(mask);
    IntPredicate keeps = files.mask(main);
    int cells = mask.mesh().cells();
    for (int field = 0; field < variables.size(); field++) {
      int[] levels = maskLevels(mask.levels(), variables.get(field).levels());
      geometry.require(
          !ArrayUtils.contains(levels, -1),
          "mask",
          "lacks some levels of %s; name a mask with all of them, or with none",
          name(variables.get(field)));
      BitSet own = present.get(field);
      for (int i = own.nextSetBit(0); i >= 0; i = own.nextSetBit(i + 1)) {
        own.set(i, keeps.test(levels[i / cells] * cells + i % cells));
      }
    }
  }

  private static int[] maskLevels(Levels mask, Levels own) {
    if (mask.count() == 1) {
      return new int[own.count()];
    }
    return own.values().length == 0
        ? new int[] {mask.surface()}
        : Arrays.stream(own.values()).mapToInt(z -> ArrayUtils.indexOf(mask.values(), z)).toArray();
  }
}
