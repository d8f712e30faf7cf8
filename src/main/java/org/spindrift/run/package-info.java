/**
 * Plans a study and runs it, in tasks that end at checkpoints. Begin at {@link
 * org.spindrift.run.StudyRun}.
 */
@NullMarked
package org.spindrift.run;

import org.jspecify.annotations.NullMarked;
