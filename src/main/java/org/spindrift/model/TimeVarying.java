package org.spindrift.model;

import java.io.Serializable;
import java.util.List;
import org.spindrift.math.Timeline;

/** A value for each row of a table, in force from that row's time until the next. */
public record TimeVarying<T extends Serializable>(Timeline timeline, List<T> values)
    implements Serializable {
  public static <T extends Serializable> TimeVarying<T> never(T value) {
    return new TimeVarying<>(new Timeline(new double[1]), List.of(value));
  }

  T at(double time) {
    return values.get(timeline.row(time));
  }
}
