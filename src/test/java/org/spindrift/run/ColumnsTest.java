package org.spindrift.run;

import java.io.IOException;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.spindrift.Released;
import org.spindrift.experiment.CycleSelection;
import org.spindrift.experiment.StatesOutput;

class ColumnsTest {
  @Test
  void everyReleasedColumnKeepsItsNameAndItsType() throws IOException {
    ResultTables tables =
        new ResultTables(true, true, StatesOutput.ALL, new CycleSelection(false, Set.of()));
    Released.assertKept(
        "columns.txt",
        ResultTables.kinds().stream()
            .map(tables::table)
            .flatMap(
                table ->
                    table.columns().stream()
                        .map(
                            column ->
                                table.name() + " | " + column.name() + " | " + column.type())));
  }
}
