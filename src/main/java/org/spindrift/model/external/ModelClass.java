package org.spindrift.model.external;

import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.spindrift.api.model.ContinuousModel;
import org.spindrift.api.model.DiscreteModel;
import org.spindrift.api.model.Parameters;
import org.spindrift.api.model.UserModel;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.StorageException;

/**
 * A user's class, which travels to the executors by its name. An error in it is an
 * IllegalArgumentException, whose message follows the key's name.
 */
final class ModelClass implements UserCode {
  private final String name;
  private final @Nullable ModelJar jar;

  /**
   * Only a task's own thread knows the loader of spark-submit's jars, so deserialising saves it.
   */
  private transient ClassLoader contextLoader = contextLoader();

  private transient volatile @Nullable Constructor<? extends UserModel> constructor;

  ModelClass(String name, @Nullable ModelJar jar) {
    this.name = name;
    this.jar = jar;
  }

  private static ClassLoader contextLoader() {
    return Objects.requireNonNullElse(
        Thread.currentThread().getContextClassLoader(), UserModel.class.getClassLoader());
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    contextLoader = contextLoader();
  }

  String name() {
    return name;
  }

  UserModel newInstance(Parameters parameters) {
    try {
      Constructor<? extends UserModel> known = constructor;
      if (known == null) {
        known = find();
        constructor = known;
      }
      return known.getParameterCount() == 0 ? known.newInstance() : known.newInstance(parameters);
    } catch (InvocationTargetException | ExceptionInInitializerError e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw invalid(
          cause instanceof IllegalArgumentException && cause.getMessage() != null
              ? "refuses to start: " + cause.getMessage()
              : "fails to start: " + describe(cause));
    } catch (ClassNotFoundException e) {
      throw invalid(
          jar == null
              ? "is not on the class path; set jar, or give spark-submit --jars"
              : "is not in the jar; give the name with its package");
    } catch (NoSuchMethodException e) {
      throw invalid("has no public constructor that takes Parameters or nothing; add one");
    } catch (UnsupportedClassVersionError e) {
      throw invalid(
          "was compiled for a later Java; compile it with --release "
              + Runtime.version().feature());
    } catch (ReflectiveOperationException | LinkageError e) {
      throw invalid("cannot be loaded: " + e + "; put all that it needs into its jar");
    }
  }

  /** The class is not initialised, so none of its code runs unless it is a model. */
  private Constructor<? extends UserModel> find()
      throws ClassNotFoundException, NoSuchMethodException {
    Class<?> found = Class.forName(name, false, jar == null ? contextLoader : jar.loader());
    if (ContinuousModel.class.isAssignableFrom(found)
        == DiscreteModel.class.isAssignableFrom(found)) {
      throw invalid(
          "must implement one of ContinuousModel and DiscreteModel, of org.spindrift.api.model");
    }
    if (!Modifier.isPublic(found.getModifiers()) || Modifier.isAbstract(found.getModifiers())) {
      throw invalid("must be public, and not abstract");
    }
    Class<? extends UserModel> type = found.asSubclass(UserModel.class);
    try {
      return type.getConstructor(Parameters.class);
    } catch (NoSuchMethodException e) {
      return type.getConstructor();
    }
  }

  private IllegalArgumentException invalid(String problem) {
    return new IllegalArgumentException("names %s, which %s".formatted(name, problem));
  }

  /** An exception of the user's code, with the line of the model where it arose. */
  String describe(Throwable failure) {
    String outer = name.replaceFirst("\\$.*", "");
    return failure
        + Arrays.stream(failure.getStackTrace())
            .filter(frame -> frame.getClassName().startsWith(outer))
            .findFirst()
            .or(() -> Arrays.stream(failure.getStackTrace()).findFirst())
            .map(frame -> " (%s:%d)".formatted(frame.getFileName(), frame.getLineNumber()))
            .orElse("");
  }

  @Override
  public Map<String, String> digests() {
    if (jar != null) {
      return jar.digests();
    }
    try (InputStream in = contextLoader.getResourceAsStream(name.replace('.', '/') + ".class")) {
      // A class that a notebook has compiled may have no file.
      return in == null ? Map.of() : Map.of("class " + name, DigestUtils.sha256Hex(in));
    } catch (IOException e) {
      throw new StorageException("cannot read the class %s: %s".formatted(name, e));
    }
  }

  @Override
  public void share(Location folder) {
    if (jar != null) {
      jar.share(folder);
    }
  }
}
