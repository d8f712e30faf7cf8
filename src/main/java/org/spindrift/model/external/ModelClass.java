package org.spindrift.model.external;

import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.spindrift.api.model.ContinuousModel;
import org.spindrift.api.model.DiscreteModel;
import org.spindrift.api.model.Parameters;
import org.spindrift.api.model.UserModel;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.StorageException;
import org.spindrift.model.ModelException;

/** A user's class, which travels to the executors by its name. Each thread has its own instance. */
final class ModelClass implements UserCode {
  private final String name;
  private final @Nullable ModelJar jar;

  /** Only a task's thread knows the loader of spark-submit's jars, so deserialising saves it. */
  private transient ClassLoader contextLoader = contextLoader();

  private transient volatile @Nullable Constructor<? extends UserModel> constructor;

  @SuppressWarnings("ThreadLocalUsage") // A static one would keep models past their run.
  private transient ThreadLocal<Instance> instances = new ThreadLocal<>();

  private record Instance(Map<String, Object> values, UserModel model) {}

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
    instances = new ThreadLocal<>();
    contextLoader = contextLoader();
  }

  /** This thread's instance, which is made anew when the parameters change. */
  UserModel instance(Map<String, Object> values) {
    Instance last = instances.get();
    if (last == null || !last.values.equals(values)) {
      last = new Instance(values, newInstance(Parameters.of(values), ModelClass::notMade));
      instances.set(last);
    }
    return last.model;
  }

  private static ModelException notMade(String complaint) {
    return new ModelException("the model could not be made", "model.class " + complaint);
  }

  /** {@code error} turns a complaint about the key class into the exception to throw. */
  UserModel newInstance(Parameters parameters, Function<String, RuntimeException> error) {
    String problem;
    try {
      Constructor<? extends UserModel> known = constructor;
      if (known == null) {
        known = find();
        constructor = known;
      }
      return known.getParameterCount() == 0 ? known.newInstance() : known.newInstance(parameters);
    } catch (InvocationTargetException | ExceptionInInitializerError e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      boolean isRefusal = cause instanceof IllegalArgumentException && cause.getMessage() != null;
      problem =
          isRefusal
              ? "refuses to start: " + cause.getMessage()
              : "fails to start: " + describe(cause);
    } catch (ClassNotFoundException e) {
      problem =
          jar == null
              ? "is not on the class path; set jar, or give spark-submit --jars"
              : "is not in the jar; give the name with its package";
    } catch (InstantiationException e) {
      problem = e.getMessage();
    } catch (NoSuchMethodException e) {
      problem = "has no public constructor that takes Parameters or nothing; add one";
    } catch (UnsupportedClassVersionError e) {
      int release = Runtime.version().feature();
      problem = "was compiled for a later Java; compile it with --release " + release;
    } catch (ReflectiveOperationException | LinkageError e) {
      problem = "cannot be loaded: " + e + "; put all that it needs into its jar";
    }
    throw error.apply("names " + name + ", which " + problem);
  }

  /** The class is not initialised, so none of its code runs unless it is a model. */
  private Constructor<? extends UserModel> find() throws ReflectiveOperationException {
    Class<?> found = Class.forName(name, false, jar == null ? contextLoader : jar.loader());
    if (ContinuousModel.class.isAssignableFrom(found)
        == DiscreteModel.class.isAssignableFrom(found)) {
      throw new InstantiationException(
          "must implement one of ContinuousModel and DiscreteModel, of org.spindrift.api.model");
    }
    if (!Modifier.isPublic(found.getModifiers()) || Modifier.isAbstract(found.getModifiers())) {
      throw new InstantiationException("must be public, and not abstract");
    }
    Class<? extends UserModel> type = found.asSubclass(UserModel.class);
    try {
      return type.getConstructor(Parameters.class);
    } catch (NoSuchMethodException e) {
      return type.getConstructor();
    }
  }

  /** The user's exception is not kept as the cause, since the driver may be unable to load it. */
  ModelException failure(Throwable thrown, int member, double time) {
    String detail = "it threw " + describe(thrown);
    var failure = new ModelException("the model " + name + " failed", detail, member, time);
    failure.setStackTrace(thrown.getStackTrace());
    return failure;
  }

  /** An exception of the user's code, with the line of the model where it arose. */
  String describe(Throwable failure) {
    String outer = name.replaceFirst("\\$.*", "");
    StackTraceElement[] frames = failure.getStackTrace();
    var own = Stream.of(frames).filter(frame -> frame.getClassName().startsWith(outer));
    var first = Stream.concat(own, Stream.of(frames)).findFirst();
    return failure
        + first.map(f -> " (" + f.getFileName() + ":" + f.getLineNumber() + ")").orElse("");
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
