package org.spindrift.cli;

import static org.spindrift.settings.TextValues.printable;

import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.KeyCatalogue;
import org.spindrift.experiment.Study;
import org.spindrift.io.CompletedResult;
import org.spindrift.io.Manifest;
import org.spindrift.io.files.Location;
import org.spindrift.report.Report;
import org.spindrift.report.ResultSummary;
import org.spindrift.report.TerminalSummary;
import org.spindrift.run.Plan;
import org.spindrift.run.ProgressMeter;
import org.spindrift.run.StudyRun;
import org.spindrift.run.store.ResultFolder.Mode;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Key;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;

/** The subcommands. Results go to {@code out}, and progress to {@code err}. */
@Command(
    name = "spindrift",
    description = "Data assimilation as a batch job on Apache Spark.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    addMethodSubcommands = false)
public record Commands(PrintWriter out, PrintWriter err) implements StudyRun.Listener {
  private static final String FOLDER = "The result folder.";

  public CommandLine parser() {
    CommandLine parser = new CommandLine(this);
    parser.getCommandSpec().version("spindrift " + Manifest.productVersion());
    // Added by hand, since picocli would list them alphabetically.
    for (String name : List.of("run", "check", "show", "report", "list", "completion")) {
      parser.addSubcommand(CommandLine.getCommandMethods(Commands.class, name).get(0));
    }
    return parser.setOut(out).setErr(err).setExpandAtFiles(false);
  }

  @Command(description = "Run an experiment file, and write its tables and report.")
  void run(
      @Mixin StudyOptions options,
      @Option(
              names = "--out",
              paramLabel = "DIR",
              description = "The result folder (default: results/FILE).")
          @Nullable String given,
      @Option(
              names = "--overwrite",
              description = "Replace an earlier result, once the new one is complete.")
          boolean overwrite,
      @Option(names = "--resume", description = "Go on from the folder's last checkpoint.")
          boolean resume) {
    if (overwrite && resume) {
      throw new InputException("--overwrite and --resume exclude each other; give one");
    }

    Study study = options.study();
    String name = study.settings().file().name().replaceFirst("(?<=.)\\.[^.]*$", "");
    Location folder = Location.of(given != null ? given : "results/" + name);
    Mode mode = overwrite ? Mode.OVERWRITE : resume ? Mode.RESUME : Mode.NEW;
    new StudyRun(study, options.spark(), folder, mode).run(this);
    out.printf("%nTables are in %s%n", printable(folder.toString()));
    Location report = folder.child(CompletedResult.REPORT);
    if (report.exists()) {
      out.println("The report is " + printable(report.toString()));
    }
  }

  @Override
  public void message(String line) {
    err.println(printable(line));
  }

  @Override
  public void withProgress(ProgressMeter meter, Runnable work) {
    boolean isTerminal = Boolean.getBoolean("spindrift.terminal");
    new ProgressBar(meter::done, meter.doneBefore(), err, isTerminal).showWhile(work);
  }

  @Override
  public void finished(CompletedResult result, ResultSummary summary) {
    new TerminalSummary(result, out).print(summary);
  }

  @Command(description = "Validate an experiment file, and print its plan. Runs nothing.")
  void check(@Mixin StudyOptions options) {
    Study study = options.study();
    new StudyPrinter(out).print(study, new Plan(study, options.spark().expected()));
  }

  @Command(description = "Print a table of a result.")
  void show(
      @Parameters(paramLabel = "DIR", description = FOLDER) String folder,
      @Option(
              names = "--table",
              paramLabel = "NAME",
              defaultValue = "summary",
              description = "The table (default: summary).")
          String table,
      @Option(names = "--csv", description = "Print every row and digit, as CSV.") boolean csv) {
    CompletedResult result = CompletedResult.open(Location.of(folder));
    if (csv) {
      new TerminalSummary(result, out).printCsv(table);
    } else if (table.equals("summary")) {
      finished(result, new ResultSummary(result, KeyCatalogue::methodKeys));
    } else {
      new TerminalSummary(result, out).printTable(table);
    }
  }

  @Command(description = "Draw a result's report.html again, from its tables.")
  void report(@Parameters(paramLabel = "DIR", description = FOLDER) String folder) {
    CompletedResult result = CompletedResult.open(Location.of(folder));
    Location page = Report.write(new ResultSummary(result, KeyCatalogue::methodKeys));
    Optional<Manifest> now = Manifest.read(result.folder().child(Manifest.FILE));
    if (!now.equals(Optional.of(result.manifest()))) {
      page.delete();
      throw new InputException(
          result.folder() + " was replaced while its report was drawn; run report again");
    }
    out.println("The report is " + printable(page.toString()));
  }

  @Command(description = "List the models and methods, with their keys and defaults.")
  void list() {
    for (KeyCatalogue.Entry entry : KeyCatalogue.entries()) {
      out.println(entry.title() + ": " + entry.meaning());
      for (Key key : entry.keys()) {
        out.printf("  %-16s %-18s %s%n", key.name(), key.fallback(), key.meaning());
      }
      out.println();
    }
  }

  @Command(
      description = "Print a completion script for Bash and Zsh: source <(spindrift completion)")
  void completion() {
    out.print(AutoComplete.bash("spindrift", parser()));
  }
}
