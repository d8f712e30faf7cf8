package org.spindrift.model.registry;

import java.util.List;
import org.spindrift.model.ComponentKeys;
import org.spindrift.model.ModelContext;
import org.spindrift.model.ModelSetup;
import org.spindrift.model.SmoothNoiseModel;
import org.spindrift.model.builtin.Growth;
import org.spindrift.model.builtin.IdentityModel;
import org.spindrift.model.builtin.LinearModel;
import org.spindrift.model.builtin.LinearSde;
import org.spindrift.model.builtin.Lorenz63;
import org.spindrift.model.builtin.Lorenz96;
import org.spindrift.model.builtin.MarkovChain;
import org.spindrift.model.builtin.StochasticVolatility;
import org.spindrift.model.external.ExternalDynamics;
import org.spindrift.model.external.JavaModel;
import org.spindrift.model.formula.FormulaModel;
import org.spindrift.model.ocean.Ocean;
import org.spindrift.model.velocity.VelocityDynamics;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** The values of model.type. A new model declares its own KIND, and takes one line here. */
public final class ModelTypes {
  public static final List<Kind<ModelContext, ModelSetup>> KINDS =
      List.of(
          Lorenz63.KIND,
          Lorenz96.KIND,
          LinearModel.KIND,
          LinearSde.KIND,
          Growth.KIND,
          StochasticVolatility.KIND,
          FormulaModel.KIND,
          JavaModel.KIND,
          ExternalDynamics.KIND,
          Ocean.KIND,
          VelocityDynamics.KIND,
          MarkovChain.KIND,
          IdentityModel.KIND);

  private ModelTypes() {}

  public static ModelSetup read(Section model, ModelContext context) {
    ModelSetup setup = Kind.read(KINDS, ComponentKeys.KEYS, model, context);
    return ComponentKeys.read(model, SmoothNoiseModel.read(model, setup, context), context);
  }
}
