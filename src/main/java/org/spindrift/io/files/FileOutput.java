package org.spindrift.io.files;

import java.io.IOException;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSError;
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
    try {
      out.write(bytes, offset, length);
    } catch (IOException | FSError e) {
      throw new StorageException("write", location, e);
    }
  }

  @Override
  public void close() {
    if (isClosed) {
      return;
    }
    isClosed = true;
    try (out) {
      out.flush();
      if (out.hasCapability(StreamCapabilities.HSYNC)) {
        out.hsync();
      }
    } catch (IOException | FSError e) {
      throw new StorageException("write", location, e);
    }
  }
}
