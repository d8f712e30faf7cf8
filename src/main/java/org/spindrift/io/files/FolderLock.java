package org.spindrift.io.files;

/** Keeps a second run out of a result folder, and does not outlive a run that was killed. */
public interface FolderLock extends AutoCloseable {
  /** Throws if the folder is no longer this run's. */
  void confirm();

  @Override
  void close();

  /** Creates its files in {@code folder}. If it is taken, the error names {@code guarded}. */
  static FolderLock take(Location folder, Location guarded) {
    folder.makeFolder();
    return folder.localFile().isPresent()
        ? LocalFileLock.take(folder.child("lock"), guarded)
        : LeaseLock.take(folder, guarded);
  }
}
