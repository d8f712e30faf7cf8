/** Carries a study from its file to its tables, for the command line and for programs alike. */
@NullMarked
package org.spindrift.launch;

import org.jspecify.annotations.NullMarked;
