package org.spindrift.io.files;

import java.io.IOException;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.parquet.io.PositionOutputStream;

/** An output stream whose failures name its file. Closing it syncs the file to the disk. */
public final class FileOutput extends PositionOutputStream {
  private final Location location;
  private final FSDataOutputStream out;
  private boolean isClosed;

  FileOutput(Location location, FSDataOutputStream out) {
    this.location = location;
    this.out = out;
  }

  @Override
  public long getPos() {
    return out.getPos();
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    location.perform("write", () -> out.write(bytes, offset, length));
  }

  @Override
  public void close() {
    if (!isClosed) {
      isClosed = true;
      location.perform("write", this::syncAndClose);
    }
  }

  private void syncAndClose() throws IOException {
    try (out) {
      out.flush();
      if (out.hasCapability(StreamCapabilities.HSYNC)) {
        out.hsync();
      }
    }
  }
}
