/**
 * A study and its experiments as values, and the code that assembles them from the sections of an
 * experiment file.
 */
@NullMarked
package org.spindrift.experiment;

import org.jspecify.annotations.NullMarked;
