package org.spindrift.cli;

import com.typesafe.config.ConfigFactory;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.StorageException;
import org.spindrift.io.parquet.ParquetPreload;
import org.spindrift.settings.InputException;

/**
 * Initialises what reading an experiment needs on another core, while the command line is parsed.
 * The reader waits for it, since two threads that initialise the same classes can deadlock.
 */
final class Preload {
  private static @Nullable Thread thread;

  private Preload() {}

  static void start(boolean writesTables) {
    Thread started =
        new Thread(
            () -> {
              initialise();
              if (writesTables) {
                ParquetPreload.start();
              }
            },
            "preload");
    started.setDaemon(true);
    started.start();
    thread = started;
  }

  private static void initialise() {
    try {
      Location.of(".").exists();
      ConfigFactory.parseString("a { b = 1, c = [${a.b}] }").resolve();

    } catch (InputException | StorageException e) {
      // The working folder may be gone or closed, which matters only if the experiment is in it.
    }
  }

  static void await() {
    try {
      if (thread != null) {
        thread.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
