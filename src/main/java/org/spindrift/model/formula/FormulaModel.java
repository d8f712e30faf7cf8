package org.spindrift.model.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.spindrift.geometry.Geometry;
import org.spindrift.math.formula.Equations;
import org.spindrift.math.formula.Forcing;
import org.spindrift.math.formula.Formula;
import org.spindrift.math.formula.FormulaInputs;
import org.spindrift.math.formula.Operation;
import org.spindrift.math.formula.Scope;
import org.spindrift.math.formula.Vocabulary;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.model.Dynamics;
import org.spindrift.model.FieldDynamics;
import org.spindrift.model.Integrator;
import org.spindrift.model.Labels;
import org.spindrift.model.ModelContext;
import org.spindrift.model.ModelKeys;
import org.spindrift.model.ModelSetup;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/** A model written as formulas: the rates of a differential equation, or the values of a map. */
public final class FormulaModel {
  private static final int MAX_NAMES = 1_000;
  private static final Pattern INDEXED = Pattern.compile("(.{0,100}?) *+\\[ *+i *+]");

  public static final Kind<ModelContext, ModelSetup> KIND =
      new Kind<>(
          "formula",
          "your own equations",
          Key.join(
              ModelKeys.ODE,
              Key.required(
                  "states", "the names of the state, as [x, y]; \"x[i]\" has one for each point"),
              Key.optional("rates", "none", "each state's derivative in time, as a formula"),
              Key.optional("next", "none", "in place of rates: each state's value after a step"),
              Key.optional("parameters", "none", "numbers or lists, by name"),
              Key.optional("definitions", "none", "formulas that other formulas use, by name"),
              Key.optional("forcing", "none", "series from files, by name"),
              Key.required("points", "with indexed states: how many values i takes"),
              Key.required(
                  "shape", "with indexed states: ring, or line (indices stop at its ends)"),
              Key.optional("dt", "1 with next", "the step; required with rates")),
          (model, context) -> new FormulaModel(model, context).read());

  private final Section model;
  private final ModelContext context;
  private final Map<String, String> roles = new HashMap<>();
  private final boolean isIndexed;

  private FormulaModel(Section model, ModelContext context) {
    this.model = model;
    this.context = context;
    isIndexed = model.texts("states").stream().anyMatch(word -> INDEXED.matcher(word).matches());
  }

  private ModelSetup read() {
    if (!isIndexed) {
      model.forbid(
          List.of("points", "shape"),
          "has no use without an indexed state; remove it, or write one as \"x[i]\"");
    }
    int points = isIndexed ? model.whole("points", 1, ModelKeys.MAX_COMPONENTS) : 1;
    boolean wraps = isIndexed && model.oneOf("shape", List.of("ring", "line")).equals("ring");
    Labels labels = labels(points);
    Vocabulary vocabulary = vocabulary(labels, points, wraps);
    FormulaField field = new FormulaField(equations(labels, vocabulary), vocabulary.inputs());
    if (model.has("next") && model.has("integrator")) {
      throw model.error("integrator", "has no use with next; remove it, or write rates");
    }
    double dt = model.has("dt") ? model.positive("dt") : 1;
    Dynamics map = new FieldDynamics(field, Integrator.NONE, dt);
    ModelSetup setup =
        model.has("rates") ? ModelKeys.ode(model, field) : ModelKeys.stepped(model, map, dt);
    Labels described = labels.withFormulas(model.child(model.has("next") ? "next" : "rates"));
    ModelSetup named = setup.withLabels(described).withVocabulary(vocabulary);
    return named.withGeometry(() -> geometry(labels, points, wraps));
  }

  private Labels labels(int points) {
    List<Labels.Variable> variables = new ArrayList<>();
    for (String word : model.texts("states")) {
      Matcher indexed = INDEXED.matcher(word);
      boolean each = indexed.matches();
      String name = each ? indexed.group(1) : word;
      declare(name, model, "states", "a state");
      variables.add(new Labels.Variable(name, each ? points : 1, each, ""));
    }
    long dimension = variables.stream().mapToLong(Labels.Variable::size).sum();
    int max = ModelKeys.MAX_COMPONENTS;
    boolean fits = dimension >= 1 && dimension <= max;
    model.require(fits, "states", "has %d components; give from 1 to %d", dimension, max);
    return new Labels(variables);
  }

