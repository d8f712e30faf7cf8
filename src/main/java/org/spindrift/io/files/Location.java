package org.spindrift.io.files;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.function.FailableConsumer;
import org.apache.commons.lang3.function.FailableRunnable;
import org.apache.commons.lang3.function.FailableSupplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.spindrift.settings.InputException;

/** A file or folder, local or on a Hadoop file system, and the operations on it. */
public final class Location implements Serializable {
  private static final Pattern SCHEME =
      Pattern.compile("([A-Za-z][A-Za-z0-9+.-]+):/.*", Pattern.DOTALL);
  private static final Set<String> WEB_SCHEMES = Set.of("http", "https", "ftp", "sftp");
  private static final String SPARK_PREFIX = "spark.hadoop.";

  /** Cached by their settings, since creating a configuration parses Hadoop's XML files. */
  private static final Map<Map<String, String>, Configuration> CONFIGURATIONS =
      new ConcurrentHashMap<>();

  private final Path path;

  /** The driver's Hadoop settings, which an executor may not have on its class path. */
  private final Map<String, String> settings;

  /** What messages call the file, if not its path. */
  private final String shown;

  private Location(Path path, Map<String, String> settings) {
    this(path, settings, "");
  }

  private Location(Path path, Map<String, String> settings, String shown) {
    this.path = path;
    this.settings = settings;
    this.shown = shown;
  }

  /** The same file, where it stands for another that the user named. */
  public Location shownAs(String name) {
    return new Location(path, settings, name);
  }

  public static boolean isUri(String text) {
    return SCHEME.matcher(text).matches();
  }

  /** A Hadoop URI, or else a path on this machine. */
  public static Location of(String text) {
    Matcher uri = SCHEME.matcher(text);
    try {
      if (text.isBlank()) {
        throw new IllegalArgumentException("it is empty");
      }
      if (!uri.matches()) {
        return new Location(new Path(Paths.get(text).toAbsolutePath().toFile().toURI()), Map.of());
      }
      String scheme = uri.group(1).toLowerCase(Locale.ROOT);
      if (WEB_SCHEMES.contains(scheme)) {
        throw new InputException(text + ": Spindrift does not download; copy the file here first");
      }
      return new Location(new Path(text), scheme.equals("file") ? Map.of() : siteSettings());
    } catch (IllegalArgumentException e) {
      throw new InputException("'%s' is not a path: %s", text, e.getMessage());
    }
  }

  private static Map<String, String> siteSettings() {
    Configuration hadoop = new Configuration();
    Map<String, String> settings = new HashMap<>();
    for (Map.Entry<String, String> entry : hadoop) {
      String[] sources = hadoop.getPropertySources(entry.getKey());
      if (sources != null && !sources[sources.length - 1].endsWith("-default.xml")) {
        settings.put(entry.getKey(), entry.getValue());
      }
    }
    for (String name : System.getProperties().stringPropertyNames()) {
      if (name.startsWith(SPARK_PREFIX)) {
        settings.put(name.substring(SPARK_PREFIX.length()), System.getProperty(name));
      }
    }
    return settings;
  }

  public Location child(String name) {
    return new Location(new Path(path, new Path(null, null, "./" + name)), settings);
  }

  /** Resolves a path or URI that is written in this file, relative to its folder. */
  public Location sibling(String text) {
    if (isUri(text)) {
      return of(text);
    }
    String relative = text.startsWith("/") ? text : "./" + text;
    return new Location(new Path(path.getParent(), new Path(null, null, relative)), settings);
  }

  public String name() {
    return path.getName();
  }

  /** The absolute path, with its file system. */
  public String fullPath() {
    return path.toString();
  }

  /** Whether this is that folder or lies in it, by its name or where local links lead. */
  public boolean isWithin(Location folder) {
    return (fullPath() + "/").startsWith(folder.fullPath() + "/")
        || (realPath() + "/").startsWith(folder.realPath() + "/");
  }

  private String realPath() {
    Optional<File> local = localFile();
    return attempt(
        "reach",
        () ->
            local.isPresent()
                ? local.get().getCanonicalPath()
                : fileSystem().makeQualified(path).toString());
  }

  public Optional<File> localFile() {
    URI uri = path.toUri();
    return "file".equals(uri.getScheme()) ? Optional.of(new File(uri.getPath())) : Optional.empty();
  }

