package org.spindrift.method.particle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.math.kernel.Vectors;

/** The diagnostics of particle filters, and the claims of the studies in conf/. */
class ConvergenceTest {
  @TempDir Path folder;

  @Test
  void on64ComponentsEachLocalFilterIsThreeTimesNearerToKalmanThanAHundredfoldBootstrap() {
    Duck result =
        Cli.run(
            "conf/study-dimension.conf",
            folder,
            "model.dimension=64",
            "methods.adapted=null",
            "methods.block.members=100");
    String query = "select reference_mse from {summary} where method = ";

    for (String method : List.of("'block'", "'nested'", "'dac'")) {
      assertThat(result.number(query + method))
          .isLessThan(result.number(query + "'bootstrap'") / 3);
    }
  }

  @Test
  void theFittedSlopeAndTheTestOfNormalityAreThoseOfTheStatesTable() {
    Duck result =
        Cli.run(
            "conf/study-convergence.conf",
            folder,
            "twin.trajectories=100",
            "sweep={}",
            "sweep.methods.sis-prior.members=[200, 800, 3200]");
    String apart =
        """
        (select p.experiment, p.method, p.cycle, p.mean - k.mean d from {states} p
         join {states} k using (trajectory, cycle, stage)
         where stage = 'analysis' and k.method = 'kalman' and p.method <> 'kalman')
        """;

    assertThat(result.numbers("select slope from {slopes} order by method"))
        .containsExactly(Vectors.filled(4, -1), within(0.15))
        .containsExactly(
            result.numbers(
                "select regr_slope(ln(e), ln(200 * 4 ^ experiment)) from (select experiment,"
                    + " method, avg(d * d) e from "
                    + apart
                    + " group by all) group by method order by method"),
            within(1e-9));
    assertThat(
            result.numbers(
                "select reference_normality from {summary} where method <> 'kalman' order by"
                    + " experiment, method"))
        .containsExactly(
            result.numbers(
                "select exp(-100 / 12 * ((skewness(d) * 98 / sqrt(9900)) ^ 2 + kurtosis_pop(d) ^ 2"
                    + " / 4)) from "
                    + apart
                    + " where cycle = 8 group by experiment, method order by experiment, method"),
            within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"prior", "fully-adapted"})
  void theAncestorsAreThoseThatTheGenealogyLeadsBackTo(String proposal) {
    Duck result =
        Cli.run(
            "conf/study-ancestors.conf",
            folder,
            "sweep={}",
            "twin.trajectories=1",
            "methods.always={members=700, proposal=" + proposal + "}");

    assertThat(result.numbers("select ancestors from {cycles} order by method, cycle"))
        .containsExactly(
            result.numbers(
                """
                with recursive line as (
                  select method, cycle, member, parent founder from {genealogy} where cycle = 1
                  union all
                  select g.method, g.cycle, g.member, founder from {genealogy} g
                  join line l on g.method = l.method and g.cycle = l.cycle + 1 and g.parent = l.member)
                select count(distinct founder) from line group by method, cycle order by method, cycle
                """));
    assertThat(result.number("select max(ancestors) from {cycles} where cycle = 15"))
        .isLessThan(350)
        .isEqualTo(result.number("select max(ancestors) from {summary}"));
  }

  @Test
  void aParticleWithoutNoiseIsTheImageOfItsParent() {
    Duck result =
        Cli.run(
            "conf/study-ancestors.conf",
            folder,
            "sweep={}",
            "twin.trajectories=1",
            "model={transition=0.5, noise=0}",
            "methods.always.members=700");

    assertThat(
            result.numbers(
                """
                with drawn as materialized (select * from {members} where stage = 'analysis')
                select count(*), max(abs(child.value - 0.5 * old.value)) from {genealogy}
                join drawn child using (method, cycle, member)
                join (select method, cycle + 1 as cycle, member as parent, value from drawn) old
                  using (method, cycle, parent)
                """))
        .containsExactly(2 * 14 * 700, 0);
  }

