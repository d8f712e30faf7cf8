package org.spindrift.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.spindrift.io.CompletedResult;
import org.spindrift.io.files.Location;
import org.spindrift.report.Figure.Chapter;

/** Writes a result's report: one page that holds its data, its scripts and the chart library. */
public final class Report {
  private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/";

  /** With the library's megabyte, this keeps a page under five. */
  private static final int MOST_FIGURE_BYTES = 3_400_000;

  private static final int MOST_COLOURS = 64;

  private Report() {}

  /** Answers where the page is. */
  public static Location write(ResultSummary survey) {
    ByteArrayOutputStream page = new ByteArrayOutputStream(1 << 21);
    copy("head.html", page);
    put("<style>\n", page);
    copy("report.css", page);
    put("</style><details><summary>Drawn with Apache ECharts. Licences</summary><pre>", page);
    for (String notice : List.of("NOTICE", "LICENSE", "licenses/LICENSE-d3")) {
      put(
          new String(resource(ECHARTS + notice), UTF_8).replace("&", "&amp;").replace("<", "&lt;"),
          page);
    }
    put("</pre></details><script type=\"application/json\" id=\"data\">", page);
    put(data(survey), page);
    put("</script>\n", page);
    for (String script :
        List.of(ECHARTS + "dist/echarts.min.js", "traces.js", "chart.js", "page.js")) {
      put("<script>\n", page);
      copy(script, page);
      put("\n</script>", page);
    }
    Location file = survey.source.result.folder().child(CompletedResult.REPORT);
    file.replace(page.toByteArray());
    return file;
  }

  static List<Chapter> chapters(ResultSummary survey) {
    ComponentNames components =
        new ComponentNames(survey.source, survey.standings.first().entries().get(0));
    CycleFigures cycles =
        new CycleFigures(survey.source, survey.standings, survey.courses, components);
    MemberFigures members = new MemberFigures(survey, components);
    SweepFigures sweep = new SweepFigures(survey.standings);
    return Stream.of(
            cycles.errors(),
            sweep.convergence(survey.source.result),
            sweep.sweeps(),
            new MapFigures(survey).chapter(components),
            new SeriesFigures(survey, components).chapter(),
            HovmollerFigure.chapter(survey, components),
            members.clouds(),
            members.densities(),
            cycles.learning(),
            cycles.spread(),
            cycles.ranks(),
            cycles.innovations(),
            cycles.weights(),
            GenealogyFigure.chapter(survey))
        .filter(chapter -> !chapter.figures().isEmpty())
        .toList();
  }

  private static String data(ResultSummary survey) {
    Ranking standings = survey.standings;
    Headline answer = new Headline(standings);
    String opening =
        Json.of(
            Map.of(
                "name", survey.source.result.folder().toString().replaceFirst("(?s).*/(?=.)", ""),
                "headline", answer.headline(),
                "cards", answer.cards(),
                "warnings", survey.warnings,
                "tables",
                    List.of(
                        table(survey, "skill", "Skill on withheld values"),
                        table(survey, "parameters", "Learnt parameters")),
                "detail", standings.settingCount > 1 ? standings.first().name() : "",
                "methods",
                    standings.entries.stream()
                        .map(SummaryRow::method)
                        .distinct()
                        .limit(MOST_COLOURS)
                        .toList()));
    List<String> chapters = new ArrayList<>();
    int room = MOST_FIGURE_BYTES - opening.length();
    for (Chapter chapter : chapters(survey)) {
      List<String> figures = new ArrayList<>();
      for (Figure figure : chapter.figures()) {
        String json = Json.of(figure);
        if (json.length() <= room) {
          room -= json.length();
          figures.add(json);
        }
      }
      String caption =
          chapter.caption()
              + (figures.size() < chapter.figures().size()
                  ? " Some panels are left out, to keep the page small."
                  : "");
      chapters.add(
          "{\"title\":"
              + Json.of(chapter.title())
              + ",\"caption\":"
              + Json.of(caption)
              + ",\"figures\":["
              + String.join(",", figures)
              + "]}");
    }
    return "{\"opening\":" + opening + ",\"chapters\":[" + String.join(",", chapters) + "]}";
  }

  /** The rows of the runs that are drawn in detail. */
  private static Map<String, Object> table(ResultSummary survey, String name, String title) {
    List<MethodKey> runs =
        survey.standings.first().entries().stream().map(SummaryRow::run).toList();
    List<SummaryRow> rows =
        SummaryRow.all(survey.source.result, name).stream()
            .filter(row -> runs.contains(row.run()))
            .limit(100)
            .toList();
    List<String> columns =
        rows.isEmpty() ? List.of() : rows.get(0).sheet().columns().stream().skip(1).toList();
    return Map.of(
        "title",
        title,
        "verdict",
        "",
        "columns",
        columns,
        "rows",
        rows.stream()
            .map(
                row ->
                    columns.stream()
                        .map(
                            column ->
                                row.cell(column) instanceof Double value
                                    ? NumberText.number(value, 4)
                                    : NumberText.cell(row.cell(column)))
                        .toList())
            .toList());
  }

  private static void put(String text, ByteArrayOutputStream page) {
    page.writeBytes(text.getBytes(UTF_8));
  }

  private static void copy(String name, ByteArrayOutputStream page) {
    page.writeBytes(resource(name));
  }

  private static byte[] resource(String name) {
    try (InputStream in = requireNonNull(Report.class.getResourceAsStream(name), name)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
