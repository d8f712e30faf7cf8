package org.spindrift.io.grid;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.spindrift.geometry.Levels;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.files.Location;

class GridPropertiesTest {
  @Property(seed = "1", tries = 60)
  void mapsWrittenInAnyOrderAreReadBack(
      @ForAll @IntRange(min = 1, max = 6) int rows,
      @ForAll @IntRange(min = 1, max = 6) int columns,
      @ForAll @IntRange(max = 3) int depths,
      @ForAll @IntRange(min = 1, max = 4) int frames,
      @ForAll boolean isRegular,
      @ForAll long seed)
      throws IOException {
    Random random = new Random(seed);
    int cells = rows * columns;
    Mesh mesh =
        new Mesh(
            rows,
            columns,
            isRegular,
            steps(isRegular ? rows : cells),
            steps(isRegular ? columns : cells));
    Levels levels = new Levels(steps(depths), "m", "down");
    long[] micros =
        random.longs(frames, 0, 2_000_000_000_000L).map(millis -> millis * 1000).sorted().toArray();
    int size = cells * levels.count();
    double[] values =
        random
            .doubles(frames * size)
            .map(value -> value < 0.2 ? Double.NaN : (float) value)
            .toArray();
    List<Integer> order = new ArrayList<>(IntStream.range(0, values.length).boxed().toList());
    Collections.shuffle(order, random);
    Path path = Files.createTempFile("map", ".nc");
    try {
      MapFile file =
          new MapFile(
              Location.of(path.toString()),
              Map.of(),
              mesh,
              levels,
              new FrameTimes(micros, new double[0], ""),
              List.of(
                  new MapFile.Layer("other", "", ""), new MapFile.Layer("mean", "a mean", "°C")));
      order.forEach(i -> file.set(1, i / size, i % size, values[i]));
      file.save();
      GridVariable field = Samples.open(path, "mean");
      assertThat(field.at(IntStream.range(0, size).toArray())).isEqualTo(values);
      assertThat(field.times().micros()).containsExactly(micros);
      assertThat(field.mesh().matches(mesh)).isTrue();
      assertThat(field.units()).isEqualTo("°C");
      assertThat(Samples.open(path, "other").nonMissing().isEmpty()).isTrue();
    } finally {
      Files.delete(path);
    }
  }

  private static double[] steps(int count) {
    return IntStream.range(0, count).mapToDouble(i -> 1.5 * i).toArray();
  }

  @Property(seed = "1", tries = 300)
  void runsCoverWhatTwoSlabsShareAndNothingElse(@ForAll long seed) {
    Random random = new Random(seed);
    Supplier<Hyperslab> any =
        () -> new Hyperslab(random.ints(3, 0, 2).toArray(), random.ints(3, 1, 4).toArray());
    Hyperslab wanted = any.get();
    Hyperslab stored = any.get();
    Map<Integer, Integer> copied = new HashMap<>();
    wanted.forEachRun(
        stored,
        (source, target, length) ->
            IntStream.range(0, length).forEach(i -> copied.put(target + i, (int) source + i)));
    List<List<Integer>> from = indices(stored);
    List<List<Integer>> to = indices(wanted);
    assertThat(copied)
        .isEqualTo(
            to.stream()
                .filter(from::contains)
                .collect(Collectors.toMap(to::indexOf, from::indexOf)));
  }

  private static List<List<Integer>> indices(Hyperslab slab) {
    int[] n = slab.count();
    int[] from = slab.from();
    return IntStream.range(0, n[0] * n[1] * n[2])
        .mapToObj(
            i -> List.of(from[0] + i / n[2] / n[1], from[1] + i / n[2] % n[1], from[2] + i % n[2]))
        .toList();
  }

  @Property(seed = "1", tries = 2000)
  void anyTimeGivesADateOrAReason(
      @ForAll @CharRange(from = '+', to = ':') @StringLength(max = 6) String tail,
      @ForAll @IntRange(max = 19) int cut,
      @ForAll double value) {
    try {
      long micros =
          CfTimeUnits.parse("days since " + "1990-11-21 10:20:30".substring(0, cut) + tail, "")
              .micros(value, false);
      assertThat(micros)
          .isBetween(
              Samples.micros("0001-01-01T00:00:00Z"), Samples.micros("9999-12-31T23:59:59Z"));
    } catch (DateTimeException e) {
      assertThat(e.getMessage()).hasLineCount(1);
    }
  }
}
