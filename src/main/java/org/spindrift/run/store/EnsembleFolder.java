package org.spindrift.run.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.grid.MemberFileReader;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.StorageException;
import org.spindrift.io.files.UniqueNames;
import org.spindrift.settings.InputException;

/**
 * Publishes a result's member files. A list in the folder names each with the checkpoint that it
 * came from, and tells them from the user's own files, which are never removed.
 */
final class EnsembleFolder {
  private static final String LIST = "_written";

  private final Location folder;
  private final StagingFolder staging;
  private final Study study;
  private final Map<RunId, String> methodFolders = new LinkedHashMap<>();

  /** A line of the list. */
  private record Entry(String checkpoint, String method, String name) {
    String line() {
      return checkpoint + "/" + method + "/" + name;
    }
  }

  EnsembleFolder(Location result, StagingFolder staging, Study study) {
    folder = result.child("ensemble");
    this.staging = staging;
    this.study = study;
    MethodFileNames names = new MethodFileNames();
    for (int point = 0; study.output().ensemble() && point < study.points().size(); point++) {
      for (Study.Method method : study.points().get(point).methods()) {
        methodFolders.put(
            new RunId(point, method.name(), 0), names.next(study, point, method.name()));
      }
    }
  }

  /** Refuses a result folder that holds member files which the study reads. */
  static void requireApart(Location result, Study study) {
    MemberFileReader.opened(study.settings().file())
        .locations()
        .filter(input -> input.isWithin(result))
        .findFirst()
        .ifPresent(
            input -> {
              throw new InputException(
                  "the input %s lies in %s, and inputs are never written over; give --out another"
                      + " folder",
                  input, result);
            });
  }

  /** Whether a run has ended, and some of its files are neither staged nor published. */
  boolean lacksFiles(RunId run, RunProgress progress) {
    if (!hasFiles(run, progress)) {
      return false;
    }
    List<Entry> entries = entries(run, progress);
    Set<Entry> listed = Set.copyOf(listed());
    return entries.isEmpty()
        || !entries.stream()
            .allMatch(
                entry ->
                    staged(entry.checkpoint).file(entry.name).exists()
                        || (listed.contains(entry) && published(entry).exists()));
  }

  private boolean hasFiles(RunId run, RunProgress progress) {
    return methodFolders.containsKey(run)
        && !progress.hasDiverged()
        && progress.cycle() == study.points().get(run.experiment()).experiment().cycles(0);
  }

  private List<Entry> entries(RunId run, RunProgress progress) {
    String checkpoint = progress.saved().folder();
    String method = requireNonNull(methodFolders.get(run));
    return staged(checkpoint).readNote().stream()
        .flatMap(note -> note.names().stream())
        .map(name -> new Entry(checkpoint, method, name))
        .toList();
  }

  /**
   * Replaces the earlier files by those of these runs. Each step can be repeated, and a method's
   * folder comes and goes by one rename unless it holds the user's files too.
   *
   * @return warnings of the values that were clipped, and of runs that have no files
   */
  List<String> publish(Function<RunId, RunProgress> runs) {
    List<Entry> fresh = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    methodFolders.forEach(
        (run, method) -> {
          RunProgress progress = runs.apply(run);
          if (!hasFiles(run, progress)) {
            warnings.add(
                "ensemble/%s is not written, since that method diverged.".formatted(method));
            return;
          }
          if (lacksFiles(run, progress)) {
            throw new StorageException(
                "the files for ensemble/"
                    + method
                    + " are gone from "
                    + staging.folder()
                    + "; go on with --resume");
          }
          fresh.addAll(entries(run, progress));
          long clipped = staged(progress.saved().folder()).readNote().orElseThrow().clipped();
          if (clipped > 0) {
            warnings.add(
                String.format(
                    Locale.ROOT,
                    "In ensemble/%s, %,d of the analysed values lay beyond what their variable's"
                        + " type, packing or valid range can hold, and are clipped to it; widen"
                        + " that range in the input files.",
                    method,
                    clipped));
          }
        });
    List<Entry> old = listed();
    if (!old.isEmpty() || !fresh.isEmpty()) {
      replace(old, fresh);
    }
    return warnings;
  }

  private void replace(List<Entry> old, List<Entry> fresh) {
    Set<Entry> kept = Set.copyOf(fresh);
    byMethod(old.stream().filter(entry -> !kept.contains(entry))).forEach(this::remove);
    if (fresh.isEmpty()) {
      folder.child(LIST).delete();
      if (folder.list().isEmpty()) {
        folder.delete();
      }
      return;
    }
    folder
        .child(LIST)
        .replace(
            fresh.stream()
                .map(entry -> entry.line() + "\n")
                .collect(Collectors.joining())
                .getBytes(UTF_8));
    byMethod(fresh.stream()).forEach(this::moveIn);
  }

  private static Map<String, List<Entry>> byMethod(Stream<Entry> entries) {
    return entries.collect(Collectors.groupingBy(Entry::method));
  }

  private void remove(String method, List<Entry> entries) {
    Location own = folder.child(method);
    Set<String> names = entries.stream().map(Entry::name).collect(Collectors.toSet());
    if (own.isFolder() && filesIn(own, "").allMatch(names::contains)) {
      staging.pending().makeFolder();
      own.moveTo(staging.pending().child("replaced-" + UniqueNames.unique()));
    } else {
      entries.forEach(entry -> published(entry).delete());
    }
  }

  private static Stream<String> filesIn(Location folder, String prefix) {
    return folder.list().stream()
        .flatMap(
            name ->
                folder.child(name).isFolder()
                    ? filesIn(folder.child(name), prefix + name + "/")
                    : Stream.of(prefix + name));
  }

  private void moveIn(String method, List<Entry> entries) {
    StagedEnsemble staged = staged(entries.get(0).checkpoint);
    if (!staged.files().exists()) {
      return;
    }
    Set<String> names = entries.stream().map(Entry::name).collect(Collectors.toSet());
    // An attempt that was killed leaves its draft.
    filesIn(staged.files(), "")
        .filter(name -> !names.contains(name))
        .forEach(name -> staged.file(name).delete());
    if (!folder.child(method).exists()) {
      staged.files().moveTo(folder.child(method));
      return;
    }
    for (Entry entry : entries) {
      if (staged.file(entry.name).exists()) {
        published(entry).sibling(".").makeFolder();
        staged.file(entry.name).moveTo(published(entry));
      }
    }
  }

  private StagedEnsemble staged(String checkpoint) {
    return new StagedEnsemble(staging.state(checkpoint));
  }

  private Location published(Entry entry) {
    return folder.child(entry.method).child(entry.name);
  }

  private List<Entry> listed() {
    Location list = folder.child(LIST);
    return (list.exists() ? lines(list) : List.<String>of())
        .stream()
            .map(line -> line.split("/", 3))
            .filter(parts -> parts.length == 3)
            .map(parts -> new Entry(parts[0], parts[1], parts[2]))
            .toList();
  }

  /** Without any line that, as a path, could lead out of its folder. */
  static List<String> lines(Location file) {
    return new String(file.read(1 << 26), UTF_8)
        .lines()
        .filter(line -> Stream.of(line.split("/", -1)).noneMatch(part -> part.matches("\\.{0,2}")))
        .toList();
  }
}
