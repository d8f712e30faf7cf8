package org.spindrift.experiment.read;

import java.util.List;
import java.util.stream.Stream;
import org.spindrift.experiment.settings.Kind;
import org.spindrift.experiment.settings.Section;

/** The values of model.type. */
final class ModelReader {
  static final List<Kind<Surroundings, Nature>> KINDS =
      Stream.of(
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
              ChainReader.KIND)
          .map(ModelReader::withComponents)
          .toList();

  private ModelReader() {}

  private static Kind<Surroundings, Nature> withComponents(Kind<Surroundings, Nature> kind) {
    return new Kind<>(
        kind.name(),
        kind.meaning(),
        Stream.concat(kind.keys().stream(), ComponentReader.KEYS.stream()).toList(),
        (model, around) -> ComponentReader.read(model, kind.reader().apply(model, around)));
  }

  static Nature read(Section model, Surroundings around) {
    return Kind.read(KINDS, model, around);
  }
}
