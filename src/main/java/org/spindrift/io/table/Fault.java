package org.spindrift.io.table;

/** What is wrong with a cell, as the end of a sentence. Whoever knows its place adds that. */
final class Fault extends RuntimeException {
  Fault(String complaint) {
    super(complaint, null, false, false);
  }
}
