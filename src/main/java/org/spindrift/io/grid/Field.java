package org.spindrift.io.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.spindrift.io.Cells;
import org.spindrift.io.Location;

/**
 * One variable on a grid, over one file or many. It holds no values and no open file. A frame is
 * the values at one time, level by level and in each level cell by cell, with NaN for what is
 * missing.
 *
 * @param origins for each frame, the index of its file
 */
public record Field(
    List<Location> files,
    Request request,
    Mesh mesh,
    Levels levels,
    Times times,
    String units,
    int[] origins) {
  /** Chunks may span many frames, and are unpacked anew for each read. */
  private static final int VALUES_A_READ = 1 << 23;

  /**
   * What to read.
   *
   * @param wantsDates if false, times stay the numbers that the file holds
   */
  public record Request(String variable, Optional<Area> box, boolean wantsDates) {}

  /** Receives frames in the files' order. */
  @FunctionalInterface
  public interface Visitor {
    /** Answers whether it wants more. */
    boolean visit(int frame, double[] values);
  }

  /** The variable in one open file. */
  private record Part(
      Dataset file, Variable variable, Axes axes, Window window, Pick levels, Pick frames) {
    static Part of(Dataset file, Request request) {
      Variable variable = file.variable(request.variable);
      Axes axes = Axes.of(file, variable);
      Function<String, Pick> all =
          name -> name.isEmpty() ? Pick.range(name, 0, 1) : Pick.all(file, variable, name);
      return new Part(
          file,
          variable,
          axes,
          Window.of(file, variable, axes, request.box),
          all.apply(axes.level()),
          all.apply(axes.time()));
    }

    double valuesAFrame() {
      return (double) levels.size() * window.rows().span() * window.columns().span();
    }

    /** Numbers from different origins cannot be put in one order. */
    String clock(Times times) {
      return times.isDated() ? "dates" : axes.times().map(time -> time.text("units")).orElse("");
    }
  }

  /** Reads every file's header and coordinates, and checks that they agree. */
  public static Field open(List<Location> files, Request request) {
    List<Times> times = new ArrayList<>();
    IntStream.Builder origins = IntStream.builder();
    Field first = null;
    String clock = "";
    double scanned = 0;
    for (int index = 0; index < files.size(); index++) {
      try (Dataset file = Dataset.open(files.get(index))) {
        Part part = Part.of(file, request);
        scanned +=
            (double) Sizes.held(part.valuesAFrame(), file.file() + ": one frame")
                * part.frames.size();
        if (scanned > Sizes.MOST_SCANNED) {
          throw file.refusal(
              "with this file there are more than %,d values to read; choose a smaller box or fewer"
                  + " files",
              Sizes.MOST_SCANNED);
        }
        Times own = Times.read(file, part.variable, part.axes, part.frames, request.wantsDates);
        Field field =
            new Field(
                files,
                request,
                part.window.mesh(),
                Levels.read(file, part.axes, part.levels),
                own,
                part.variable.text("units"),
                new int[0]);
        if (first == null) {
          first = field;
          clock = part.clock(own);
        } else if (!first.hasGridOf(field) || !first.units.equals(field.units)) {
          throw file.refusal(
              "the grid or the units of %s differ from those in %s; name files of one kind",
              Cells.quoted(request.variable), files.get(0));
        }
        times.add(
            own.fault().isEmpty() && !clock.equals(part.clock(own))
                ? Times.faulty(
                    file.refusal(
                        "its times do not count as those of %s do; give all files the same time"
                            + " units",
                        files.get(0)))
                : own);
        for (int frame = 0; frame < part.frames.size(); frame++) {
          origins.add(index);
        }
      }
    }
    Objects.requireNonNull(first);
    return new Field(
        files,
        request,
        first.mesh,
        first.levels,
        Times.join(times),
        first.units,
        origins.build().toArray());
  }

  public boolean hasGridOf(Field other) {
    return mesh.matches(other.mesh) && Arrays.equals(levels.values(), other.levels.values());
  }

  public int frames() {
    return origins.length;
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
              Pick.read(
                  file,
                  part.variable,
                  Pick.range(part.axes.time(), from, Math.min(count, from + step)),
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
            [Sizes.held(
                (double) frames() * places.length,
                files.get(0) + ": " + Cells.quoted(request.variable))];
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
  public BitSet everSeen() {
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
