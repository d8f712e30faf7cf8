package org.spindrift.report;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.spindrift.io.CompletedResult;
import org.spindrift.io.files.Location;

/** Writes a result's report: one page that holds its data, its scripts and the chart library. */
public final class Report {
  private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/";

  /** With the library's megabyte, this keeps a page under 5 MB. */
  private static final int MAX_DATA_BYTES = 3_400_000;

  private static final int MAX_COLOURS = 64;
  private static final int MAX_TABLE_ROWS = 100;

  private Report() {}

  /** Returns the page's file. */
  public static Location write(ResultSummary summary) {
    StringBuilder page = new StringBuilder(1 << 21);
    page.append(resource("head.html")).append("<style>\n").append(resource("report.css"));
    page.append("</style><details><summary>Drawn with Apache ECharts. Licences</summary><pre>");
    for (String notice : List.of("NOTICE", "LICENSE", "licenses/LICENSE-d3")) {
      page.append(resource(ECHARTS + notice).replace("&", "&amp;").replace("<", "&lt;"));
    }
    page.append("</pre></details><script type=\"application/json\" id=\"data\">");
    page.append(data(summary).text()).append("</script>\n");
    for (String script :
        List.of(ECHARTS + "dist/echarts.min.js", "traces.js", "chart.js", "page.js")) {
      page.append("<script>\n").append(resource(script)).append("\n</script>");
    }
    Location file = summary.result.folder().child(CompletedResult.REPORT);
    file.replace(page.toString().getBytes(ISO_8859_1));
    return file;
  }

  static List<Chapter> chapters(ResultSummary summary) {
    ComponentNames components = new ComponentNames(summary);
    CycleFigures cycles = new CycleFigures(summary, summary.ranking, components);
    MemberFigures members = new MemberFigures(summary, components);
    SweepFigures sweep = new SweepFigures(summary.ranking);
    return Stream.of(
            cycles.errors(),
            sweep.convergence(summary.result),
            sweep.scores(),
            new FitFigures(summary).byCycle(),
            new FitFigures(summary).byDepth(),
            new IncrementFigures(summary).chapter(),
            new PlaceFigures(summary).chapter(),
            new MapFigures(summary).chapter(components),
            new SeriesFigures(summary, components).chapter(),
            new HovmollerFigures(summary, components).chapter(),
            members.scatterPlots(),
            members.densities(),
            cycles.learning(),
            cycles.spread(),
            cycles.ranks(),
            cycles.innovations(),
            cycles.weights(),
            new GenealogyFigures(summary).chapter())
        .filter(chapter -> !chapter.figures().isEmpty())
        .toList();
  }

  private static Json data(ResultSummary summary) {
    Json opening = Json.of(opening(summary));
    List<Object> chapters = new ArrayList<>();
    int bytesLeft = MAX_DATA_BYTES - opening.text().length();
    for (Chapter chapter : chapters(summary)) {
      List<Json> figures = new ArrayList<>();
      for (Figure figure : chapter.figures()) {
        Json json = Json.of(figure);
        if (json.text().length() <= bytesLeft) {
          bytesLeft -= json.text().length();
          figures.add(json);
        }
      }
      String caption = chapter.caption();
      if (figures.size() < chapter.figures().size()) {
        caption += " Some panels are left out, to keep the page small.";
      }
      chapters.add(Map.of("title", chapter.title(), "caption", caption, "figures", figures));
    }
    return Json.of(Map.of("opening", opening, "chapters", chapters));
  }

  private static Map<String, Object> opening(ResultSummary summary) {
    Ranking ranking = summary.ranking;
    Headline headline = new Headline(ranking, summary.fits);
    Headline.Card skill = tableCard(summary, "skill", "Skill on withheld values");
    Stream<String> methods = ranking.rows.stream().map(ResultRow::method).distinct();
    return Map.of(
        "name", summary.result.folder().toString().replaceFirst("(?s).*/(?=.)", ""),
        "headline", headline.text(),
        "cards", ranking.settings.stream().map(headline::card).toList(),
        "warnings", summary.warnings,
        "tables",
            List.of(
                fitCard("Observations", SensorFits.counts(summary.fits)),
                fitCard("Fit to the used values", SensorFits.statistics(summary.fits)),
                skill,
                tableCard(summary, "parameters", "Learnt parameters")),
        "detail", ranking.settingCount > 1 ? ranking.settings.get(0).name() : "",
        "methods", methods.limit(MAX_COLOURS).toList());
  }

  private static Headline.Card fitCard(String title, TextTable table) {
    List<List<String>> cells =
        table.rows().stream()
            .limit(MAX_TABLE_ROWS)
            .map(row -> row.cells().stream().map(cell -> TextFormat.cell(cell, 3)).toList())
            .toList();
    return new Headline.Card(
        title, "", table.columns().stream().map(TextFormat::heading).toList(), cells);
  }

  /** A table's rows for the methods that are plotted in detail, without the experiment column. */
  private static Headline.Card tableCard(ResultSummary summary, String table, String title) {
    List<MethodKey> keys = summary.ranking.detailed().stream().map(ResultRow::key).toList();
    List<String> columns = List.of();
    List<List<String>> cells = new ArrayList<>();
    for (ResultRow row : ResultRow.read(summary.result, table)) {
      if (keys.contains(row.key()) && cells.size() < MAX_TABLE_ROWS) {
        columns = row.columns().subList(1, row.columns().size());
        cells.add(columns.stream().map(column -> TextFormat.cell(row.cell(column), 4)).toList());
      }
    }
    return new Headline.Card(title, "", columns, cells);
  }

  /** Latin-1 passes a resource's UTF-8 bytes through, and all else on the page is ASCII. */
  private static String resource(String name) {
    try (InputStream in = requireNonNull(Report.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), ISO_8859_1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
