package org.spindrift.api.model;

import static java.util.concurrent.CompletableFuture.supplyAsync;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Whether a model repeats its answers, and leaves its arguments alone. */
record DeterminismCheck(Supplier<? extends UserModel> factory, List<double[]> states, double time) {
  private static final int THREADS = 4;
  private static final int MAX_ROUNDS = 20_000;
  private static final long MAX_NANOSECONDS = 200_000_000;
  private static final String AGAIN =
      "when called again; draw no random numbers, and carry nothing over";
  private static final String OTHER_INSTANCE = "on another instance; use only the parameters";
  private static final String OTHER_THREADS =
      "beside other threads; keep no scratch in a static field";

  /** A bulk form may add in another order. */
  private static final double ROUNDING = 1e-10;

  static String name(UserModel model) {
    return model instanceof ContinuousModel ? "rates" : "next";
  }

  List<String> faults() {
    UserModel model = factory.get();
    List<String> faults = new ArrayList<>();
    fault(name(model), ModelFunction::of).ifPresent(faults::add);
    if (model instanceof Tangent) {
      fault("tangent", each -> productWithState((Tangent) each)).ifPresent(faults::add);
    }
    if (model instanceof Adjoint) {
      fault("adjoint", each -> productWithState(((Adjoint) each)::adjoint)).ifPresent(faults::add);
    }
    return faults;
  }

  /** The state serves as the vector too, so that a change to either shows. */
  private static ModelFunction productWithState(Tangent product) {
    return (state, at, result) -> product.tangent(state, at, state, result);
  }

  private Optional<String> fault(String name, Function<UserModel, ModelFunction> method) {
    ModelFunction f = method.apply(factory.get());
    List<double[]> answers = new ArrayList<>();
    for (double[] state : states) {
      double[] given = state.clone();
      double[] answer = new double[state.length];
      f.apply(given, time, answer);
      if (!Arrays.equals(given, state)) {
        return Optional.of(
            "%s changes component %d of an argument; write only to the last array"
                .formatted(name, Arrays.mismatch(given, state)));
      }
      answers.add(answer);
    }
    return difference(f, answers, AGAIN)
        .or(() -> difference(method.apply(factory.get()), answers, OTHER_INSTANCE))
        .or(() -> onThreads(method, answers))
        .map(found -> name + " is not deterministic: " + found);
  }

  /** Goes backwards, so that each state follows another one than before. */
  private Optional<String> difference(ModelFunction f, List<double[]> answers, String when) {
    for (int k = states.size() - 1; k >= 0; k--) {
      double[] again = f.at(states.get(k), time);
      int i = Arrays.mismatch(again, answers.get(k));
      if (i >= 0) {
        return Optional.of(
            "component %d was %s, and is %s %s".formatted(i, answers.get(k)[i], again[i], when));
      }
    }
    return Optional.empty();
  }

  private Optional<String> onThreads(
      Function<UserModel, ModelFunction> method, List<double[]> answers) {
    List<ModelFunction> instances =
        Stream.generate(() -> method.apply(factory.get())).limit(THREADS).toList();
    Executor ownThread = work -> new Thread(work, "model kit").start();
    var trials = instances.stream().map(f -> supplyAsync(() -> repeat(f, answers), ownThread));
    // Every trial starts before the first is awaited, and every one is awaited.
    return trials.toList().stream()
        .flatMap(trial -> trial.join().stream())
        .reduce((first, later) -> first);
  }

  private Optional<String> repeat(ModelFunction f, List<double[]> answers) {
    long start = System.nanoTime();
    for (int round = 0;
        round < MAX_ROUNDS && System.nanoTime() - start < MAX_NANOSECONDS;
        round++) {
      Optional<String> found = difference(f, answers, OTHER_THREADS);
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  Optional<String> bulkFault() {
    UserModel model = factory.get();
    double[][] members = members();
    double[][] results = new double[members.length][states.size()];
    String name = model instanceof ContinuousModel ? "bulkRates" : "bulkNext";
    if (model instanceof ContinuousModel flow) {
      flow.bulkRates(members, time, results);
    } else {
      ((DiscreteModel) model).bulkNext(members, time, results);
    }
    if (!Arrays.deepEquals(members, members())) {
      return Optional.of(name + " changes the states; write only to the last array");
    }
    List<double[]> plain = states.stream().map(x -> ModelFunction.of(model).at(x, time)).toList();
    for (int i = 0; i < members.length; i++) {
      double size = 0;
      for (double[] answer : plain) {
        size = Math.max(size, Math.abs(answer[i]));
      }
      for (int k = 0; k < states.size(); k++) {
        if (!(Math.abs(results[i][k] - plain.get(k)[i]) <= ROUNDING * size)) {
          return Optional.of(
              "%s gives %s for component %d of member %d, and %s gives %s"
                  .formatted(name, results[i][k], i, k, name(model), plain.get(k)[i]));
        }
      }
    }
    return Optional.empty();
  }

  private double[][] members() {
    double[][] members = new double[states.get(0).length][];
    Arrays.setAll(members, i -> states.stream().mapToDouble(state -> state[i]).toArray());
    return members;
  }
}
