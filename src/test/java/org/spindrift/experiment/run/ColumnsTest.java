package org.spindrift.experiment.run;

import java.io.IOException;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.spindrift.Released;
import org.spindrift.experiment.Cycles;
import org.spindrift.experiment.States;

class ColumnsTest {
  @Test
  void everyReleasedColumnKeepsItsNameAndItsType() throws IOException {
    Tables tables = new Tables(true, true, States.ALL, new Cycles(false, Set.of()));
    Released.assertKept(
        "columns.txt",
        Tables.kinds().stream()
            .map(tables::table)
            .flatMap(
                table ->
                    table.columns().stream()
                        .map(
                            column ->
                                table.name() + " | " + column.name() + " | " + column.type())));
  }
}
