package org.spindrift.model.builtin;

import java.io.Serializable;
import java.util.List;
import org.spindrift.math.Timeline;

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
