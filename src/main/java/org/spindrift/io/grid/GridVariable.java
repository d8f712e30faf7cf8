package org.spindrift.io.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.spindrift.geometry.Levels;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.files.Location;
import org.spindrift.settings.TextValues;
import org.spindrift.settings.Unit;

/**
 * One variable on a grid, over one file or many. It holds no values and no open file. A frame is
 * the values at one time, level by level and in each level cell by cell, with NaN for what is
 * missing.
 *
 * @param depths the levels, or else the one that a scalar coordinate gives
 * @param fileIndices for each frame, the index of its file
 */
public record GridVariable(
    List<Location> files,
    Request request,
    Mesh mesh,
    Levels levels,
    Levels depths,
    FrameTimes times,
    String units,
    FlagMeanings flags,
    int[] fileIndices) {
  /** An HDF5 chunk may span many frames, and each read unpacks it again. */
  private static final int VALUES_PER_READ = 1 << 23;

  private static final int VALUES_PER_MASK_READ = 1 << 21;

  /**
   * What to read. Unless it wants dates, times stay the numbers that the file holds.
   *
   * @param allowsMembers whether there may be a member dimension, whose first index is read
   */
  public record Request(
      String variable,
      Optional<LatLonBox> box,
      boolean wantsDates,
      CoordinateNames coordinates,
      boolean allowsMembers) {
    public Request(
        String variable, Optional<LatLonBox> box, boolean wantsDates, CoordinateNames coordinates) {
      this(variable, box, wantsDates, coordinates, false);
    }

    public Request(String variable, Optional<LatLonBox> box, boolean wantsDates) {
      this(variable, box, wantsDates, CoordinateNames.NONE);
    }
  }

  /** Reads every file's header and coordinates, and checks that they agree. */
  public static GridVariable open(List<Location> files, Request request) {
    List<FrameTimes> times = new ArrayList<>();
    IntStream.Builder fileIndices = IntStream.builder();
    GridVariable first = null;
    String firstTimeBase = "";
    double scanned = 0;
    for (int index = 0; index < files.size(); index++) {
      try (NetcdfFile file = NetcdfFile.open(files.get(index))) {
        GridWindow window = GridWindow.of(file, request);
        Axes axes = window.axes();
        scanned +=
            (double) file.checkedSize(window.valuesPerFrame(), "one frame") * axes.frames.size();
        if (scanned > GridLimits.MAX_SCANNED_VALUES) {
          throw file.error(
              "with this file there are more than %,d values to read; choose a smaller box or fewer"
                  + " files",
              GridLimits.MAX_SCANNED_VALUES);
        }
        axes.requireFixedCells();
        FrameTimes own = FrameTimes.read(axes, request.wantsDates);
        // Times that count from different origins cannot be put in one order.
        String timeBase = own.isDated() ? "dates" : axes.times.map(t -> t.text("units")).orElse("");
        String units = axes.variable.text("units");
        GridVariable part =
            new GridVariable(
                files,
                request,
                window.mesh(),
                axes.readLevels(),
                axes.readDepths(),
                own,
                units,
                FlagMeanings.of(axes.variable),
                new int[0]);
        if (first == null) {
          first = part;
          firstTimeBase = timeBase;
        } else if (!first.hasGridOf(part) || !Unit.isSame(first.units, units)) {
          throw file.error(
              "the grid or the units of %s (%s) differ from those in %s (%s); name files of one"
                  + " kind",
              axes.variable,
              TextValues.quoted(units),
              files.get(0),
              TextValues.quoted(first.units));
        }
        if (own.error().isEmpty() && !timeBase.equals(firstTimeBase)) {
          String problem =
              "its times do not count as those of %s do; give all files the same time units";
          own = FrameTimes.failed(file.error(problem, files.get(0)));
        }
        times.add(own);
        Collections.nCopies(axes.frames.size(), index).forEach(fileIndices::add);
      }
    }
    Objects.requireNonNull(first);
    int[] indices = fileIndices.build().toArray();
    return new GridVariable(
        files,
        request,
        first.mesh,
        first.levels,
        first.depths,
        FrameTimes.join(times),
        first.units,
        first.flags,
        indices);
  }

  public boolean hasGridOf(GridVariable other) {
    return mesh.matches(other.mesh) && Arrays.equals(levels.values(), other.levels.values());
  }

  public int frames() {
    return fileIndices.length;
  }

  /** A value's indices for a message. Times count within its file, and cells within the box. */
  public String indexOf(int frame, int place) {
    int first = frame;
    while (first > 0 && fileIndices[first - 1] == fileIndices[frame]) {
      first--;
    }
    int cell = place % mesh.cells();
    return "time index "
        + (frame - first)
        + (levels.count() > 1 ? ", level " + place / mesh.cells() : "")
        + ", row "
        + cell / mesh.columns()
        + ", column "
        + cell % mesh.columns()
        + (request.box().isPresent() ? " of the box" : "");
  }

  /** The number of values in a frame. */
  public int size() {
    return levels.count() * mesh.cells();
  }

  /** Passes frames with their indices, in the files' order, until the visitor returns false. */
  public void forEachFrame(BiPredicate<Integer, double[]> visitor) {
    int frame = 0;
    for (Location location : files) {
      try (NetcdfFile file = NetcdfFile.open(location)) {
        GridWindow window = GridWindow.of(file, request);
        int count = window.axes().frames.size();
        if (frame + count > frames()
            || !window.mesh().matches(mesh)
            || window.axes().levels.size() != levels.count()) {
          throw file.error("it changed while it was read; wait until it is written");
        }
        int step = (int) Math.max(1, VALUES_PER_READ / window.valuesPerFrame());
        for (int from = 0; from < count; from += step) {
          double[] values = window.readFrames(from, Math.min(count, from + step));
          for (int at = 0; at < values.length; at += size()) {
            double[] one =
                values.length == size() ? values : Arrays.copyOfRange(values, at, at + size());
            if (!visitor.test(frame++, one)) {
              return;
            }
          }
        }
      }
    }
  }

  public double[] frame(int index) {
    double[][] found = new double[1][];
    forEachFrame(
        (frame, values) -> {
          found[0] = values;
          return frame < index;
        });
    return found[0];
  }

  /** The values at these indices, frame after frame; NaN where the index is negative. */
  public double[] at(int[] indices) {
    String what = files.get(0) + ": " + TextValues.quoted(request.variable);
    double[] rows = new double[GridLimits.checkedSize((double) frames() * indices.length, what)];
    forEachFrame(
        (frame, values) -> {
          for (int i = 0; i < indices.length; i++) {
            rows[frame * indices.length + i] = indices[i] < 0 ? Double.NaN : values[indices[i]];
          }
          return true;
        });
    return rows;
  }

  /** The indices that have a value in the first frame, which is read a few levels at a time. */
  public BitSet nonMissingAtFirst() {
    BitSet present = new BitSet(size());
    try (NetcdfFile file = NetcdfFile.open(files.get(0))) {
      GridWindow window = GridWindow.of(file, request);
      int step = Math.max(1, VALUES_PER_MASK_READ / mesh.cells());
      for (int from = 0; from < levels.count(); from += step) {
        double[] values = window.readLevels(from, Math.min(levels.count(), from + step));
        int start = from * mesh.cells();
        for (int i = 0; i < values.length; ) {
          int end = nextMissing(values, i);
          present.set(start + i, start + end);
          i = end + 1;
        }
      }
    }
    return present;
  }

  private static int nextMissing(double[] values, int from) {
    int i = from;
    while (i < values.length && !Double.isNaN(values[i])) {
      i++;
    }
    return i;
  }

  /** The indices that have a value in some frame. */
  public BitSet nonMissing() {
    int size = size();
    BitSet present = new BitSet(size);
    forEachFrame(
        (frame, values) -> {
          for (int i = present.nextClearBit(0); i < size; i = present.nextClearBit(i + 1)) {
            if (!Double.isNaN(values[i])) {
              present.set(i);
            }
          }
          return present.nextClearBit(0) < size;
        });
    return present;
  }
}
