package org.spindrift.io.files;

import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.spindrift.settings.InputException;

/**
 * A lock for file systems that have none, such as HDFS, for which Hadoop offers no lock either. The
 * holder owns the highest of the numbered files, and renews by creating the next, which only one
 * run can do. An expired lease may be taken over, and its old holder then fails at its next
 * renewal, before it commits anything.
 */
final class LeaseLock implements FolderLock {
  static final Duration TERM = Duration.ofSeconds(60);
  private static final Pattern LOCK_NAME = Pattern.compile("lock-[0-9]{1,18}");

  private final Location folder;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          work -> {
            Thread thread = new Thread(work, "lease");
            thread.setDaemon(true);
            return thread;
          });
  private long number;
  private boolean isHeld = true;

  private LeaseLock(Location folder, long number) {
    this.folder = folder;
    this.number = number;
  }

  // The renewals end with the timer; nothing waits for them.
  @SuppressWarnings("FutureReturnValueIgnored")
  static LeaseLock take(Location folder, Location guarded, Duration term) {
    LeaseLock lease = new LeaseLock(folder, highest(folder));
    long age =
        lease.number == 0 || releaseMarker(folder, lease.number).exists()
            ? Long.MAX_VALUE
            : file(folder, lease.number)
                .status()
                .map(status -> now(folder) - status.getModificationTime())
                .orElse(0L);
    if (age < term.toMillis() || !lease.renew()) {
      throw new InputException(
          "%s is in use by another run; choose another --out, or if that run was killed, try again in %d s"
              .formatted(guarded, term.toSeconds()));
    }
    long period = term.toMillis() / 4;
    lease.timer.scheduleWithFixedDelay(lease::renewQuietly, period, period, TimeUnit.MILLISECONDS);
    return lease;
  }

  /** The time by the file system's clock, which may differ from this machine's. */
  private static long now(Location folder) {
    Location probe = folder.child("clock-" + UniqueNames.unique());
    probe.create().close();
    long now = probe.status().orElseThrow().getModificationTime();
    probe.delete();
    return now;
  }

  private static Location file(Location folder, long number) {
    return folder.child("lock-" + number);
  }

  private static Location releaseMarker(Location folder, long number) {
    return folder.child("released-" + number);
  }

  private static long highest(Location folder) {
    return folder.list().stream()
        .filter(LOCK_NAME.asMatchPredicate())
        .mapToLong(name -> Long.parseLong(name.substring("lock-".length())))
        .max()
        .orElse(0);
  }

  private synchronized boolean renew() {
    isHeld = isHeld && highest(folder) == number;
    if (!isHeld) {
      return false;
    }
    Location next = file(folder, number + 1);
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
    file(folder, number - 1).delete();
    releaseMarker(folder, number - 1).delete();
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
      releaseMarker(folder, number).create().close();
    }
  }
}
