package org.spindrift.io.files;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.spindrift.settings.InputException;

/** The operating system's lock on a local file, which is released when its process ends. */
record LocalFileLock(Location file, Path path, FileChannel channel) implements FolderLock {
  /** Closing any channel to a file drops this process's lock on it, so never open a second. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  static LocalFileLock take(Location file, Location guarded) {
    Path path = file.attempt("lock", file.localFile().orElseThrow()::getCanonicalFile).toPath();
    if (HELD.add(path)) {
      try {
        FileChannel channel =
            FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (channel.tryLock() != null) {
          return new LocalFileLock(file, path, channel);
        }
        channel.close();
        HELD.remove(path);
      } catch (IOException e) {
        HELD.remove(path);
        throw new StorageException("lock", file, e);
      }
    }
    throw new InputException(
        guarded + " is in use by another run; wait for it to end, or choose another --out");
  }

  @Override
  public void confirm() {
    if (!file.exists()) {
      throw new StorageException(file + " was removed during the run");
    }
  }

  @Override
  public void close() {
    try {
      file.perform("unlock", channel::close);
    } finally {
      HELD.remove(path);
    }
  }
}
