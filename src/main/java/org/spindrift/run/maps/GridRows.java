package org.spindrift.run.maps;

import java.util.Optional;
import org.spindrift.experiment.Study;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.parquet.TableWriter;

/** The rows of the grid table, which tells where each component or pixel lies. */
public final class GridRows {
  private GridRows() {}

  public static void write(Study study, TableWriter rows) {
    for (int point = 0; point < study.points().size(); point++) {
      Optional<MapLayout> atlas = MapLayout.of(study, point);
      if (atlas.isPresent()) {
        write(point, atlas.get(), rows);
      }
    }
  }

  private static void write(int point, MapLayout atlas, TableWriter rows) {
    GridLayout layout = atlas.layout();
    Mesh mesh = layout.mesh();
    double[] depths = layout.levels().values();
    boolean isByPixel = atlas.isByPixel();
    for (int i = 0; i < (isByPixel ? atlas.pixels().length : layout.size()); i++) {
      int cell = isByPixel ? atlas.pixels()[i] : layout.cell(i);
      String field = isByPixel ? "" : layout.fields().get(layout.field(i));
      rows.add(
          point,
          isByPixel ? null : i,
          isByPixel ? i : null,
          field.isEmpty() ? null : field,
          cell / mesh.columns(),
          cell % mesh.columns(),
          depths.length == 0 ? null : layout.level(i),
          mesh.latitude(cell),
          mesh.longitude(cell),
          depths.length == 0 ? null : depths[layout.level(i)]);
    }
  }
}
