package org.spindrift.io.grid;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.spindrift.io.files.Location;
import org.spindrift.math.statistics.MemberSource;

/**
 * An ensemble in files, each with one member or several.
 *
 * @param digests of each member's values
 */
public record MemberFiles(List<StateFile> files, long[] digests) implements MemberSource {
  /** Opens the files on all cores. Of several that are refused, the first is named. */
  public static List<StateFile> open(StateFormat format, List<Location> locations) {
    List<StateFile> files = inParallel(locations.size(), k -> format.open(locations.get(k)));
    return files.stream().map(file -> file.sharedWith(files.get(0))).toList();
  }

  /** Reads every member once, on all cores, and refuses one that lacks a value of the state. */
  public static List<StateFile.Survey> survey(List<StateFile> files) {
    List<Map.Entry<StateFile, Integer>> members = new ArrayList<>();
    for (StateFile file : files) {
      IntStream.range(0, file.members()).forEach(member -> members.add(Map.entry(file, member)));
    }
    List<StateFile.Survey> surveys =
        inParallel(members.size(), k -> members.get(k).getKey().survey(members.get(k).getValue()));
    // Putting values in the state's order takes longer, so one member stands for all of its mask.
    Set<Long> masks = new HashSet<>();
    for (int k = 0; k < members.size(); k++) {
      if (masks.add(surveys.get(k).mask())) {
        members.get(k).getKey().requireComplete(members.get(k).getValue());
      }
    }
    return surveys;
  }

  private static <T> List<T> inParallel(int count, IntFunction<T> work) {
    IntFunction<Supplier<T>> attempt =
        index -> {
          try {
            T result = work.apply(index);
            return () -> result;
          } catch (RuntimeException e) {
            return () -> {
              throw e;
            };
          }
        };
    return IntStream.range(0, count).parallel().mapToObj(attempt).toList().stream()
        .map(Supplier::get)
        .toList();
  }

  @Override
  public int members() {
    return digests.length;
  }

  @Override
  public int dimension() {
    return files.get(0).dimension();
  }

  /** The index of a file's first member. The file may be one past the last. */
  public int firstMember(int file) {
    return files.subList(0, file).stream().mapToInt(StateFile::members).sum();
  }

  /** The index of the file that holds a member. */
  public int fileOf(int member) {
    int file = 0;
    for (int end = files.get(0).members(); end <= member; end += files.get(file).members()) {
      file++;
    }
    return file;
  }

  @Override
  public double[][] read(int member, int[] bounds) {
    int file = fileOf(member);
    return files.get(file).read(member - firstMember(file), bounds);
  }

  /** A member as a message names it. */
  public String describe(int member) {
    int index = fileOf(member);
    StateFile file = files.get(index);
    return file.location()
        + (file.members() > 1 ? " at the member index " + (member - firstMember(index)) : "");
  }

  /** Each file's path from the deepest folder that holds them all; in one folder, its name. */
  public List<String> names() {
    List<String> paths = files.stream().map(file -> file.location().fullPath()).toList();
    String first = paths.get(0);
    int shared =
        paths.stream()
            .mapToInt(path -> StringUtils.indexOfDifference(first, path))
            .filter(at -> at >= 0)
            .min()
            .orElse(first.length());
    int start = first.lastIndexOf('/', shared - 1) + 1;
    return paths.stream().map(path -> path.substring(start).replaceAll(":?/+", "/")).toList();
  }
}
