/**
 * Input and output on any Hadoop file system. This package holds the manifest of a result folder;
 * its sub-packages read and write the formats.
 */
@NullMarked
package org.spindrift.io;

import org.jspecify.annotations.NullMarked;
