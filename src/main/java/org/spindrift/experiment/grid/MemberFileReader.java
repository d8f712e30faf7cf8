package org.spindrift.experiment.grid;

import static org.spindrift.settings.TextValues.quoted;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.spindrift.geometry.GridLayout;
import org.spindrift.io.files.InputFiles;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.ReadCache;
import org.spindrift.io.files.StorageException;
import org.spindrift.io.grid.MemberFiles;
import org.spindrift.io.grid.StateFile;
import org.spindrift.io.grid.StateFormat;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/**
 * Reads the keys that name member files, and checks every member before any work starts.
 *
 * @param model the experiment's model section, whose geometry the members must have
 */
public record MemberFileReader(Section model, Location experimentFile) {
  public static final List<Key> KEYS =
      List.of(
          Key.required(
              "file",
              "NetCDF files with a member each, in the order of their names, or one with a member"
                  + " dimension"),
          Key.optional(
              "frame", "the only one", "the time index that holds the state, from 0, or last"));

  /** The ensembles that an experiment file has named so far, and the files of their grids. */
  public record Opened(Map<List<Object>, MemberFiles> ensembles, List<Location> grids) {
    public Stream<Location> locations() {
      return Stream.concat(
          ensembles.values().stream()
              .flatMap(each -> each.files().stream())
              .map(StateFile::location),
          grids.stream());
    }
  }

  public static Opened opened(Location experimentFile) {
    return ReadCache.once(
        experimentFile,
        Opened.class,
        "",
        () ->
            new Opened(
                Collections.synchronizedMap(new LinkedHashMap<>()), new CopyOnWriteArrayList<>()));
  }

  /** An ensemble of one time, as a prior is and a static ensemble need not be. */
  public MemberFiles readOfOneTime(Section section) {
    MemberFiles members = read(section);
    StateFile first = members.files().get(0);
    members.files().stream()
        .filter(
            file ->
                !file.time().isEmpty()
                    && !first.time().isEmpty()
                    && !file.time().equals(first.time()))
        .findFirst()
        .ifPresent(
            other ->
                section.warn(
                    "file",
                    "has members of different times, %s in %s and %s in %s; all are taken as of"
                        + " prior.time, so check that these files are meant",
                    first.time(),
                    first.location(),
                    other.time(),
                    other.location()));
    return members;
  }

  /** The files of a section's key {@code file}. */
  public MemberFiles read(Section section) {
    return read(section, "file");
  }

  /** The files of any key. The section may also have {@code frame} and {@code variable}. */
  public MemberFiles read(Section section, String key) {
    StateFormat format = format(section, key);
    List<Object> cacheKey = List.of(format, section.texts(key));
    Opened opened = opened(experimentFile);
    MemberFiles files = opened.ensembles.get(cacheKey);
    if (files == null) {
      files = check(format, section, key);
      opened.ensembles.put(cacheKey, files);
      opened.grids.addAll(InputFiles.of(experimentFile, model.child("geometry")));
    }
    return files;
  }

  /** How the files that a key names hold the state. */
  public StateFormat format(Section section, String key) {
    section.require(
        Grids.isGridded(model),
        key,
        "needs a gridded state; set model.geometry { type = grid, file, variables }");
    GridLayout layout = Grids.layout(model, experimentFile).orElseThrow();
    Section geometry = model.child("geometry");
    List<String> variables = layout.fields();
    if (section.has("variable")) {
      variables = section.texts("variable");
      section.expect(
          variables.size() == layout.fields().size(),
          "variable",
          "one for each field of model.geometry");
    } else if (variables.contains("")) {
      geometry.require(
          geometry.has("variable"),
          "variable",
          "is missing; name the variable that holds the state in %s",
          section.path(key));
      variables = List.of(geometry.text("variable"));
    }
    return new StateFormat(
        layout,
        variables,
        GridFiles.box(geometry).orElse(null),
        GridFiles.coordinates(geometry),
        frame(section));
  }

  private static int frame(Section section) {
    if (!section.has("frame")) {
      return StateFormat.ONLY;
    }
    return section.text("frame").equals("last")
        ? StateFormat.LAST
        : section.whole("frame", 0, Integer.MAX_VALUE);
  }

  private MemberFiles check(StateFormat format, Section section, String key) {
    List<Location> locations = MemberNames.sorted(InputFiles.of(experimentFile, section, key));
    List<StateFile> files;
    List<StateFile.Survey> surveys;
    try {
      files = MemberFiles.open(format, locations);
      surveys = MemberFiles.survey(files);
    } catch (InputException | StorageException e) {
      throw section.error(key, "cannot be read: " + e.getMessage());
    }
    MemberFiles members =
        new MemberFiles(files, surveys.stream().mapToLong(StateFile.Survey::digest).toArray());
    Section geometry = model.child("geometry");
    if (!geometry.has("mask")) {
      for (int k = 1; k < surveys.size(); k++) {
        long[] first = surveys.get(0).present();
        long[] own = surveys.get(k).present();
        int field = Arrays.mismatch(first, own);
        if (field >= 0) {
          throw section.error(
              key,
              "has members with different masks: %s has %,d values in %s, and %,d in %s; mend the"
                  + " file, or give all one mask with model.geometry.mask",
              quoted(format.variables().get(field)),
              own[field],
              members.describe(k),
              first[field],
              members.describe(0));
        }
      }
    }
    warnOfCopies(members, section, key);
    if (!section.isList(key)) {
      MemberNames.firstGap(members.names())
          .ifPresent(
              name ->
                  section.warn(
                      key,
                      "has numbered files without %s, and so %d members; add that file, or list the"
                          + " files that are meant",
                      name,
                      members.members()));
    }
    return members;
  }

  private static void warnOfCopies(MemberFiles members, Section section, String key) {
    Map<Long, Integer> firsts = new HashMap<>();
    List<String> pairs = new ArrayList<>();
    for (int k = 0; k < members.members(); k++) {
      Integer earlier = firsts.putIfAbsent(members.digests()[k], k);
      if (earlier != null) {
        pairs.add(members.describe(k) + " is identical to " + members.describe(earlier));
      }
    }
    if (!pairs.isEmpty()) {
      section.warn(
          key,
          "has only %d different states in its %d members, which narrows their spread: %s; replace"
              + " or remove the copies",
          firsts.size(),
          members.members(),
          pairs.get(0));
    }
  }
}
