package org.spindrift.experiment;

import java.io.Serializable;
import java.util.List;

/**
 * What was understood of one sensor's files.
 *
 * @param columns a name for each of its values, or one for all
 * @param units one for each name, empty where the file has none
 * @param findings lines for {@code check} to print
 */
public record SensorSummary(
    String sensor, List<String> columns, List<String> units, List<String> findings)
    implements Serializable {}
