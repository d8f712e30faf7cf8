@NullMarked
package org.spindrift.io.files;

import org.jspecify.annotations.NullMarked;
