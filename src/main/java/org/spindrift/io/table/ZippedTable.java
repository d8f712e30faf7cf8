package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.StorageException;
import org.spindrift.io.files.ZipArchive;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** The one table of a zip archive, in a temporary file, since Parquet and Feather must seek. */
record ZippedTable(String name, Location copy) implements AutoCloseable {
  private static final int HEAD_BYTES = 1 << 16;
  private static final int MOST_EXAMINED = 100;

  /** What macOS, Windows, Office and Hadoop leave in a folder. */
  private static final Pattern HIDDEN =
      Pattern.compile("(?is)(.*/)?(__MACOSX/.*|(\\.|_|~\\$)[^/]*|thumbs\\.db|desktop\\.ini)");

  private static final Pattern DOCUMENT =
      Pattern.compile(
          "(?is)(.*/)?(read.?me|licen[cs]e|citation)[^/]*"
              + "|.*\\.(md|rst|pdf|html?|xml|json|ya?ml|docx?|rtf|bib|png|jpe?g|svg|py|r|m|ipynb)");

  static ZippedTable unpack(Location file) {
    try (ZipArchive zip = new ZipArchive(file)) {
      String name = choose(zip);
      String start = head(zip, name, 4);
      // What is packed again has a limit of its own, and the two must not multiply.
      if (TableFile.isZip(start) || start.startsWith("\37\213")) {
        if (zip.size(name) > 4 * file.length() + (1 << 18)) {
          throw new InputException(
              "%s is packed twice, and unpacks to more than the limit of 4 times its size; unpack"
                  + " it",
              file);
        }
      }
      TableLimits.checkUnpacked(file, (double) zip.size(name));
      Path path = Files.createTempFile("spindrift-", null);
      Location copy = Location.of(path.toString()).shownAs(file + "/" + TextValues.printable(name));
      try (OutputStream out = Files.newOutputStream(path)) {
        zip.copy(name, out);
      } catch (IOException | RuntimeException e) {
        copy.delete();
        throw e;
      }
      return new ZippedTable(name, copy);
    } catch (IOException e) {
      throw new StorageException("unpack into the temporary folder", file, e);
    }
  }

  private static String choose(ZipArchive zip) {
    List<String> names = zip.names().stream().filter(HIDDEN.asMatchPredicate().negate()).toList();
    names = names.stream().filter(DOCUMENT.asMatchPredicate().negate()).toList();
    if (names.size() > 1 && names.size() <= MOST_EXAMINED) {
      names = preferring(names, name -> mayBeTable(zip, name));
    }
    if (names.size() == 1) {
      return names.get(0);
    }
    throw names.isEmpty()
        ? new InputException(
            "%s holds no table, only [%s]; unpack it, and name the table in file",
            zip.file, Header.listed(zip.names()))
        : new InputException(
            "%s holds several tables, %s; unpack it, and name those to read in file",
            zip.file, Header.listed(names));
  }

  private static List<String> preferring(List<String> names, Predicate<String> test) {
    List<String> passing = names.stream().filter(test).toList();
    return passing.isEmpty() ? names : passing;
  }

  /** Notes differ from a table in that few of their lines have a number as a cell. */
  private static boolean mayBeTable(ZipArchive zip, String name) {
    String head = head(zip, name, HEAD_BYTES);
    if (TableFile.isBinary(head) || name.matches("(?is).*\\.(csv|tsv)")) {
      return true;
    }
    Predicate<String> isRow =
        Pattern.compile("(^|[,;|\t]|  )[ \"]{0,40}[-+.]?[0-9]|[0-9] [-+.]?[0-9]").asPredicate();
    // Dropping the zeros makes ASCII of a wide encoding.
    List<String> lines = head.replace("\0", "").lines().filter(line -> !line.isBlank()).toList();
    long rows = lines.stream().filter(isRow).count();
    return head.length() == HEAD_BYTES || rows >= 10 || (rows > 0 && 2 * rows >= lines.size());
  }

  private static String head(ZipArchive zip, String name, int length) {
    return new String(zip.read(name, 0, length), ISO_8859_1);
  }

  @Override
  public void close() {
    copy.delete();
  }
}
