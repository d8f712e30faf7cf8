package org.spindrift.experiment.data;

import java.io.Serializable;
import java.util.List;

/**
 * What was read from one sensor's files.
 *
 * @param columns a name for each of its values, or one for all
 * @param units one for each name, empty where the file has none
 * @param findings lines for {@code check} to print
 * @param warnings sentences for {@code check}, {@code run} and the report
 */
public record SensorSummary(
    String sensor,
    List<String> columns,
    List<String> units,
    List<String> findings,
    List<String> warnings)
    implements Serializable {}
