/**
 * Keys and their sections in a HOCON file: reads their values, and refuses a bad one with its file,
 * line and name.
 */
@NullMarked
package org.spindrift.settings;

import org.jspecify.annotations.NullMarked;
