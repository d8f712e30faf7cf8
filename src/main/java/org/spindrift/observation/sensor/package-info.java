/** Reads a sensor from its keys. Each kind has a class, and a line in {@link SensorTypes#ALL}. */
@NullMarked
package org.spindrift.observation.sensor;

import org.jspecify.annotations.NullMarked;
