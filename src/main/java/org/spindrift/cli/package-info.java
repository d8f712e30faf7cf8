/** The spindrift command. */
@NullMarked
package org.spindrift.cli;

import org.jspecify.annotations.NullMarked;
