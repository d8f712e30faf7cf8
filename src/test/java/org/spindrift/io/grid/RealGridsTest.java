package org.spindrift.io.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.geometry.Mesh;

/** Real files, against what netCDF4-python reads from them. */
class RealGridsTest {
  private static final Path DATA = Path.of("../shared/data");

  /**
   * The moment weighs each value by its frame, latitude and longitude, so none can change place.
   */
  @Tag("real-data")
  @ParameterizedTest
  @CsvSource({
    "rain-florence/test_stageiv_xyt.nc, Total_precipitation_surface_1_Hour_Accumulation, 23, 118,"
        + " 87, 236118, 978238.9596785, -34027249925.19, 2018-09-13T19:00:00Z,"
        + " 2018-09-14T17:00:00Z",
    "sst-alboran/alboranSST_small.nc, SST, 10, 201, 301, 121243, 2278994.10626, -700776254.7561,"
        + " 2017-05-14T00:00:00Z, 2017-05-24T00:00:00Z",
    "sst-alboran/alboranSST_small.nc, mask, 1, 201, 301, 60501, 22186, -1901137.954023, , ",
    "sst-equator/ostia_monthly.nc, surface_temperature, 54, 18, 432, 308934, 92929954.03415,"
        + " -62411076823.29, 2006-04-16T00:00:00Z, 2010-09-16T00:00:00Z",
    "waves-north-sea/ERA5_DutchCoast.nc, mwd, 67, 11, 20, 7571, 2344980.53819, 14341433192.89,"
        + " 2017-10-27T00:00:00Z, 2017-10-29T18:00:00Z",
    "waves-north-sea/ERA5_DutchCoast.nc, mwp, 67, 11, 20, 7571, 48801.1103728, 342048505.6928, , ",
    "waves-north-sea/ERA5_DutchCoast.nc, mp2, 67, 11, 20, 7571, 38052.6708298, 267727206.9195, , ",
    "waves-north-sea/ERA5_DutchCoast.nc, pp1d, 67, 11, 20, 7638, 57669.36650297, 402870645.3783, ,"
        + " ",
    "waves-north-sea/ERA5_DutchCoast.nc, swh, 67, 11, 20, 7571, 19950.80082752, 166720152.704, , "
  })
  void everyFieldHasTheValuesPlacesAndDatesOfAnIndependentReader(
      String file,
      String variable,
      int frames,
      int rows,
      int columns,
      int count,
      double sum,
      double moment,
      String first,
      String last) {
    assumeTrue(
        Files.isDirectory(DATA), "skipped: the real observations in ../shared/data are absent");
    GridVariable field = Samples.open(DATA.resolve(file), variable);
    Mesh mesh = field.mesh();
    assertThat(List.of(field.frames(), mesh.rows(), mesh.columns()))
        .containsExactly(frames, rows, columns);
    double[] sums = sums(field);
    assertThat(sums[0]).isEqualTo(count);
    assertThat(sums[1]).isCloseTo(sum, withinPercentage(1e-8));
    assertThat(sums[2]).isCloseTo(moment, withinPercentage(1e-8));
    if (first != null) {
      assertThat(field.times().micros())
          .startsWith(Samples.micros(first))
          .endsWith(Samples.micros(last));
    }
  }

  @Test
  void theStormSampleNeedsNoUnits() {
    GridVariable field = Samples.open(Path.of("data-samples/Pstorm.cdf"), "p");
    assertThat(sums(field)).startsWith(61696, 6267956269.5);
    assertThat(field.times().numbers()).hasSize(64).startsWith(0, 6).endsWith(378);
  }

  private static double[] sums(GridVariable field) {
    double[] sums = new double[3];
    field.forEachFrame(
        (frame, values) -> {
          for (int cell = 0; cell < values.length; cell++) {
            if (!Double.isNaN(values[cell])) {
              sums[0]++;
              sums[1] += values[cell];
              sums[2] +=
                  values[cell]
                      * (frame + 1)
                      * field.mesh().latitude(cell)
                      * field.mesh().longitude(cell);
            }
          }
          return true;
        });
    return sums;
  }
}
