package org.spindrift.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class DriverEngineTest {
  @Test
  void aFailureIsThrownOnlyOnceTheOtherTasksHaveEnded() {
    Phaser bothStarted = new Phaser(2);
    AtomicBoolean hasEnded = new AtomicBoolean();
    Engine.Task<Boolean, Boolean> task =
        fails -> {
          bothStarted.arriveAndAwaitAdvance();
          if (fails) {
            throw new IllegalStateException("disk full");
          }
          while (!Thread.interrupted()) {
            LockSupport.park();
          }
          LockSupport.parkNanos(100_000_000);
          return hasEnded.getAndSet(true);
        };
    Engine engine = new DriverEngine(Engine.Capacity.local(2));

    assertThatThrownBy(() -> engine.run(List.of(true, false), task, result -> {}))
        .hasMessage("disk full");
    assertThat(hasEnded).isTrue();
  }
}
