package org.spindrift.model.builtin;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.spindrift.math.TimeTable;
import org.spindrift.math.Timeline;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.model.Affine;
import org.spindrift.model.ModelContext;
import org.spindrift.model.ModelKeys;
import org.spindrift.model.ModelNoise;
import org.spindrift.model.ModelSetup;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** The linear model x′ = Fx + b, in which F, b and the noise may each change with time. */
public record LinearModel(
    Section model, String matrixKey, ModelContext context, ArrayKeys arrays, int dimension) {

  static final Key OFFSET = Key.of("offset", "0", "b: a number or a list");

  public static final Kind<ModelContext, ModelSetup> KIND =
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
              ModelKeys.GEOMETRY),
          (model, context) -> of(model, "transition", context).read());

  static LinearModel of(Section model, String matrixKey, ModelContext context) {
    int dimension = ModelKeys.dimension(model, context, matrixKey, "offset", "noise").orElse(1);
    return new LinearModel(model, matrixKey, context, new ArrayKeys(model), dimension);
  }

  Affine affine() {
    return new Affine(matrix(), offset());
  }

  private ModelSetup read() {
    if (Stream.of("transition", "offset", "noise").noneMatch(model::isSection)) {
      return ModelKeys.stepped(model, affine());
    }
    TimeVaryingAffine dynamics =
        new TimeVaryingAffine(
            model.isSection("transition")
                ? fromTable("transition", true, row -> coupled(square(row)))
                : TimeVarying.constant(matrix()),
            model.isSection("offset")
                ? fromTable("offset", false, this::vector)
                : TimeVarying.constant(offset()));
    if (!model.isSection("noise")) {
      return ModelKeys.stepped(model, dynamics);
    }
    double dt = model.positive("dt");
    double interval = model.has("noise-interval") ? model.positive("noise-interval") : dt;
    ModelNoise.At at = model.choice("noise-at", ModelNoise.At.class);
    var noise = fromTable("noise", true, row -> new ModelNoise(variance(row), interval, at));
    return ModelSetup.of(new TimeVaryingLinearModel(dynamics, dt, noise));
  }

  private LinearMap matrix() {
    return coupled(arrays.square(matrixKey, dimension, ArrayKeys.PER_COMPONENT));
  }

  private LinearMap coupled(LinearMap matrix) {
    return model.has("coupling") ? matrix.plusNeighbours(model.number("coupling")) : matrix;
  }

  private double[] offset() {
    return model.has("offset")
        ? arrays.vector("offset", dimension, ArrayKeys.PER_COMPONENT)
        : new double[0];
  }

  private <T extends Serializable> TimeVarying<T> fromTable(
      String key, boolean isMatrix, Function<double[], T> conversion) {
    TimeTable table = context.table(model, key);
    long entries = isMatrix ? (long) dimension * dimension : dimension;
    String whole = isMatrix ? ", or " + entries + " for the whole matrix by rows" : "";
    String each = "one for all components, or " + dimension + ", one for each" + whole;
    String wanted = dimension == 1 ? "one, or set model.dimension" : each;
    table.requireWidth(model.child(key), wanted, 1, dimension, entries);
    return new TimeVarying<>(
        table.timeline().forSteps(model.positive("dt")), table.map(conversion));
  }

  private double[] vector(double[] row) {
    return row.length == dimension ? row : Vectors.filled(dimension, row[0]);
  }

  private LinearMap square(double[] row) {
    if (row.length == 1) {
      return LinearMap.identity(dimension).scaled(row[0]);
    }
    return row.length == dimension
        ? LinearMap.diagonal(row)
        : LinearMap.of(TimeTable.split(row, dimension));
  }

  private Covariance variance(double[] row) {
    if (row.length > dimension) {
      try {
        return Covariance.checked(TimeTable.split(row, dimension));
      } catch (IllegalArgumentException e) {
        String advice = "; a variance must be symmetric and positive semi-definite";
        throw new IllegalArgumentException("model.noise " + e.getMessage() + advice, e);
      }
    }
    if (Arrays.stream(row).anyMatch(variance -> variance < 0)) {
      throw new IllegalArgumentException("model.noise has a negative variance; use 0 or more");
    }
    return row.length == 1 ? Covariance.isotropic(dimension, row[0]) : Covariance.diagonal(row);
  }

  /** A value for each row of a table, in force from that row's time until the next. */
  record TimeVarying<T extends Serializable>(Timeline timeline, List<T> values)
      implements Serializable {
    static <T extends Serializable> TimeVarying<T> constant(T value) {
      return new TimeVarying<>(new Timeline(new double[1]), List.of(value));
    }

    T at(double time) {
      return values.get(timeline.row(time));
    }
  }
}
