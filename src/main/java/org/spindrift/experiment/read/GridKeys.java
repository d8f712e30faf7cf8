package org.spindrift.experiment.read;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.spindrift.settings.Key;

/**
 * The keys that name a field in NetCDF files. They stand apart from their readers, so that a run
 * without grids loads none of those.
 */
public final class GridKeys {
  static final Key BOX =
      Key.optional(
          "box", "the whole grid", "{ south, north, west, east } in degrees: the part to read");
  static final Key MASK =
      Key.optional("mask", "none", "a variable that is 0 or missing in the cells to leave out");
  static final Key MASK_VALUES =
      Key.optional("mask-values", "all but 0", "the mask's values in the cells to keep");

  static final List<Key> GEOMETRY =
      List.of(
          Key.required("file", "NetCDF file, folder or glob"),
          Key.optional(
              "variable",
              "the mask",
              "its grid is the state's; without a mask, the cells in which it ever has a value"),
          MASK,
          MASK_VALUES,
          BOX,
          Key.optional(
              "levels",
              "the variable's",
              "for a variable without levels: their number, or a list of depths in m"),
          Key.optional("fields", "one", "names of the quantities that each cell holds"),
          Key.optional(
              "surface-fields", "none", "those of the fields that have the surface level only"));

  public static final List<Key> SOURCE =
      List.of(
          Key.optional("variable", "none", "the variable to read, if the files are NetCDF"),
          MASK,
          MASK_VALUES,
          BOX,
          Key.optional(
              "withhold-patches",
              "none",
              "score against cloud-shaped patches, and do not use them"));

  static final List<Key> VIEW =
      List.of(
          Key.optional(
              "level",
              "the surface, or the variable's levels",
              "the level of a grid that is seen, from 0"),
          Key.optional("field", "the only one", "which of model.geometry.fields is seen"),
          Key.optional(
              "advected-by",
              "none",
              "two fields in m/s, as [u, v], that carry each frame to the next"),
          Key.optional(
              "scored",
              "all frames",
              "with advected-by, { from, until }: the forecasts that count"));

  public static final List<Key> PRIOR =
      List.of(
          Key.optional("file", "model.geometry.file", "NetCDF file, folder or glob"),
          Key.required("variable", "the variable, or a list with one for each field"),
          Key.of(
              "frame", "0", "its frame, from 0 in the files' order, or mean for the mean over all"),
          Key.optional(
              "fill",
              "none",
              "for components without a value: a number, or mean for the mean of their level"));

  public static final List<Key> BOX_KEYS =
      List.of(
          Key.of("south", "-90", "least latitude"),
          Key.of("north", "90", "greatest latitude"),
          Key.required("west", "the longitude at which the box begins; with east, or else all"),
          Key.required("east", "the longitude at which it ends, going eastwards"));

  static final Set<String> NAMES =
      Stream.of(GEOMETRY, SOURCE, VIEW, PRIOR, BOX_KEYS)
          .flatMap(List::stream)
          .map(Key::name)
          .collect(Collectors.toUnmodifiableSet());

  private GridKeys() {}
}
