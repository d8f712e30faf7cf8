package org.spindrift;

/** The options that the launcher gives its JVM, for JVMs that tests and benchmarks start. */
public final class JvmOptions {
  public static final String NEEDED = "@" + Child.inProject("submit/java-options");
  public static final String TUNING = "@" + Child.inProject("submit/java-tuning");
  public static final String ARCHIVE =
      "-XX:SharedArchiveFile=" + Child.inProject("target/spindrift.jsa");
  public static final String DIRECTIVES =
      "-XX:CompilerDirectivesFile=" + Child.inProject("submit/java-compiler.json");

  private JvmOptions() {}
}
