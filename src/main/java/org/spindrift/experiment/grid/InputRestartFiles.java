package org.spindrift.experiment.grid;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.spindrift.io.files.InputFiles;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.StateFile;
import org.spindrift.io.grid.StateFormat;
import org.spindrift.model.RestartFiles;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/**
 * Restart files that are copies of the experiment's inputs. Members beyond the inputs' number take
 * them again in turn.
 *
 * @param hasOwnMask whether the files' missing values are the state's mask
 */
public record InputRestartFiles(StateFormat format, List<StateFile> files, boolean hasOwnMask)
    implements RestartFiles {
  /** Those of prior.ensemble; or else the file that prior.mean is, or the geometry's. */
  public static RestartFiles of(Section model, Section prior, Location experimentFile) {
    MemberFileReader reader = new MemberFileReader(model, experimentFile);
    Section geometry = model.child("geometry");
    boolean isEnsemble = prior.isSection("ensemble");
    StateFormat format;
    List<StateFile> files;
    if (isEnsemble || isFileName(prior, "mean")) {
      Section section = isEnsemble ? prior.child("ensemble").allow(MemberFileReader.KEYS) : prior;
      String key = isEnsemble ? "file" : "mean";
      format = reader.format(section, key);
      files = reader.read(section, key).files();
    } else {
      format = reader.format(geometry.with("frame", "last").with("variable", null), "file");
      files = List.of(format.open(InputFiles.of(experimentFile, geometry).get(0)));
    }
    files.forEach(StateFile::requireWritable);
    List<String> others = format.otherFields(files.get(0).location());
    if (!others.isEmpty()) {
      geometry.warn(
          "variables",
          "leaves out %s, which every call of the model gets as the input files have them; list all"
              + " that the model carries from one time to the next",
          others.stream().limit(10).map(TextValues::quoted).collect(joining(", ")));
    }
    return new InputRestartFiles(format, files, !geometry.has("mask") && !geometry.has("box"));
  }

  private static boolean isFileName(Section section, String key) {
    return section.has(key)
        && section.value(key).unwrapped() instanceof String text
        && Double.isNaN(TextValues.number(text));
  }

  /** A member's file, and its index along that file's member dimension. */
  private record Slot(StateFile file, int index) {}

  private Slot slot(int member) {
    int index = member % files.stream().mapToInt(StateFile::members).sum();
    int file = 0;
    while (index >= files.get(file).members()) {
      index -= files.get(file++).members();
    }
    return new Slot(files.get(file), index);
  }

  @Override
  public String name(int member) {
    return slot(member).file.location().name();
  }

  @Override
  public void write(int member, double[] state, Path copy) {
    slot(member).file.copy(Location.of(copy.toString()), state);
  }

  @Override
  public double[] read(int member, Path copy) {
    Slot input = slot(member);
    StateFile changed = format.open(Location.of(copy.toString()));
    if (changed.members() != input.file.members()) {
      throw new InputException(
          "it has %d members in place of %d", changed.members(), input.file.members());
    }
    if (hasOwnMask) {
      long[] before = input.file.survey(input.index).present();
      long[] after = changed.survey(input.index).present();
      int field = Arrays.mismatch(before, after);
      if (field >= 0) {
        throw new InputException(
            "it has another mask, or values that are not finite: %s has %,d values in place of %,d",
            TextValues.quoted(format.variables().get(field)), after[field], before[field]);
      }
    }
    return changed.read(input.index);
  }
}
