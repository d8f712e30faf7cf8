/** Learning a method's keys from the observations, before it runs. */
@NullMarked
package org.spindrift.experiment.learn;

import org.jspecify.annotations.NullMarked;
