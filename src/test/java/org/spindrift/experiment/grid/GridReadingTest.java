package org.spindrift.experiment.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.ConfigUtil;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Cli;
import org.spindrift.experiment.DenseSeries;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.ExperimentFile;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.StudyReader;
import org.spindrift.experiment.data.SeriesGroups;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.Samples;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.settings.InputException;

/** The sample files have 3 rows of 5 cells, of which the last is land. */
class GridReadingTest {
  private static final String STATE =
      """
      time-unit = 1 day
      model { type = linear-sde, noise = 1, geometry { type = grid, file = classic.nc, variable = plain } }
      prior { mean = 0, variance = 1 }
      sensors.a { file = classic.nc, variable = plain, variance = 1 }
      methods.kalman.type = kalman
      """
          .replace("classic.nc", at("classic.nc"));

  @TempDir Path folder;

  private static String at(String name) {
    return ConfigUtil.quoteString(Samples.FOLDER.resolve(name).toString());
  }

  private Experiment read(String... settings) {
    return points(settings).get(0).experiment();
  }

  /** In a setting, @name stands for a sample file. */
  private List<Study.Point> points(String... settings) {
    List<String> placed =
        Stream.of(settings)
            .map(
                each ->
                    Pattern.compile("@([\\w./*]+)")
                        .matcher(each)
                        .replaceAll(name -> Matcher.quoteReplacement(at(name.group(1)))))
            .toList();
    return StudyReader.read(
            ExperimentFile.read(
                Location.of(Cli.write(folder.resolve("e.conf"), STATE).toString()), placed))
        .points();
  }

  private static DenseSeries series(Experiment experiment) {
    return DenseSeries.of(experiment.schedule());
  }

