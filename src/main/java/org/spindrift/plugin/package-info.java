/** Makes a user's Java class or program into the dynamics that methods use. */
@NullMarked
package org.spindrift.plugin;

import org.jspecify.annotations.NullMarked;
