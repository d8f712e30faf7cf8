package org.spindrift.model.external;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Serializable;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.spindrift.api.model.UserModel;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.StorageException;
import org.spindrift.model.ModelContext;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Section;

/**
 * A user's jar, which each JVM loads once. It is not added to Spark, which would keep it for the
 * life of a caller's session and refuse a later version.
 */
final class ModelJar implements Serializable {
  private static final int MAX_BYTES = 1 << 30;
  private static final Map<String, ClassLoader> LOADERS = new ConcurrentHashMap<>();

  private final String name;
  private final String digest;
  private volatile Location source;

  private ModelJar(String name, String digest, Location source) {
    this.name = name;
    this.digest = digest;
    this.source = source;
  }

  static ModelJar read(Section model, ModelContext context) {
    Location source = Location.of(context.experimentFile()).sibling(model.text("jar"));
    String missing = "names %s, which is no file; build it, or give its path from this file";
    model.require(source.exists() && !source.isFolder(), "jar", missing, source);
    byte[] bytes = source.read(MAX_BYTES);
    String digest = digest(bytes);
    model.require(
        !digest.isEmpty(), "jar", "names %s, which is not a readable jar; build it again", source);
    LOADERS.computeIfAbsent(digest, key -> load(bytes));
    return new ModelJar(model.text("jar"), digest, source);
  }

  /** Of the entries alone, so that a rebuild changes nothing. Empty for a damaged jar. */
  private static String digest(byte[] jar) {
    Map<String, String> entries = new TreeMap<>();
    try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(jar))) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        if (!entry.getName().startsWith("META-INF/maven/")) {
          entries.put(entry.getName(), DigestUtils.sha256Hex(in));
        }
      }
    } catch (IOException | IllegalArgumentException e) {
      return "";
    }
    return entries.isEmpty() ? "" : DigestUtils.sha256Hex(entries.toString());
  }

  /** From a private copy, which a build during the run cannot change. */
  private static ClassLoader load(byte[] jar) {
    try {
      Path copy = Files.createTempFile("spindrift-model", ".jar");
      copy.toFile().deleteOnExit();
      Files.write(copy, jar);
      return new URLClassLoader(new URL[] {copy.toUri().toURL()}, UserModel.class.getClassLoader());
    } catch (IOException e) {
      throw new StorageException("cannot copy the model's jar to the temporary folder: " + e);
    }
  }

  ClassLoader loader() {
    return LOADERS.computeIfAbsent(digest, key -> load(readUnchanged()));
  }

  private byte[] readUnchanged() {
    byte[] bytes = source.read(MAX_BYTES);
    String found = digest(bytes);
    if (found.isEmpty()) {
      throw new InputException(source + " is damaged; remove or rebuild it, and start again");
    }
    if (!found.equals(digest)) {
      throw new InputException(source + " has changed since the run began; start it again");
    }
    return bytes;
  }

  void share(Location folder) {
    Location copy = folder.child("model-" + digest + ".jar");
    if (!copy.exists()) {
      copy.replace(readUnchanged());
    }
    source = copy;
  }

  Map<String, String> digests() {
    return Map.of("jar " + name, digest);
  }
}
