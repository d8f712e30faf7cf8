package org.spindrift.io.grid;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.LongStream;
import org.spindrift.geometry.Levels;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.files.Location;

/** Writes a variable v of floats, with 3 by 3 cells on each of the first four days of 1970. */
public final class SampleFrames {
  private SampleFrames() {}

  /** The function takes a frame and a cell. */
  public static void write(Path path, String units, ToDoubleBiFunction<Integer, Integer> values) {
    double[] axis = {40, 41, 42};
    long[] micros = LongStream.range(0, 4).map(day -> day * 86_400_000_000L).toArray();
    MapFile file =
        new MapFile(
            Location.of(path.toString()),
            Map.of(),
            new Mesh(3, 3, true, axis, axis),
            Levels.NONE,
            new FrameTimes(micros, new double[0], ""),
            List.of(new MapFile.Layer("v", "v", units)));
    for (int at = 0; at < 36; at++) {
      file.set(0, at / 9, at % 9, values.applyAsDouble(at / 9, at % 9));
    }
    file.save();
  }
}
