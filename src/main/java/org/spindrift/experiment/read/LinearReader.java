package org.spindrift.experiment.read;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.model.Affine;
import org.spindrift.model.Model;
import org.spindrift.model.ModelNoise;
import org.spindrift.model.TimeVarying;
import org.spindrift.model.TimeVaryingAffine;
import org.spindrift.model.TimeVaryingLinearModel;
import org.spindrift.model.builtin.LinearSde;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** Reads the linear models. In discrete time, each of their terms may come from a table. */
final class LinearReader {
  private static final String PER_COMPONENT = ModelKeys.PER_COMPONENT;
  private static final Key OFFSET = Key.of("offset", "0", "b: a number or a list");

  static final Kind<ReadingContext, ModelSetup> STEPPED =
      new Kind<>(
          "linear",
          "x' = F x + b; transition, offset and noise may each be a table, as { file = ... }",
          Key.join(
              ModelKeys.STEPPED_NOISE,
              Key.of("transition", "1", "F: a number, a diagonal or rows"),
              Key.of("coupling", "0", "added to F on both sides of its diagonal"),
              OFFSET,
              ModelKeys.DIMENSION,
              ModelKeys.UNIT_STEP,
              GeometryReader.KEY),
          (model, around) ->
              ModelSetup.plain(new LinearReader(model, "transition", around).stepped()));
  static final Kind<ReadingContext, ModelSetup> CONTINUOUS =
      new Kind<>(
          "linear-sde",
          "dx = (A x + b) dt + dw, solved exactly over any gap",
          List.of(
              Key.of("drift", "0", "A: a number, a diagonal or rows"),
              OFFSET,
              ModelKeys.DIMENSION,
              ModelKeys.NOISE,
              Key.of("noise-interval", "1", "the time that noise refers to"),
              ModelKeys.NOISE_AT,
              GeometryReader.KEY),
          (model, around) ->
              ModelSetup.plain(new LinearReader(model, "drift", around).continuous()));

  private final Section model;
  private final String matrixKey;
  private final ReadingContext around;
  private final ArrayKeys own;
  private final int dimension;

  private LinearReader(Section model, String matrixKey, ReadingContext around) {
    this.model = model;
    this.matrixKey = matrixKey;
    this.around = around;
    own = new ArrayKeys(model);
    dimension = ModelKeys.dimension(model, around, matrixKey, "offset", "noise").orElse(1);
  }

  private Model continuous() {
    return new LinearSde(
        new Affine(matrix(), offset()),
        ModelKeys.noise(model, dimension, model.positive("noise-interval")));
  }

  private Model stepped() {
    if (Stream.of("transition", "offset", "noise").noneMatch(model::isSection)) {
      return ModelKeys.stepped(model, new Affine(matrix(), offset()));
    }
    TimeVaryingAffine dynamics =
        new TimeVaryingAffine(
            model.isSection("transition")
                ? changing("transition", true, row -> coupled(square(row)))
                : TimeVarying.never(matrix()),
            model.isSection("offset")
                ? changing("offset", false, this::spread)
                : TimeVarying.never(offset()));
    if (!model.isSection("noise")) {
      return ModelKeys.stepped(model, dynamics);
    }
    double dt = model.positive("dt");
    return new TimeVaryingLinearModel(
        dynamics,
        dt,
        changing("noise", true, this::variance),
        model.has("noise-interval") ? model.positive("noise-interval") : dt,
        model.choice("noise-at", ModelNoise.At.class));
  }

  private LinearMap matrix() {
    return coupled(own.square(matrixKey, dimension, PER_COMPONENT));
  }

  private LinearMap coupled(LinearMap matrix) {
    return model.has("coupling") ? matrix.plusNeighbours(model.number("coupling")) : matrix;
  }

  private double[] offset() {
    return model.has("offset") ? own.vector("offset", dimension, PER_COMPONENT) : new double[0];
  }

  private <T extends Serializable> TimeVarying<T> changing(
      String key, boolean isMatrix, Function<double[], T> maker) {
    TimedReader.Table table = TimedReader.table(model, key, TimedReader.Use.HELD, around);
    long entries = isMatrix ? (long) dimension * dimension : dimension;
    table.needs(
        dimension == 1
            ? "one, or set model.dimension"
            : "one for all components, or %d, one for each%s"
                .formatted(
                    dimension,
                    isMatrix ? ", or %d for the whole matrix by rows".formatted(entries) : ""),
        1,
        dimension,
        entries);
    return new TimeVarying<>(table.timeline(), table.each(maker));
  }

  private double[] spread(double[] row) {
    return row.length == dimension ? row : Vectors.filled(dimension, row[0]);
  }

  private LinearMap square(double[] row) {
    if (row.length == 1) {
      return LinearMap.identity(dimension).scaled(row[0]);
    }
    return row.length == dimension
        ? LinearMap.diagonal(row)
        : LinearMap.of(TimedReader.cut(row, dimension));
  }

  private Covariance variance(double[] row) {
    if (row.length > dimension) {
      try {
        return Covariance.checked(TimedReader.cut(row, dimension));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            "model.noise "
                + e.getMessage()
                + "; a variance must be symmetric and positive semi-definite",
            e);
      }
    }
    if (Arrays.stream(row).anyMatch(variance -> variance < 0)) {
      throw new IllegalArgumentException("model.noise has a negative variance; use 0 or more");
    }
    return row.length == 1 ? Covariance.isotropic(dimension, row[0]) : Covariance.diagonal(row);
  }
}
