package org.spindrift.observation.sensor;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.SensorContext;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/**
 * One way to say what a sensor observes. A new one takes a line in {@link SensorTypes#ALL}.
 *
 * @param keys the keys that it adds to a sensor's section
 * @param matches whether a sensor's section asks for this type
 */
public record SensorType(
    List<Key> keys,
    BiPredicate<Section, SensorContext> matches,
    BiFunction<Section, SensorContext, ObservationModel> reader) {}
