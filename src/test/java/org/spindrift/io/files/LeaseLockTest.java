package org.spindrift.io.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.settings.InputException;

class LeaseLockTest {
  @TempDir Path folder;

  @Test
  void aLeaseKeepsOthersOutUntilItIsReleased() {
    Location location = Location.of(folder.toString());
    try (LeaseLock held = LeaseLock.take(location, location)) {
      held.confirm();
      assertThatThrownBy(() -> LeaseLock.take(location, location))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("in use");
    }
    LeaseLock.take(location, location).close();
  }

  @Test
  void aLeaseLeftUnrenewedIsTakenOverAndItsHolderCanCommitNoMore() {
    Location location = Location.of(folder.toString());
    try (LeaseLock stalled = LeaseLock.take(location, location)) {
      assertThat(
              folder
                  .resolve("lock-1")
                  .toFile()
                  .setLastModified(System.currentTimeMillis() - 61_000))
          .isTrue();
      try (LeaseLock next = LeaseLock.take(location, location)) {
        next.confirm();
        next.confirm();
        assertThatThrownBy(stalled::confirm)
            .isInstanceOf(StorageException.class)
            .hasMessageContaining("taken over");
        next.confirm();
      }
    }
  }
}
