package org.spindrift.math.kernel;

/**
 * Finds the JDK's Vector API at run time. Naming its incubating module with --add-modules would
 * print a warning and slow every start, and compiling against it would tie the build to one JDK. So
 * it is loaded as the JDK loads its own agents, where submit/java-options allows that.
 */
final class VectorModule {
  private static final String NAME = "jdk.incubator.vector";

  private VectorModule() {}

  /** One of the API's classes, by its simple name. */
  static Class<?> type(String name) throws ReflectiveOperationException {
    try {
      return Class.forName(NAME + "." + name);
    } catch (ClassNotFoundException notLoaded) {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, NAME);
      return Class.forName(NAME + "." + name);
    }
  }
}
