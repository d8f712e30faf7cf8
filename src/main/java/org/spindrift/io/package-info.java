/** The manifest of a result folder. The sub-packages read and write the file formats. */
@NullMarked
package org.spindrift.io;

import org.jspecify.annotations.NullMarked;
