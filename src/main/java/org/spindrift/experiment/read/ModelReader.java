package org.spindrift.experiment.read;

import java.util.List;
import org.spindrift.experiment.settings.Kind;
import org.spindrift.experiment.settings.Section;

/** The values of model.type. */
final class ModelReader {
  static final List<Kind<Surroundings, Nature>> KINDS =
      List.of(
          TextbookReader.LORENZ63,
          TextbookReader.LORENZ96,
          LinearReader.STEPPED,
          LinearReader.CONTINUOUS,
          TextbookReader.GROWTH,
          TextbookReader.VOLATILITY,
          FormulaReader.KIND,
          PluginReader.JAVA,
          PatternReader.stirred(PluginReader.EXTERNAL),
          PatternReader.stirred(OceanReader.KIND),
          PatternReader.stirred(VelocityReader.KIND),
          ChainReader.KIND);

  private ModelReader() {}

  static Nature read(Section model, Surroundings around) {
    return ComponentReader.read(model, Kind.read(KINDS, ComponentReader.KEYS, model, around));
  }
}
