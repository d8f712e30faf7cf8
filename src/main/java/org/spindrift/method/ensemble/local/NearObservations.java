package org.spindrift.method.ensemble.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.spindrift.geometry.GaspariCohn;
import org.spindrift.geometry.GridGeometry;
import org.spindrift.geometry.NeighbourSearch;
import org.spindrift.geometry.SphereSearch;
import org.spindrift.math.kernel.Vectors;

/** The observations that reach one domain after another on a level, with their weights. */
final class NearObservations {
  /** The first {@link #count} entries are those of the latest domain. */
  final int[] observations;

  /** The square roots of the positive weights. */
  final double[] tapers;

  int count;

  private final LetkfWeights range;
  private final double[] halfWidths;
  private final double[] verticalWeights;
  private final List<Search> searches = new ArrayList<>();
  private final int[] found;
  private final double[] distances;
  private int visited;

  /** Fills {@code found} and {@code distances}, and gives their count. */
  private interface Search {
    int find(int site);
  }

  /** A level of NaN, here or of an observation, stands for the whole column. */
  NearObservations(LetkfWeights range, double level) {
    this.range = range;
    LocalObservations all = range.observations();
    int size = all.innovations().length;
    observations = new int[size];
    tapers = new double[size];
    found = new int[size];
    distances = new double[size];
    halfWidths =
        all.halfWidths().length > 0
            ? all.halfWidths()
            : Vectors.filled(size, range.localization().halfWidth());
    verticalWeights = Vectors.filled(size, 1);
    for (int i = 0; i < size && !Double.isNaN(level); i++) {
      if (!Double.isNaN(all.levels()[i])) {
        verticalWeights[i] =
            GaspariCohn.weight(all.levels()[i] - level, range.localization().verticalHalfWidth());
      }
    }
    addSearches();
  }

  /** One for each octave of half-widths, so that a few wide ones do not widen every search. */
  private void addSearches() {
    boolean[] isTaken = new boolean[found.length];
    for (int first = 0; first < found.length; first++) {
      if (!isTaken[first] && verticalWeights[first] > 0) {
        int octave = Math.getExponent(halfWidths[first]);
        int size = 0;
        double widest = 0;
        for (int i = first; i < found.length; i++) {
          if (verticalWeights[i] > 0 && Math.getExponent(halfWidths[i]) == octave) {
            isTaken[i] = true;
            found[size++] = i;
            widest = Math.max(widest, halfWidths[i]);
          }
        }
        searches.add(search(Arrays.copyOf(found, size), 2 * widest));
      }
    }
  }

  private Search search(int[] chosen, double radius) {
    if (range.localization().geometry() instanceof GridGeometry grid) {
      SphereSearch search = new SphereSearch(range.observations().places(), chosen, radius);
      return cell -> search.find(grid.cellPosition(cell), found, distances);
    }
    NeighbourSearch search = range.observations().places().select(chosen).index();
    NeighbourSearch.Visitor collector =
        (k, distance) -> {
          found[visited] = chosen[k];
          distances[visited++] = distance;
        };
    return component -> {
      visited = 0;
      search.forEachWithin(component, radius, collector);
      return visited;
    };
  }

  /** Whether no observation reaches this level. */
  boolean isEmpty() {
    return searches.isEmpty();
  }

  /** Moves to a site: a cell of a grid, or a component of any other geometry. */
  void moveTo(int site) {
    count = 0;
    for (Search search : searches) {
      keepWeighted(search.find(site));
    }
  }

  private void keepWeighted(int size) {
    int kept = count;
    for (int k = 0; k < size; k++) {
      int observation = found[k];
      double weight =
          GaspariCohn.weight(distances[k], halfWidths[observation]) * verticalWeights[observation];
      if (weight > 0) {
        observations[kept] = observation;
        tapers[kept++] = Math.sqrt(weight);
      }
    }
    count = kept;
  }
}
