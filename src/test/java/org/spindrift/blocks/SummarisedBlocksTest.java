package org.spindrift.blocks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class SummarisedBlocksTest {
  private final AtomicInteger reads = new AtomicInteger();

  private final SummarisedBlocks<Integer, Integer> numbers =
      new SummarisedBlocks<>(
          MemoryWorkspace.SERIAL.create(
              5,
              i -> {
                reads.incrementAndGet();
                return i + 1;
              }),
          (i, number) -> number,
          Integer::sum);

  @Test
  void aReductionOfAViewBringsTheSummaryInTheSamePass() {
    Blocks<String> letters = MemoryWorkspace.SERIAL.create(5, i -> "abcde".substring(i, i + 1));

    assertThat(
            numbers
                .view((i, n) -> n * n)
                .zip(letters, (i, square, letter) -> letter + square)
                .<String>reduce((i, text) -> text, String::concat))
        .isEqualTo("a1b4c9d16e25");
    assertThat(numbers.summary()).isEqualTo(15);
    assertThat(reads).hasValue(5);
  }

  @Test
  void withoutAReductionTheSummaryTakesOnePassOfItsOwn() {
    assertThat(numbers.summary() + numbers.summary()).isEqualTo(30);
    assertThat(reads).hasValue(5);
  }
}
