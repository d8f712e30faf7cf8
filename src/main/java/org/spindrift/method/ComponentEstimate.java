package org.spindrift.method;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.Moments;

/**
 * An estimate in which each block has all that is known of a run of components.
 *
 * @param summary the parts' moments, which a method may have at hand without reading the parts
 */
public record ComponentEstimate(
    Form form, Blocks<List<Part>> parts, Supplier<Blocks<ComponentMoments>> summary)
    implements Estimate {

  /** The form of the marginal laws. */
  public enum Form {
    /** A best guess, whose variance is not known. */
    POINT,
    NORMAL,
    /** The probabilities of a Markov chain's regimes. */
    CATEGORICAL,
    /** Equally likely members, laid out as {@code [member][component]}. */
    ENSEMBLE,
    /** Weighted particles, laid out as {@code [component][particle]}. */
    PARTICLES
  }

  /**
   * The components from {@code first} on.
   *
   * @param members empty unless the form has some
   * @param weights of the particles; empty in the other forms
   */
  public record Part(
      int first, Moments moments, double[][] members, double[] weights, double totalWeight)
      implements Serializable {
    public Part(int first, Moments moments, double[][] members) {
      this(first, moments, members, new double[0], 1);
    }

    public ComponentMoments marginals() {
      return new ComponentMoments(first, moments);
    }

    private Patch patch(Form form) {
      int count = members.length;
      return form == Form.ENSEMBLE
          ? new Patch(0, first, Rows.transpose(members), Vectors.filled(count, 1.0 / count))
          : new Patch(0, first, members, Vectors.affine(weights, 1 / totalWeight, 0));
    }
  }

  /** Takes the moments from the parts. */
  public static ComponentEstimate of(Form form, Blocks<Part> parts) {
    return new ComponentEstimate(
        form,
        parts.map((i, part) -> List.of(part)),
        () -> parts.map((i, part) -> part.marginals()));
  }

  /** Of a method that has no members, and holds its whole state in this JVM. */
  public static ComponentEstimate of(Form form, Moments moments) {
    return of(form, MemoryWorkspace.SERIAL.single(new Part(0, moments, new double[0][])));
  }

  @Override
  public Blocks<ComponentMoments> marginals() {
    return summary.get();
  }

  @Override
  public boolean hasMembers() {
    return form == Form.ENSEMBLE || form == Form.PARTICLES;
  }

  @Override
  public Blocks<List<Patch>> members() {
    Form own = form;
    return parts.map((i, run) -> run.stream().map(part -> part.patch(own)).toList());
  }
}
