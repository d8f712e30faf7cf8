@NullMarked
package org.spindrift.model.external;

import org.jspecify.annotations.NullMarked;