  private static int[] seen(Experiment experiment) {
    LinearMap view = experiment.observationModel().matrix();
    return IntStream.range(0, view.rows()).map(row -> view.column(view.start(row))).toArray();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "classic.nc",
        "hdf5.nc",
        "southwards.nc",
        "globe.nc",
        "curved.nc",
        "days",
        "days/*.nc",
        "deep.nc"
      })
  void everyFormOfASensorsFileGivesTheSameSeries(String file) {
    Experiment experiment = read("sensors.a.file=@" + file);
    assertThat(experiment.dimension()).isEqualTo(14);
    assertThat(series(experiment).times()).containsExactly(0, 1, 2);
    int[] seen = seen(experiment);
    assertThat(seen).containsExactlyInAnyOrder(IntStream.range(0, 14).toArray());
    for (int day = 0; day < 3; day++) {
      double[] frame = Samples.frame(day);
      assertThat(series(experiment).row(day + 1))
          .isEqualTo(Arrays.stream(seen).mapToDouble(cell -> frame[cell]).toArray());
    }
  }

  @Test
  void aMaskABoxLevelsAndFieldsDecideTheComponents() {
    assertThat(read("model.geometry={variable=null, mask=sea}").dimension()).isEqualTo(14);
    assertThat(read("model.geometry={mask=error, mask-values=[1, 2]}").dimension()).isEqualTo(10);
    assertThat(read("model.geometry.box={south=51, west=1, east=2}").dimension()).isEqualTo(3);
    Experiment layered =
        read(
            "model.geometry={levels=[0, 5, 20], fields=[heat, salt]}",
            "sensors.a={field=salt, level=1}");
    assertThat(layered.dimension()).isEqualTo(84);
    assertThat(seen(layered)).hasSize(14).startsWith(4, 10, 16);
  }

  /** The file's levels lie at 20, 10 and 0 m, and its southern row lacks the deepest. */
  @Test
  void aVariablesLevelsAreMaskedOneByOneAndMatchedByDepth() {
    Experiment own = read("model.geometry.file=@deep.nc");
    assertThat(own.dimension()).isEqualTo(5 * 2 + 9 * 3);
    assertThat(seen(own)).startsWith(1, 3, 5, 7, 9, 12, 15);
    Experiment other = read("model.geometry.levels=[0, 9]", "sensors.a.file=@deep.nc");
    assertThat(seen(other)).startsWith(1, 0, 3, 2);
    assertThat(series(other).row(1)).startsWith(108, 98, 109, 99);
  }

  /** Its cells lie at 50.4 and 52.4 N, and at 1.4 W, 0.6, 2.6 and 4.6 E. */
  @ParameterizedTest
  @ValueSource(strings = {"classic.nc", "curved.nc"})
  void aSensorOnAnotherGridSeesTheCellsInWhichItsOwnLie(String grid) {
    Experiment experiment =
        read("model.geometry.file=@" + grid, "sensors.a={file=@coarse.nc, box={west=-5, east=2}}");
    assertThat(seen(experiment)).containsExactly(1, 3, 11, 13);
    assertThat(series(experiment).row(2)).containsExactly(8, 9, 12, 13);
  }

  @Test
  void errorsFlagsAndCodesApplyValueByValue() {
    DenseSeries series =
        series(
            read(
                "sensors.a={error-deviation=error, quality={variable=flag, at-least=3},"
                    + " missing=[99]}"));
    assertThat(series.row(1)[1]).isNaN();
    assertThat(series.row(3)[8]).isEqualTo(189);
    assertThat(series.row(3)[9]).isNaN();
    assertThat(Arrays.copyOfRange(series.variances(), 3, 11))
        .containsExactly(1, 1, 4, 4, 4, 4, 4, 9);
    assertThat(series.variances()[14 + 10]).isEqualTo(9);
    assertThat(series(read("sensors.a.quality={variable=flag, keep=[2]}")).row(3)[9])
        .isEqualTo(190);
  }

  @Test
  void aPriorMeanComesFromAFrameOrFromTheMeanOfAll() {
    assertThat(read("prior.mean={variable=packed}").prior().law().mean())
        .containsExactly(Arrays.copyOf(Samples.frame(0), 14));
    assertThat(read("prior.mean={variable=plain, frame=mean}").prior().law().mean())
        .startsWith(138, 139, 140);
    assertThat(read("prior.mean={variable=plain, frame=1, fill=7}").prior().law().mean())
        .startsWith(7, 139);
    assertThat(
            read("prior.mean={variable=plain, frame=1, fill=mean}", "model.geometry.box={north=50}")
                .prior()
                .law()
                .mean())
        .startsWith(140.5, 139);
    assertThat(read("prior.mean={file=@coarse.nc, variable=plain}").prior().law().mean())
        .startsWith(0, 0, 1, 1, 2);
  }

  @Test
  void eachPixelMergesItsSensorsAtTheirOwnTimes() {
    SeriesGroups groups =
        (SeriesGroups)
            read(
                    "group-by=pixel",
                    "model.geometry=null",
                    "sensors.b={file=@coarse.nc, variable=plain, variance=1}")
                .schedule();
    assertThat(groups.names()).hasSize(14);
    DenseSeries pixel = DenseSeries.of(groups.all().get(groups.names().indexOf("r2c3")));
    assertThat(pixel.times()).containsExactly(0, 0.5, 1, 2);
    assertThat(pixel.values())
        .isEqualTo(new double[] {117, Double.NaN, Double.NaN, 5, 157, Double.NaN, 197, 13});
  }

  @Test
  void timesThatCannotBeDatesAreReadAsNumbers() {
    DenseSeries series = series(read("sensors.a={file=@calendar.nc, time-format=number}"));
    assertThat(series.timestamps()).isEmpty();
    assertThat(series.cycles()).isEqualTo(3);
  }

  @Test
  void withheldPatchesFollowTheExperimentsSeedUnlessTheyHaveTheirOwn() {
    String patches = "sensors.a.withhold-patches={share=0.5, length=50}";
    List<BitSet> swept =
        points(patches, "sweep.seed=[1, 2]").stream()
            .map(point -> series(point.experiment()).withheld())
            .toList();
    assertThat(swept.get(1)).isNotEqualTo(swept.get(0));
    assertThat(series(read(patches, "seed=2", "sensors.a.withhold-patches.seed=1")).withheld())
        .isEqualTo(swept.get(0));
  }

  @Test
  void aBoxAroundOneCellGivesItsSeries() {
    assertThat(
            series(
                    read(
                        "model.geometry=null",
                        "sensors.a.box={south=51, north=51, west=0, east=0}"))
                .values())
        .containsExactly(108, 148, 188);
  }

  @Test
  void aSweepOverTheGeometryReadsEachPointsOwnCells() {
    Study study =
        StudyReader.read(
            ExperimentFile.read(
                Location.of(
                    Cli.write(
                            folder.resolve("e.conf"),
                            STATE
                                + "sweep { \"model.geometry.box\" = [{north = 50}, {south = 51,"
                                + " north = 51}] }")
                        .toString()),
                List.of()));
    assertThat(study.points().stream().map(point -> series(point.experiment()).row(1)[0]))
        .containsExactly(98.0, 106.0);
  }

  @Test
  void aSweepOverASensorsLevelReadsEachLevel() {
    String text =
        STATE
            + "sensors.a.file = %s\nsweep { \"sensors.a.level\" = [1, 2] }"
                .formatted(at("deep.nc"));
    Study study =
        StudyReader.read(
            ExperimentFile.read(
                Location.of(Cli.write(folder.resolve("e.conf"), text).toString()), List.of()));
    assertThat(study.points().stream().map(point -> series(point.experiment()).row(1)[0]))
        .containsExactly(108.0, 98.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sensors.a.variable=null | sensors.a.variable is missing",
        "sensors.a.variable=sst | choose from [plain",
        "sensors.a.variable=sea | has no times",
        "sensors.a.file=[@classic.nc, @cdf5.nc] | two frames of one time",
        "sensors.a.components=[0] | cannot stand beside variable",
        "sensors.a.quality={variable=flag, keep=4, at-least=3} | cannot stand beside at-least",
        "sensors.a.time-zone=Europe/Paris | sensors.a.time-zone is for tables",
        "sensors.a.group-by=station | sensors.a.group-by is for tables",
        "sensors.a.time-format=day-first | sensors.a.time-format cannot be 'day-first'",
        "sensors.a.field=salt | names no fields",
        "sensors.a={file=@globe.nc, box={west=100, east=110}} | has no cell on the unmasked part",
        "sensors.a.error-variance=lat | has no longitude",
        "model.geometry=null | set model.geometry { type = grid } or group-by = pixel",
        "model.geometry.fields=[heat, salt] | say which it sees of heat, salt",
        "model.dimension=15 | has 14 components and the model 15",
        "group-by=pixel | remove one of them",
        "prior.mean={variable=plain, frame=1} | no value for 1 of the 14 components"
      })
  void faultsNameTheirKeyAndFix(String setting, String reason) {
    assertThatThrownBy(() -> read(setting))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }
}
