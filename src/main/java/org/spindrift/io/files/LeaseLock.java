package org.spindrift.io.files;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.util.Daemon;
import org.spindrift.settings.InputException;

/**
 * A lock for file systems that have none, such as HDFS, for which Hadoop offers no lock either. The
 * holder owns the highest of the numbered files, and renews by creating the next, which only one
 * run can do. An expired lease may be taken over, and its old holder then fails at its next
 * renewal, before it commits anything.
 */
final class LeaseLock implements FolderLock {
  private static final Duration TERM = Duration.ofSeconds(60);

  private final Location folder;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(Daemon::new);
  private long number;
  private boolean isHeld = true;

  private LeaseLock(Location folder) {
    this.folder = folder;
    number = highest();
  }

  // The renewals end with the timer; nothing waits for them.
  @SuppressWarnings("FutureReturnValueIgnored")
  static LeaseLock take(Location folder, Location guarded) {
    LeaseLock lease = new LeaseLock(folder);
    if (lease.age() < TERM.toMillis() || !lease.renew()) {
      throw new InputException(
          "%s is in use by another run; choose another --out, or if that run was killed, try again"
              + " in %d s",
          guarded, TERM.toSeconds());
    }
    long period = TERM.toMillis() / 4;
    lease.timer.scheduleWithFixedDelay(lease::renewQuietly, period, period, TimeUnit.MILLISECONDS);
    return lease;
  }

  /** Milliseconds since the last renewal, by the file system's clock and not this machine's. */
  private long age() {
    if (number == 0 || folder.child("released-" + number).exists()) {
      return Long.MAX_VALUE;
    }
    Optional<FileStatus> held = folder.child("lock-" + number).status();
    Location probe = folder.child("clock-" + UniqueNames.unique());
    probe.create().close();
    long now = probe.status().orElseThrow().getModificationTime();
    probe.delete();
    return held.map(status -> now - status.getModificationTime()).orElse(0L);
  }

  private long highest() {
    return folder.list().stream()
        .filter(name -> name.matches("lock-[0-9]{1,18}"))
        .mapToLong(name -> Long.parseLong(name.substring("lock-".length())))
        .max()
        .orElse(0);
  }

  private synchronized boolean renew() {
    isHeld = isHeld && highest() == number;
    if (!isHeld) {
      return false;
    }
    Location next = folder.child("lock-" + (number + 1));
    FileOutput out;
    try {
      out = next.create();
    } catch (StorageException e) {
      if (!next.exists()) {
        throw e;
      }
      isHeld = false;
      return false;
    }
    number++;
    out.close();
    folder.child("lock-" + (number - 1)).delete();
    folder.child("released-" + (number - 1)).delete();
    return true;
  }

  private void renewQuietly() {
    try {
      renew();
    } catch (StorageException e) {
      // The next commit confirms the lease, and reports the failure if it persists.
    }
  }

  @Override
  public void confirm() {
    if (!renew()) {
      throw new StorageException("another run has taken over the lock in " + folder);
    }
  }

  /** Marks the lease as released but keeps its file, so that the numbers never restart. */
  @Override
  public synchronized void close() {
    timer.shutdown();
    if (isHeld) {
      isHeld = false;
      folder.child("released-" + number).create().close();
    }
  }
}
