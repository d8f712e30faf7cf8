/** Users' own models: a Java class, or a program that exchanges states on its standard streams. */
@NullMarked
package org.spindrift.model.external;

import org.jspecify.annotations.NullMarked;
