package org.spindrift.io.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.spindrift.geometry.Levels;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.files.Location;
import org.spindrift.settings.TextValues;

/**
 * One variable on a grid, over one file or many. It holds no values and no open file. A frame is
 * the values at one time, level by level and in each level cell by cell, with NaN for what is
 * missing.
 *
 * @param fileIndices for each frame, the index of its file
 */
public record GridVariable(
    List<Location> files,
    Request request,
    Mesh mesh,
    Levels levels,
    FrameTimes times,
    String units,
    int[] fileIndices) {
  /** Chunks may span many frames, and are unpacked anew for each read. */
  private static final int VALUES_A_READ = 1 << 23;

  /**
   * What to read.
   *
   * @param wantsDates if false, times stay the numbers that the file holds
   */
  public record Request(String variable, Optional<LatLonBox> box, boolean wantsDates) {}

  /** Receives frames in the files' order. */
  @FunctionalInterface
  public interface Visitor {
    /** Answers whether it wants more. */
    boolean visit(int frame, double[] values);
  }

  /** The variable in one open file. */
  private record Part(
      Dataset file,
      Variable variable,
      Axes axes,
      GridWindow window,
      IndexSelection levels,
      IndexSelection frames) {
    static Part of(Dataset file, Request request) {
      Variable variable = file.variable(request.variable);
      Axes axes = Axes.of(file, variable);
      Function<String, IndexSelection> all =
          name ->
              name.isEmpty()
                  ? IndexSelection.range(name, 0, 1)
                  : IndexSelection.all(file, variable, name);
      return new Part(
          file,
          variable,
          axes,
          GridWindow.of(file, variable, axes, request.box),
          all.apply(axes.level()),
          all.apply(axes.time()));
    }

    /** Levels that have no coordinate variable are numbered from 0. */
    Levels readLevels() {
      if (axes.level().isEmpty()) {
        return Levels.NONE;
      }
      if (axes.levels().isEmpty()) {
        return new Levels(Arrays.stream(levels.indices()).asDoubleStream().toArray(), "", "");
      }
      Variable axis = axes.levels().get();
      return new Levels(
          IndexSelection.read(file, axis, levels), axis.text("units"), axis.lowerText("positive"));
    }

    double valuesAFrame() {
      return (double) levels.size() * window.rows().span() * window.columns().span();
    }

    /** Numbers from different origins cannot be put in one order. */
    String clock(FrameTimes times) {
      return times.isDated() ? "dates" : axes.times().map(time -> time.text("units")).orElse("");
    }
  }

  /** Reads every file's header and coordinates, and checks that they agree. */
  public static GridVariable open(List<Location> files, Request request) {
    List<FrameTimes> times = new ArrayList<>();
    IntStream.Builder fileIndices = IntStream.builder();
    GridVariable first = null;
    String clock = "";
    double scanned = 0;
    for (int index = 0; index < files.size(); index++) {
      try (Dataset file = Dataset.open(files.get(index))) {
        Part part = Part.of(file, request);
        scanned +=
            (double) GridLimits.held(part.valuesAFrame(), file.file() + ": one frame")
                * part.frames.size();
        if (scanned > GridLimits.MOST_SCANNED) {
          throw file.refusal(
              "with this file there are more than %,d values to read; choose a smaller box or fewer"
                  + " files",
              GridLimits.MOST_SCANNED);
        }
        FrameTimes own =
            FrameTimes.read(file, part.variable, part.axes, part.frames, request.wantsDates);
        GridVariable field =
            new GridVariable(
                files,
                request,
                part.window.mesh(),
                part.readLevels(),
                own,
                part.variable.text("units"),
                new int[0]);
        if (first == null) {
          first = field;
          clock = part.clock(own);
        } else if (!first.hasGridOf(field) || !first.units.equals(field.units)) {
          throw file.refusal(
              "the grid or the units of %s differ from those in %s; name files of one kind",
              TextValues.quoted(request.variable), files.get(0));
        }
        times.add(
            own.error().isEmpty() && !clock.equals(part.clock(own))
                ? FrameTimes.faulty(
                    file.refusal(
                        "its times do not count as those of %s do; give all files the same time"
                            + " units",
                        files.get(0)))
                : own);
        for (int frame = 0; frame < part.frames.size(); frame++) {
          fileIndices.add(index);
        }
      }
    }
    Objects.requireNonNull(first);
    return new GridVariable(
        files,
        request,
        first.mesh,
        first.levels,
        FrameTimes.join(times),
        first.units,
        fileIndices.build().toArray());
  }

  public boolean hasGridOf(GridVariable other) {
    return mesh.matches(other.mesh) && Arrays.equals(levels.values(), other.levels.values());
  }

  public int frames() {
    return fileIndices.length;
  }

  /** The number of values in a frame. */
  public int size() {
    return levels.count() * mesh.cells();
  }

  public void forEachFrame(Visitor visitor) {
    int frame = 0;
    for (Location location : files) {
      try (Dataset file = Dataset.open(location)) {
        Part part = Part.of(file, request);
        int count = part.frames.size();
        if (frame + count > frames()
            || !part.window.mesh().matches(mesh)
            || part.levels.size() != levels.count()) {
          throw file.refusal("it changed while it was read; wait until it is written");
        }
        int step = (int) Math.max(1, VALUES_A_READ / part.valuesAFrame());
        for (int from = 0; from < count; from += step) {
          double[] values =
              IndexSelection.read(
                  file,
                  part.variable,
                  IndexSelection.range(part.axes.time(), from, Math.min(count, from + step)),
                  part.levels,
                  part.window.rows(),
                  part.window.columns());
          for (int at = 0; at < values.length; at += size()) {
            if (!visitor.visit(
                frame++,
                values.length == size() ? values : Arrays.copyOfRange(values, at, at + size()))) {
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

  /** The values at these places, frame after frame; NaN where the place is negative. */
  public double[] at(int[] places) {
    double[] rows =
        new double
            [GridLimits.held(
                (double) frames() * places.length,
                files.get(0) + ": " + TextValues.quoted(request.variable))];
    forEachFrame(
        (frame, values) -> {
          for (int i = 0; i < places.length; i++) {
            rows[frame * places.length + i] = places[i] < 0 ? Double.NaN : values[places[i]];
          }
          return true;
        });
    return rows;
  }

  /** The places that have a value in some frame. */
  public BitSet nonMissing() {
    BitSet seen = new BitSet(size());
    forEachFrame(
        (frame, values) -> {
          for (int place = seen.nextClearBit(0);
              place < values.length;
              place = seen.nextClearBit(place + 1)) {
            if (!Double.isNaN(values[place])) {
              seen.set(place);
            }
          }
          return seen.nextClearBit(0) < values.length;
        });
    return seen;
  }
}
