@NullMarked
package org.spindrift.settings;

import org.jspecify.annotations.NullMarked;
