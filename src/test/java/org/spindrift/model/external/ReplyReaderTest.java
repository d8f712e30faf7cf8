package org.spindrift.model.external;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.InputStream;
import java.net.ProtocolException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplyReaderTest {
  @ParameterizedTest
  @ValueSource(chars = {'1', ' ', '\n', '\0'})
  void anEndlessStreamIsRefused(char repeated) {
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return repeated;
          }
        };
    assertThatThrownBy(() -> new ReplyReader(endless).read(1, 1))
        .isInstanceOf(ProtocolException.class)
        .hasMessageContaining("endless");
  }
}
