package org.spindrift.run.ensemble;

import java.nio.ByteBuffer;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.SeekableFile;
import org.spindrift.math.statistics.MemberSource;

/**
 * Members that wait in a folder, each as a file of plain numbers, for the one task that writes them
 * all into a file with a member dimension.
 */
record SpilledMembers(Location folder, int first, int members, int dimension)
    implements MemberSource {
  private static final int VALUES_PER_COPY = 1 << 16;

  static void spill(Location folder, int member, MemberSource state) {
    folder
        .child(String.valueOf(member))
        .replace(
            out -> {
              for (int from = 0; from < state.dimension(); from += VALUES_PER_COPY) {
                int to = Math.min(state.dimension(), from + VALUES_PER_COPY);
                ByteBuffer bytes = ByteBuffer.allocate((to - from) * Double.BYTES);
                bytes.asDoubleBuffer().put(state.read(0, new int[] {from, to})[0]);
                out.write(bytes.array());
              }
            });
  }

  @Override
  public double[][] read(int member, int[] bounds) {
    double[][] runs = new double[bounds.length - 1][];
    try (SeekableFile file = new SeekableFile(folder.child(String.valueOf(first + member)))) {
      for (int k = 0; k < runs.length; k++) {
        runs[k] = new double[bounds[k + 1] - bounds[k]];
        for (int done = 0; done < runs[k].length; done += VALUES_PER_COPY) {
          int count = Math.min(VALUES_PER_COPY, runs[k].length - done);
          file.read(((long) bounds[k] + done) * Double.BYTES, count * Double.BYTES)
              .asDoubleBuffer()
              .get(runs[k], done, count);
        }
      }
    }
    return runs;
  }
}
