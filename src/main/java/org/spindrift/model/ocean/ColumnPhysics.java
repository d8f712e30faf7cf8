package org.spindrift.model.ocean;

import java.io.Serializable;

/**
 * The surface forcing and the physical constants of a water column.
 *
 * @param wind in m/s
 * @param sunlight that enters the sea, in W/m²
 * @param heatLoss through the surface, in W/m²
 * @param extinction of light, per m
 * @param diffusivity without wind, in m²/s
 * @param memory days in which the perturbations of wind and extinction fall by a factor e
 */
public record ColumnPhysics(
    double wind,
    double sunlight,
    double heatLoss,
    double extinction,
    double diffusivity,
    double memory)
    implements Serializable {}