  private void declare(String name, Section section, String key, String role) {
    String quoted = TextValues.quoted(name);
    String rule =
        "use up to 64 letters, digits and _, beginning with a letter"
            + (key.equals("states") ? ", and then [i] for an indexed state" : "");
    section.require(Scope.isName(name), key, "cannot have the name %s; %s", quoted, rule);
    boolean isFree = !name.matches(isIndexed ? "t|i|points" : "t");
    section.require(
        isFree, key, "cannot have the name %s, which formulas already know; rename it", quoted);
    String earlier = roles.putIfAbsent(name, role);
    if (earlier != null) {
      throw section.error(key, "has the name %s, which is already %s; rename one", quoted, earlier);
    }
    String tooMany = "brings the model to more than %d names; use indexed states and lists";
    section.require(roles.size() <= MAX_NAMES, key, tooMany, MAX_NAMES);
  }

  private Vocabulary vocabulary(Labels labels, int points, boolean wraps) {
    Map<String, Scope.Symbol> symbols = labels.symbols();
    Section parameters = model.child("parameters");
    Map<String, Integer> slots = new HashMap<>();
    double[] values = {};
    for (String name : parameters.names()) {
      declare(name, parameters, name, "a parameter");
      double[] own = new ArrayKeys(parameters).list(name);
      parameters.expect(own.length != 0, name, "a number, or a list of at least one");
      boolean isList = parameters.isList(name);
      symbols.put(name, new Scope.Symbol(Operation.PARAMETER, values.length, own.length, isList));
      if (!isList) {
        slots.put(name, values.length);
      }
      values = Vectors.concat(values, own);
    }
    Section files = model.child("forcing");
    List<Forcing> forcing = new ArrayList<>();
    for (String name : files.names()) {
      declare(name, files, name, "a forcing");
      symbols.put(name, new Scope.Symbol(Operation.FORCING, forcing.size(), 1, false));
      forcing.add(context.forcing(files.child(name)));
    }
    Section definitions = model.child("definitions");
    Map<String, String> texts = new LinkedHashMap<>();
    for (String name : definitions.names()) {
      declare(name, definitions, name, "a definition");
      texts.put(name, definitions.text(name));
    }
    Scope names = new Scope(symbols, texts, points, wraps);
    var vocabulary = new Vocabulary(names, new FormulaInputs(slots, values, forcing), definitions);
    // Checks every definition, even one that no formula uses.
    texts.forEach(
        (name, text) -> vocabulary.parse(definitions, name, "", scope -> scope.parse(name)));
    return vocabulary;
  }

  private Equations equations(Labels labels, Vocabulary vocabulary) {
    model.atMostOne("rates", "next");
    String key = model.has("next") ? "next" : "rates";
    model.require(
        model.has(key), key, "is missing; add rates { x = \"...\" }, or next { ... } for a map");
    Section section = model.child(key).allow(labels.keys("a formula for each state"));
    List<Formula> formulas = new ArrayList<>();
    for (Labels.Variable state : labels.variables()) {
      String text = section.text(state.name());
      int points = state.isIndexed() ? state.size() : 0;
      formulas.add(vocabulary.parse(section, state.name(), "", scope -> scope.parse(text, points)));
    }
    return new Equations(formulas);
  }

  /** Every indexed state lies on the same points, and the others at the first of them. */
  private Geometry geometry(Labels labels, int points, boolean wraps) {
    if (!isIndexed) {
      return Geometry.line(labels.variables().size());
    }
    if (labels.variables().size() == 1) {
      return wraps ? Geometry.ring(points) : Geometry.line(points);
    }
    var indices = labels.variables().stream().flatMapToInt(each -> IntStream.range(0, each.size()));
    double[] at = indices.asDoubleStream().toArray();
    if (!wraps) {
      return Geometry.line(at);
    }
    // On a circle in the plane. A chord is within 10% of its arc, up to a quarter of the ring.
    double radius = points / (2 * Math.PI);
    return Geometry.plane(
        Arrays.stream(at).map(i -> radius * Math.cos(i / radius)).toArray(),
        Arrays.stream(at).map(i -> radius * Math.sin(i / radius)).toArray());
  }
}