  @Test
  void theMembersTableHoldsWhatTheMomentsAndTheLargestWeightWereTakenFrom() {
    Duck result =
        Cli.run(
            Cli.write(
                folder.resolve("e.conf"),
                """
                model { type = linear, dimension = 3, transition = 0.8, noise = 1 }
                prior { mean = 0, variance = 1 }
                twin.cycles = 3
                sensors.all.variance = 1
                methods {
                  particle { type = particle, members = 500, resample-below = 0 }
                  block { type = block-particle, block-size = 2 }
                  nested.type = nested-smc, dac.type = dac-smc
                  enkf { type = enkf, members = 500 }, etkf.type = etkf, free.type = free
                }
                output.members = [2]
                """),
            folder.resolve("out"));
    String means =
        "(select method, cycle, stage, component, sum(weight) w, sum(weight * value) m from"
            + " {members} group by all) join {states} using (method, cycle, stage, component)";

    assertThat(
            result.numbers("select count(*), min(cycle), max(cycle), min(w), max(w) from " + means))
        .containsExactly(new double[] {7 * 2 * 3, 2, 2, 1, 1}, within(1e-12));
    assertThat(
            result.number(
                "select max(abs(m - mean)) from "
                    + means
                    + " where stage = 'analysis' or method in ('block', 'enkf', 'etkf')"))
        .isLessThan(1e-12);
    String weighted = " and method in ('particle', 'block') group by method order by method";
    assertThat(result.numbers("select max(max_weight) from {cycles} where cycle = 2" + weighted))
        .containsExactly(
            result.numbers("select max(weight) from {members} where stage = 'analysis'" + weighted),
            within(1e-12));
  }

  /**
   * Bayes' law reweights the three parts, and moves each by the gain 0.25 / 1.25. The EnKF's limit
   * keeps their weights, and moves all by the gain of the whole prior's variance.
   */
  @Test
  void fromAMixtureTheEnkfConvergesToItsOwnLimitAndNotToBayesLaw() {
    Duck result =
        Cli.run(
            "conf/study-enkf-limit.conf",
            folder,
            "methods.enkf.members=100000",
            "methods.particle=null",
            "methods.bayes.members=100000",
            "output.members=[1]");
    double[] points = {-3, 0, 4};
    double[] weights = {0.3, 0.5, 0.2};
    double variance = 0.25 + 0.3 * 9 + 0.2 * 16 - 0.1 * 0.1;
    double gain = variance / (variance + 1);
    double evidence = 0;
    double bayes = 0;
    double third = 0;
    for (int k = 0; k < 3; k++) {
      double weight = weights[k] * Math.exp(-Math.pow(2.5 - points[k], 2) / 2.5);
      evidence += weight;
      bayes += weight * (points[k] + 0.2 * (2.5 - points[k]));
      third += weights[k] * Math.pow((1 - gain) * (points[k] + 0.1), 3);
    }
    double limit = -0.1 + gain * 2.6;

    assertThat(result.numbers("select mean from {states} where stage = 'analysis' order by method"))
        .containsExactly(new double[] {bayes / evidence, limit, limit}, within(0.03));
    assertThat(Math.abs(bayes / evidence - limit)).isGreaterThan(0.4);
    assertThat(
            result.numbers(
                "select var_pop(value), skewness(value) * var_pop(value) ^ 1.5 from {members} where"
                    + " method = 'enkf' and stage = 'analysis'"))
        .containsExactly(new double[] {gain, third}, within(0.025));
  }

  @Test
  void theGrowthModelsFirstLawHasAModeOnEachSide() {
    Cli.write(folder.resolve("y.csv"), "time,y\n0,5\n");
    Duck result =
        Cli.run(
            "conf/study-growth.conf",
            folder.resolve("out"),
            "twin=null",
            "prior.variance=100",
            "sensors.y.file=" + folder.resolve("y.csv"),
            "output.members=[1]");

    // x² / 20 = 5 at x = ±10.
    assertThat(
            result.numbers(
                "select sum(weight) from {members} where method = 'particle' and stage = 'analysis'"
                    + " and abs(abs(value) - 10) < 3 group by sign(value)"))
        .containsExactly(new double[] {0.5, 0.5}, within(0.06));
  }

  @ParameterizedTest
  @ValueSource(strings = {"dac-smc", "nested-smc", "block-particle, block-size=1"})
  void aMatrixThatOnlyLaterMixesComponentsIsRefused(String type) {
    Path table = Cli.write(folder.resolve("h.csv"), "time,a,b\n0,1,0\n2,1,1\n20,1,1\n");

    Cli.of(
            "check",
            "conf/study-dimension.conf",
            Cli.flags(
                "sweep={}",
                "reference=null",
                "sensors.all.matrix.file=" + table,
                "methods={}",
                "methods.m={type=" + type + "}"))
        .refused("combines components 0 and 1");
  }
}
