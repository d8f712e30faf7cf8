package org.spindrift.io.files;

import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import org.apache.hadoop.fs.FSDataInputStream;
import org.spindrift.settings.InputException;

/** Random access to a file on any file system, also as the read-only channel that jHDF needs. */
public final class SeekableFile implements SeekableByteChannel {
  public final Location file;
  private final long size;
  private final FSDataInputStream in;
  private long position;
  private boolean isOpen = true;

  public SeekableFile(Location file) {
    this.file = file;
    size =
        file.status()
            .filter(status -> !status.isDirectory())
            .orElseThrow(() -> new InputException("there is no file %s; check the path", file))
            .getLen();
    in = file.open();
  }

  /** These bytes must lie within the file. */
  public ByteBuffer read(long start, int length) {
    requireWithin(start, length);
    byte[] bytes = new byte[length];
    read(start, bytes, length);
    return ByteBuffer.wrap(bytes);
  }

  /** The same, into the beginning of an array. */
  public void read(long start, byte[] into, int length) {
    requireWithin(start, length);
    file.perform("read", () -> in.readFully(start, into, 0, length));
  }

  private void requireWithin(long start, int length) {
    if (start < 0 || start > size - length) {
      throw new InputException(file + " is shorter than its header says; copy it again");
    }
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
    file.perform("read", in::close);
  }
}
