/** The spindrift command, with a class for each subcommand. */
@NullMarked
package org.spindrift.cli;

import org.jspecify.annotations.NullMarked;
