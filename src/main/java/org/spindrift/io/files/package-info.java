/** Paths, streams, globs and locks, alike on a local disk and on any Hadoop file system. */
@NullMarked
package org.spindrift.io.files;

import org.jspecify.annotations.NullMarked;
