package org.spindrift.run.store;

import static org.spindrift.run.store.CheckpointEnvelope.needsRestoring;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.Study;
import org.spindrift.io.CompletedResult;
import org.spindrift.io.Manifest;
import org.spindrift.io.files.FolderLock;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.StorageException;
import org.spindrift.run.store.LedgerEntry.TableFile;
import org.spindrift.settings.InputException;

/**
 * A result folder, held for writing. Work is staged in a numbered folder under {@code _checkpoint},
 * and an earlier result stays whole until the new one is ready to replace it.
 */
public final class ResultFolder implements AutoCloseable {
  private static final String CHECKPOINT = "_checkpoint";
  private static final String MAPS = "maps";
  private static final int MOST_EARLIER_CHECKPOINTS = 8;
  private static final double EARLIER_CHECKPOINT_BYTES = 1e9;
  private static final Comparator<TableFile> BY_NAME = Comparator.comparing(TableFile::name);

  /** What to do about an earlier run in the folder. */
  public enum Mode {
    NEW,
    OVERWRITE,
    RESUME
  }

  private final Location folder;
  private final Location manifestFile;
  private final FolderLock lock;
  private final Study study;
  private final CycleDigests digests;
  private final Checkpoint checkpoint;
  private final List<String> notices = new ArrayList<>();

  /** One generation under {@code _checkpoint}, with the manifest that its run began with. */
  private record Checkpoint(StagingFolder staging, Manifest manifest, Ledger ledger) {}

  private ResultFolder(Location folder, FolderLock lock, Mode mode, Study study, Manifest fresh) {
    this.folder = folder;
    this.lock = lock;
    manifestFile = folder.child(Manifest.FILE);
    if (mode == Mode.NEW && (!generations().isEmpty() || manifestFile.exists())) {
      throw new InputException(
          folder
              + " already holds a run; choose another --out, replace it with --overwrite, or go on"
              + " with --resume");
    }
    this.study = study;
    digests = new CycleDigests(study);
    Checkpoint resumed = mode == Mode.RESUME ? resume() : null;
    checkpoint = resumed == null ? newCheckpoint(fresh) : resumed;
    mark(Manifest.Status.RUNNING);
    for (int i = 0; i < study.points().size(); i++) {
      done().fingerprints().put(i, digests.fingerprint(study.points().get(i)));
    }
    checkpoint.ledger.replace(done(), checkpoint.ledger.history());
  }

  /** The latest checkpoint, unless there is none or its work must be done again. */
  private @Nullable Checkpoint resume() {
    List<StagingFolder> begun =
        generations().stream().filter(each -> each.experiment().exists()).toList();
    if (begun.isEmpty()) {
      if (manifestFile.exists()) {
        throw new InputException(
            "cannot resume %s: its %s folder is gone; start again with --overwrite",
            folder, CHECKPOINT);
      }
      return null;
    }
    StagingFolder staging = begun.get(0);
    Location file = staging.experiment();
    Manifest stored = Manifest.read(file).orElseThrow(() -> needsRestoring(file + " is damaged"));
    Ledger ledger = new Ledger(staging);
    EnsembleFolder ensembles = new EnsembleFolder(folder, staging, study);
    if (!new Resumption(folder, study, digests, ledger, ensembles).rewind(stored, notices::add)) {
      return null;
    }
    // The files were read again, and may have more rows to warn of.
    return new Checkpoint(staging, stored.withWarnings(study.warnings()), ledger);
  }

  private Checkpoint newCheckpoint(Manifest manifest) {
    List<StagingFolder> older = generations();
    int number = older.isEmpty() ? 1 : Integer.parseInt(older.get(0).folder().name()) + 1;
    StagingFolder staging =
        new StagingFolder(folder.child(CHECKPOINT).child(String.valueOf(number)));
    manifest.write(staging.experiment());
    return new Checkpoint(staging, manifest, new Ledger(staging));
  }

  /** {@code fresh} describes the run, unless it goes on from a checkpoint. */
  public static ResultFolder open(Location folder, Mode mode, Study study, Manifest fresh) {
    try {
      EnsembleFolder.requireApart(folder, study);
      requireOurs(folder);
      FolderLock lock = FolderLock.take(folder.child(CHECKPOINT), folder);
      try {
        return new ResultFolder(folder, lock, mode, study, fresh);
      } catch (RuntimeException e) {
        lock.close();
        throw e;
      }
    } catch (StorageException e) {
      throw new InputException(e.getMessage() + "; give --out a folder that can be written");
    }
  }

  private static void requireOurs(Location folder) {
    if (folder.exists() && !folder.isFolder()) {
      throw new InputException(folder + " is a file; give --out a folder");
    }
    List<String> names = folder.list();
    List<String> inside = folder.child(CHECKPOINT).list();
    boolean isOurs =
        names.isEmpty()
            || Manifest.read(folder.child(Manifest.FILE)).isPresent()
            || (names.equals(List.of(CHECKPOINT)) && inside.isEmpty())
            || (inside.stream().anyMatch(name -> name.matches("lock(-[0-9]+)?"))
                && inside.stream()
                    .allMatch(name -> name.matches("[0-9]+|(lock|released|clock)(-[0-9a-f]+)?")));
    if (!isOurs) {
      throw new InputException(
          folder
              + " holds files that Spindrift did not write, and is left as it is; give --out a new"
              + " or empty folder");
    }
  }

