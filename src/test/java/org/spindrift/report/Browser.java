package org.spindrift.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Opens a report in headless Chromium, with a probe that says what the page then holds. */
final class Browser {
  private static final String PROBE =
      """
      <script>
      const refused = [];
      document.addEventListener("securitypolicyviolation", event => refused.push(event.blockedURI));
      document.addEventListener("drawn", () => {
        const drawn = panels.map(({ figure, box, chart }) => {
          const svg = new DOMParser().parseFromString(svgOf(box), "image/svg+xml");
          const option = chart.getOption();
          const tip = option.tooltip[0].formatter({ seriesIndex: 0, value: [0, 0, 0] });
          return {
            name: box.getAttribute("aria-label"),
            values: option.series[0].data.map(point => point[1]).filter(Number.isFinite),
            shapes: svg.querySelectorAll("path, polyline, polygon").length,
            foreign: svg.querySelectorAll("parsererror, script, img, b").length + tip.children.length,
            text: svg.documentElement.textContent,
            tip: tip.textContent,
          };
        });
        const found = {
          drawn, text: main.textContent, foreign: main.querySelectorAll("script, img, b").length,
          requests: refused.concat(performance.getEntriesByType("resource").map(each => each.name)),
          overflow: document.documentElement.scrollWidth - innerWidth,
        };
        document.body.textContent = `FOUND ${encodeURIComponent(JSON.stringify(found))} END`;
      }, { once: true });
      </script>
      """;

  private Browser() {}

  static Config open(Path result) throws IOException, InterruptedException {
    Optional<Path> chromium =
        Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
            .map(folder -> Path.of(folder, "chromium"))
            .filter(Files::isExecutable)
            .findFirst();
    if (chromium.isEmpty()) {
      System.err.println("Skipped: opening reports needs chromium on the PATH");
    }
    assumeTrue(chromium.isPresent(), "chromium is not installed");
    Path scratch = Files.createTempDirectory(result.getParent(), "browser");
    String report = Files.readString(result.resolve("report.html"));
    // Before the last script, so that the probe listens before anything is drawn.
    int last = report.lastIndexOf("<script>");
    Path page =
        Files.writeString(
            scratch.resolve("page.html"),
            report.substring(0, last) + PROBE + report.substring(last));
    Process browser =
        new ProcessBuilder(
                chromium.orElseThrow().toString(),
                "--headless",
                "--no-sandbox",
                "--disable-gpu",
                "--disable-background-networking",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--user-data-dir=" + scratch.resolve("profile"),
                "--enable-logging=stderr",
                "--window-size=500,900",
                "--virtual-time-budget=20000",
                "--dump-dom",
                page.toUri().toString())
            .redirectOutput(scratch.resolve("dom").toFile())
            .redirectError(scratch.resolve("log").toFile())
            .start();
    try {
      assertThat(browser.waitFor(3, TimeUnit.MINUTES)).isTrue();
    } finally {
      browser.destroyForcibly();
    }
    assertThat(Files.readAllLines(scratch.resolve("log")))
        .noneMatch(line -> line.contains(":CONSOLE"));
    Matcher found =
        Pattern.compile("<body>FOUND (\\S+) END").matcher(Files.readString(scratch.resolve("dom")));
    assertThat(found.find()).as("every figure was drawn").isTrue();
    Config all = ConfigFactory.parseString(java.net.URLDecoder.decode(found.group(1), UTF_8));
    assertThat(all.getList("requests")).isEmpty();
    assertThat(all.getInt("foreign")).isZero();
    assertThat(all.getInt("overflow")).isNotPositive();
    assertThat(all.getConfigList("drawn"))
        .isNotEmpty()
        .allSatisfy(
            panel -> {
              assertThat(panel.getInt("foreign")).isZero();
              assertThat(panel.getInt("shapes")).isGreaterThan(3);
            });
    return all;
  }
}
