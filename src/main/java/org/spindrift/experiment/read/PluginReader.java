package org.spindrift.experiment.read;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.spindrift.io.files.Location;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.model.external.ExternalDynamics;
import org.spindrift.model.external.JavaField;
import org.spindrift.model.external.JavaFunction;
import org.spindrift.model.external.JavaMap;
import org.spindrift.model.external.ModelClass;
import org.spindrift.model.external.ModelJar;
import org.spindrift.model.external.Program;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;
import org.spindrift.settings.Spelling;

/** The models that users bring as a Java class or as a program. */
final class PluginReader {
  private static final String PARAMETERS = "parameters";

  static final Kind<ReadingContext, ModelSetup> JAVA =
      new Kind<>(
          "java",
          "a class of your own, against org.spindrift.api.model",
          Key.join(
              ModelKeys.FLOW,
              Key.required("class", "the class's name, with its package"),
              Key.optional("jar", "the class path", "its jar: a path from this file, or a URI"),
              Key.optional(PARAMETERS, "none", "numbers, lists or texts for its constructor"),
              Key.of("dt", "1", "the time that one step takes; required for a ContinuousModel")),
          PluginReader::java);

  static final Kind<ReadingContext, ModelSetup> EXTERNAL =
      new Kind<>(
          "external",
          "a program of your own, which advances blocks of members",
          Key.join(
              ModelKeys.STEPPED_NOISE,
              Key.required(
                  "command", "the program and its arguments, as a list; there is no shell"),
              Key.optional("dimension", "from the prior's lists", "number of components"),
              Key.optional(PARAMETERS, "none", "numbers that each request brings, by name"),
              Key.of("timeout", "600", "seconds that one request may take"),
              Key.of("derivatives", "none", "none, or finite-differences of the program"),
              ModelKeys.UNIT_STEP,
              GeometryReader.KEY),
          PluginReader::external);

  private PluginReader() {}

  private static ModelSetup java(Section model, ReadingContext around) {
    ModelClass type =
        new ModelClass(model.text("class"), model.has("jar") ? jar(model, around.file()) : null);
    Section parameters = model.child(PARAMETERS);
    Map<String, Object> values = new HashMap<>();
    for (String name : parameters.names()) {
      values.put(
          name,
          parameters.isList(name)
              ? Arrays.stream(new ArrayKeys(parameters).list(name)).boxed().toList()
              : parameters.text(name));
    }
    JavaFunction function;
    try {
      function = JavaFunction.of(type, values);
    } catch (IllegalArgumentException e) {
      throw model.error("class", String.valueOf(e.getMessage()));
    }
    if (function.dimension() < 1 || function.dimension() > ModelKeys.MOST_COMPONENTS) {
      throw model.error(
          "class",
          "has dimension() %s; it must be from 1 to %s"
              .formatted(function.dimension(), ModelKeys.MOST_COMPONENTS));
    }
    requireRead(parameters, function.asked().stream().sorted().toList());
    if (function.isContinuous()) {
      if (!model.has("dt")) {
        throw model.error("dt", "is missing; add the step with which to integrate the rates");
      }
      return ModelKeys.flow(model, new JavaField(function));
    }
    if (model.has("integrator")) {
      throw model.error("integrator", "has no use for a DiscreteModel; remove it");
    }
    return ModelSetup.plain(ModelKeys.stepped(model, new JavaMap(function)));
  }

  private static void requireRead(Section parameters, List<String> asked) {
    for (String name : parameters.names()) {
      if (!asked.contains(name)) {
        throw parameters.error(
            name,
            "is not read by the model's constructor; "
                + (asked.isEmpty() ? "remove it" : Spelling.advice(name, asked)));
      }
    }
  }

  private static ModelJar jar(Section model, Location file) {
    String name = model.text("jar");
    try {
      return Memo.once(file, ModelJar.class, name, () -> ModelJar.read(name, file.sibling(name)));
    } catch (IllegalArgumentException e) {
      throw model.error("jar", String.valueOf(e.getMessage()));
    }
  }

  private static ModelSetup external(Section model, ReadingContext around) {
    List<String> command = model.texts("command");
    if (command.isEmpty()) {
      throw model.wrong("command", "a program and its arguments, as [python3, \"model.py\"]");
    }
    Program program =
        Memo.once(
            around.file(), Program.class, command, () -> Program.beside(around.file(), command));
    Optional<String> fault = program.fault();
    if (fault.isPresent()) {
      throw model.error("command", fault.get());
    }
    Section parameters = model.child(PARAMETERS);
    SortedMap<String, Double> values = new TreeMap<>();
    for (String name : parameters.names()) {
      // Fortran's list-directed input stops at a comma or a slash.
      if (!name.matches("[A-Za-z][A-Za-z0-9_-]{0,62}")) {
        throw parameters.error(
            name, "is no name for a program; use a letter, then up to 62 letters, digits, - or _");
      }
      values.put(name, parameters.number(name));
    }
    return ModelSetup.plain(
        ModelKeys.stepped(
            model,
            new ExternalDynamics(
                program,
                ModelKeys.dimension(model, around)
                    .orElseThrow(
                        () ->
                            model.error(
                                "dimension", "is missing; add it, or give prior.mean as a list")),
                model.positive("dt"),
                values,
                model.positive("timeout"),
                !model
                    .oneOf("derivatives", List.of("none", "finite-differences"))
                    .equals("none"))));
  }
}