  /** Runs the operation, and names this path if it fails. A local disk's failure is an FSError. */
  public <R> R attempt(String action, FailableSupplier<R, IOException> operation) {
    try {
      return operation.get();
    } catch (IOException | FSError e) {
      throw new StorageException(action, this, e);
    }
  }

  /** The same for an operation that has no result. */
  public void perform(String action, FailableRunnable<IOException> operation) {
    try {
      operation.run();
    } catch (IOException | FSError e) {
      throw new StorageException(action, this, e);
    }
  }

  private FileSystem fileSystem() throws IOException {
    if (localFile().isPresent()) {
      return PlainLocalFileSystem.INSTANCE;
    }
    try {
      return path.getFileSystem(CONFIGURATIONS.computeIfAbsent(settings, Location::configure));
    } catch (RuntimeException e) {
      // An unknown host, or a file system whose jar is missing.
      throw new IOException(e);
    }
  }

  private static Configuration configure(Map<String, String> settings) {
    Configuration hadoop = new Configuration();
    settings.forEach(hadoop::set);
    return hadoop;
  }

  public boolean exists() {
    return status().isPresent();
  }

  public boolean isFolder() {
    return status().filter(FileStatus::isDirectory).isPresent();
  }

  public Optional<FileStatus> status() {
    try {
      return Optional.of(fileSystem().getFileStatus(path));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    } catch (IOException | FSError e) {
      throw new StorageException("reach", this, e);
    }
  }

  /** The sorted names in this folder; none if there is no such folder. */
  public List<String> list() {
    return isFolder() ? attempt("list", this::names).stream().sorted().toList() : List.of();
  }

  private List<String> names() throws IOException {
    // Hadoop cannot list a local folder in which a name has a colon.
    if (localFile().isPresent()) {
      try (Stream<java.nio.file.Path> all = Files.list(localFile().get().toPath())) {
        return all.map(each -> String.valueOf(each.getFileName())).toList();
      }
    }
    return Stream.of(fileSystem().listStatus(path)).map(each -> each.getPath().getName()).toList();
  }

  /** In bytes. */
  public long length() {
    return attempt("reach", () -> fileSystem().getFileStatus(path).getLen());
  }

  public FSDataInputStream open() {
    return attempt("read", () -> fileSystem().open(path));
  }

  public byte[] read(int maxBytes) {
    try (InputStream in = open()) {
      byte[] bytes = in.readNBytes(maxBytes + 1);
      if (bytes.length > maxBytes) {
        throw new InputException("%s is larger than the limit of %d MB", this, maxBytes >> 20);
      }
      return bytes;
    } catch (IOException | FSError e) {
      throw new StorageException("read", this, e);
    }
  }

  /** Creates a file that must not exist yet. */
  public FileOutput create() {
    return new FileOutput(this, attempt("write", () -> fileSystem().create(path, false, 1 << 16)));
  }

  public void replace(byte[] content) {
    replace(out -> out.write(content, 0, content.length));
  }

  /** Writes under a temporary name and then renames, so that no reader sees a partial file. */
  public void replace(FailableConsumer<FileOutput, IOException> writer) {
    Location draft = sibling("_draft-" + UniqueNames.unique());
    try (FileOutput out = draft.create()) {
      draft.perform("write", () -> writer.accept(out));
    }
    draft.moveTo(this);
  }

  public void makeFolder() {
    if (!attempt("create", () -> fileSystem().mkdirs(path))) {
      throw new StorageException("cannot create " + this);
    }
  }

  /** A local rename replaces its target atomically; HDFS needs the target deleted first. */
  public void moveTo(Location target) {
    FileSystem files = attempt("move", this::fileSystem);
    Path to = target.path;
    if (!attempt(
        "move",
        () ->
            files.rename(path, to)
                || (exists() && files.delete(to, false) && files.rename(path, to)))) {
      throw new StorageException("cannot move %s to %s".formatted(this, target));
    }
  }

  /** Deletes this file or folder recursively, if it exists. */
  public void delete() {
    if (!attempt("remove", () -> fileSystem().delete(path, true)) && exists()) {
      throw new StorageException("cannot remove " + this);
    }
  }

  /** A local path is shown relative to the working directory, if it lies within. */
  @Override
  public String toString() {
    if (!shown.isEmpty()) {
      return shown;
    }
    String here = System.getProperty("user.dir") + File.separator;
    return localFile()
        .map(File::getPath)
        .map(name -> name.startsWith(here) ? name.substring(here.length()) : name)
        .orElseGet(path::toString);
  }
}
