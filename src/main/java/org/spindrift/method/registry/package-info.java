/**
 * The list of the method types, apart from {@code method} so that the families do not depend on
 * each other.
 */
@NullMarked
package org.spindrift.method.registry;

import org.jspecify.annotations.NullMarked;
