package org.spindrift.io.files;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSError;
import org.spindrift.settings.InputException;

/** Random access to a file on any file system, also as the read-only channel that jHDF needs. */
public final class SeekableFile implements SeekableByteChannel {
  private final Location file;
  private final long size;
  private final FSDataInputStream in;
  private long position;
  private boolean isOpen = true;

  public SeekableFile(Location file) {
    this.file = file;
    size =
        file.status()
            .filter(status -> !status.isDirectory())
            .orElseThrow(
                () -> new InputException("there is no file %s; check the path".formatted(file)))
            .getLen();
    in = file.open();
  }

  /** These bytes must lie within the file. */
  public ByteBuffer read(long start, int length) {
    if (start < 0 || start > size - length) {
      throw new InputException(file + " is shorter than its header says; copy it again");
    }
    byte[] bytes = new byte[length];
    try {
      in.readFully(start, bytes);
    } catch (IOException | FSError e) {
      throw new StorageException("read", file, e);
    }
    return ByteBuffer.wrap(bytes);
  }

  @Override
  public int read(ByteBuffer target) {
    if (position >= size) {
      return -1;
    }
    int length = (int) Math.min(target.remaining(), size - position);
    target.put(read(position, length));
    position += length;
    return length;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public SeekableFile position(long newPosition) {
    position = newPosition;
    return this;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public int write(ByteBuffer source) {
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableFile truncate(long newSize) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return isOpen;
  }

  @Override
  public void close() {
    isOpen = false;
    try {
      in.close();
    } catch (IOException e) {
      throw new StorageException("read", file, e);
    }
  }
}
