package org.spindrift.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigSyntax;
import java.util.Map;
import org.junit.jupiter.api.Test;

class JsonTest {
  @Test
  void textIsAsciiWithoutMarkupAndParsesBackToItself() {
    String text = "</script><!-- \"a\\b\" & °C \u2028";
    String json = Json.of(Map.of("name", Json.of(text))).text();
    ConfigParseOptions strict = ConfigParseOptions.defaults().setSyntax(ConfigSyntax.JSON);

    assertThat(json).matches("[ -~]*").doesNotContain("<", ">", "&");
    assertThat(ConfigFactory.parseString(json, strict).getString("name")).isEqualTo(text);
  }

  @Test
  void numbersKeepFiveDigitsAndAGapIsNull() {
    assertThat(Json.of(new double[] {Math.PI, Double.NaN, 100}).text())
        .isEqualTo("[31416e-4,null,100]");
  }
}