  public static InputException cannotResume(Location folder, String cause) {
    String remedy = "Undo the change, choose another --out, or start again with --overwrite";
    return new InputException("cannot resume %s: %s. %s", folder, cause, remedy);
  }

  /** The newest comes first. */
  private List<StagingFolder> generations() {
    return folder.child(CHECKPOINT).list().stream()
        .filter(name -> name.matches("[0-9]{1,9}"))
        .sorted(Comparator.comparingInt(name -> -Integer.parseInt(name)))
        .map(name -> new StagingFolder(folder.child(CHECKPOINT).child(name)))
        .toList();
  }

  public StagingFolder staging() {
    return checkpoint.staging;
  }

  public Manifest manifest() {
    return checkpoint.manifest;
  }

  /** What the user should be told of how the folder was opened. */
  public List<String> notices() {
    return notices;
  }

  /** All the work that counts so far. */
  public LedgerEntry done() {
    return checkpoint.ledger.all();
  }

  public RunProgress progress(RunId run) {
    return done().runs().getOrDefault(run, RunProgress.START);
  }

  public void commit(LedgerEntry entry) {
    lock.confirm();
    CheckpointHistory history = checkpoint.ledger.history();
    checkpoint.ledger.commit(entry, history.additionFor(entry, digests, this::earlierCheckpoints));
  }

  /** How many checkpoints a run keeps before its latest. Nothing arrives late for a twin. */
  private int earlierCheckpoints(RunId run) {
    Study.Point point = study.points().get(run.experiment());
    double bytes =
        point.methods().stream()
            .filter(method -> method.name().equals(run.method()))
            .mapToDouble(method -> method.cost().blockBytes() + method.cost().fixedBytes())
            .sum();
    return point.experiment().isTwin()
        ? 0
        : (int) Math.max(1, Math.min(MOST_EARLIER_CHECKPOINTS, EARLIER_CHECKPOINT_BYTES / bytes));
  }

  /** Records the status of the run, unless a complete result is still in place. */
  public void mark(Manifest.Status status) {
    lock.confirm();
    Optional<Manifest> old = Manifest.read(manifestFile);
    if (old.isEmpty() || old.get().status() != Manifest.Status.COMPLETE) {
      manifest().with(status, old.map(Manifest::tables).orElse(Map.of())).write(manifestFile);
    }
  }

  /**
   * Moves the committed files, and the {@code summaryFiles} that sum them up, into the tables. Each
   * step can be repeated, so resuming completes a publication that was killed.
   */
  public void publish(
      Set<TableFile> summaryFiles, List<String> allTables, Consumer<CompletedResult> lastStep) {
    lock.confirm();
    Map<String, List<String>> tables = new TreeMap<>();
    List<TableFile> files =
        Stream.concat(done().files().stream(), summaryFiles.stream()).sorted(BY_NAME).toList();
    for (TableFile file : files) {
      if (!current(file).exists()) {
        throw needsRestoring(published(file) + " is missing");
      }
      tables.computeIfAbsent(file.table(), table -> new ArrayList<>()).add(file.name());
    }
    tables.keySet().forEach(table -> folder.child(table).makeFolder());
    manifest().with(Manifest.Status.RUNNING, tables).write(manifestFile);
    folder.child(CompletedResult.REPORT).delete();
    for (TableFile file : files) {
      if (staging().pending(file).exists()) {
        staging().pending(file).moveTo(published(file));
      }
    }
    allTables.forEach(table -> removeAllBut(table, tables.getOrDefault(table, List.of())));

    MapFolder.replace(folder.child(MAPS), pendingMaps());
    List<String> warnings = new ArrayList<>(manifest().warnings());
    warnings.addAll(new EnsembleFolder(folder, staging(), study).publish(this::progress));
    checkpoint.ledger.deleteUnusedStates();
    staging().pending().delete();
    generations().stream()
        .filter(other -> !other.folder().name().equals(staging().folder().name()))
        .forEach(other -> other.folder().delete());
    Manifest complete = manifest().withWarnings(warnings).with(Manifest.Status.COMPLETE, tables);
    lastStep.accept(new CompletedResult(folder, complete));
    lock.confirm();
    complete.write(manifestFile);
  }

  /** The committed files of a table, wherever each is now. */
  public List<Location> committed(String table) {
    return done().files().stream()
        .filter(file -> file.table().equals(table))
        .sorted(BY_NAME)
        .map(this::current)
        .toList();
  }

  /** What lies in this folder when the result is published becomes its maps. */
  public Location pendingMaps() {
    return staging().pending().child(MAPS);
  }

  private Location current(TableFile file) {
    Location pending = staging().pending(file);
    return pending.exists() ? pending : published(file);
  }

  private Location published(TableFile file) {
    return folder.child(file.table()).child(file.name());
  }

  private void removeAllBut(String tableName, List<String> files) {
    Location table = folder.child(tableName);
    Set<String> kept = Set.copyOf(files);
    for (String name : table.list()) {
      if (StagingFolder.TABLE_FILE.matcher(name).matches() && !kept.contains(name)) {
        table.child(name).delete();
      }
    }
    if (table.isFolder() && table.list().isEmpty()) {
      table.delete();
    }
  }

  @Override
  public void close() {
    lock.close();
  }
}
