package org.spindrift.io.files;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * A copy of a file that is changed in any order, and then appears whole under its name. Hadoop can
 * only append, so a copy for another file system is made in the temporary folder.
 */
public final class FileCopy implements AutoCloseable {
  private final Location target;
  private final Path draft;
  private final FileChannel channel;

  private FileCopy(Location target) throws IOException {
    this.target = target;
    Optional<File> local = target.sibling("_draft-" + UniqueNames.unique()).localFile();
    draft = local.isPresent() ? local.get().toPath() : Files.createTempFile("spindrift-", ".tmp");
    Files.createDirectories(requireNonNull(draft.getParent()));
    channel = FileChannel.open(draft, CREATE, READ, WRITE);
  }

  public static FileCopy of(Location source, Location target) {
    FileCopy copy = target.attempt("write", () -> new FileCopy(target));
    try {
      target.perform("write", () -> copy.fill(source));
      return copy;
    } catch (RuntimeException e) {
      copy.close();
      throw e;
    }
  }

  private void fill(Location source) throws IOException {
    Optional<File> local = source.localFile();
    if (local.isEmpty()) {
      try (InputStream in = source.open()) {
        in.transferTo(Channels.newOutputStream(channel));
      }
      return;
    }
    try (FileChannel in = FileChannel.open(local.get().toPath())) {
      long at = 0;
      while (at < in.size()) {
        at += in.transferTo(at, in.size() - at, channel);
      }
    }
  }

  public long size() {
    return target.attempt("write", channel::size);
  }

  /** Fills the rest of a buffer with the bytes from a position on. */
  public void read(long position, ByteBuffer into) {
    long shift = position - into.position();
    while (into.hasRemaining()) {
      if (target.attempt("write", () -> channel.read(into, shift + into.position())) < 0) {
        throw new StorageException("the input of " + target + " was cut short while it was copied");
      }
    }
  }

  /** Writes the rest of a buffer from a position on. */
  public void write(long position, ByteBuffer bytes) {
    long shift = position - bytes.position();
    while (bytes.hasRemaining()) {
      target.perform("write", () -> channel.write(bytes, shift + bytes.position()));
    }
  }

  /** Replaces any file of the target's name. */
  public void save() {
    target.perform("write", channel::close);
    Optional<File> local = target.localFile();
    if (local.isPresent()) {
      target.perform("write", () -> Files.move(draft, local.get().toPath(), ATOMIC_MOVE));
    } else {
      target.replace(out -> Files.copy(draft, out));
    }
  }

  @Override
  public void close() {
    target.perform("write", channel::close);
    target.perform("write", () -> Files.deleteIfExists(draft));
  }
}
