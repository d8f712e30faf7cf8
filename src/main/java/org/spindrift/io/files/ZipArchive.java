package org.spindrift.io.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** A zip archive on any file system. No entry is unpacked beyond the size that it states. */
public final class ZipArchive implements AutoCloseable {
  public final Location file;
  private final SeekableFile bytes;
  private final ZipFile zip;
  private final Map<String, ZipArchiveEntry> entries = new LinkedHashMap<>();

  // Spark 3.5's Commons Compress has no builder.
  @SuppressWarnings("deprecation")
  public ZipArchive(Location file) {
    this.file = file;
    bytes = new SeekableFile(file);
    try {
      zip = new ZipFile(bytes);
    } catch (IOException | IllegalArgumentException | InputException e) {
      bytes.close();
      throw damaged();
    }
    zip.getEntries().asIterator().forEachRemaining(entry -> entries.put(entry.getName(), entry));
    entries.values().removeIf(ZipArchiveEntry::isDirectory);
  }

  /** The paths of the files. */
  public List<String> names() {
    return List.copyOf(entries.keySet());
  }

  public boolean has(String name) {
    return entries.containsKey(name);
  }

  /** The unpacked size that the archive states. */
  public long size(String name) {
    return Math.max(0, Objects.requireNonNull(entries.get(name)).getSize());
  }

  /** At most {@code length} bytes of an entry, from a position. */
  public byte[] read(String name, long start, int length) {
    try (InputStream in = open(name)) {
      in.skipNBytes(start);
      return in.readNBytes((int) Math.min(length, size(name) - start));
    } catch (IOException e) {
      throw damaged();
    }
  }

  /** Unpacks an entry, and verifies its size and checksum. Only {@code out} throws IOException. */
  public void copy(String name, OutputStream out) throws IOException {
    CRC32 checksum = new CRC32();
    byte[] buffer = new byte[1 << 16];
    long left = size(name);
    try (InputStream in = open(name)) {
      for (int count = fill(in, buffer); count > 0; count = fill(in, buffer)) {
        left -= count;
        if (left < 0) {
          throw damaged();
        }
        checksum.update(buffer, 0, count);
        out.write(buffer, 0, count);
      }
    }
    if (left > 0 || checksum.getValue() != Objects.requireNonNull(entries.get(name)).getCrc()) {
      throw damaged();
    }
  }

  private int fill(InputStream in, byte[] buffer) {
    try {
      return in.readNBytes(buffer, 0, buffer.length);
    } catch (IOException e) {
      throw damaged();
    }
  }

  private InputStream open(String name) {
    ZipArchiveEntry entry = Objects.requireNonNull(entries.get(name));
    try {
      if (zip.canReadEntryData(entry)) {
        return zip.getInputStream(entry);
      }
    } catch (IOException | IllegalArgumentException e) {
      throw damaged();
    } catch (LinkageError e) {
      // Spark lacks the library for this method, which is refused below.
    }
    throw new InputException(
        "%s: %s has a password, or is packed by an unusual method; unpack it",
        file, TextValues.quoted(name));
  }

  private InputException damaged() {
    return new InputException(file + " is a damaged or unfinished zip file; copy it again");
  }

  @Override
  public void close() {
    file.perform("read", zip::close);
  }
}
