package org.spindrift.experiment.read;

import java.util.List;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** The values of model.type. */
public final class ModelReader {
  public static final List<Kind<ReadingContext, ModelSetup>> KINDS =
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

  static ModelSetup read(Section model, ReadingContext around) {
    return ComponentReader.read(model, Kind.read(KINDS, ComponentReader.KEYS, model, around));
  }
}
